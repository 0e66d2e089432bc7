namespace Emax.Models.Custom;

/// <summary>Reads a panel for a custom model, whose states and named formulas are the roles of its columns.</summary>
internal sealed class SurveyReader
{
    public static readonly string[] Keys = [MoneyKey, FirstPeriodKey, "period"];

    private const string MoneyKey = "money";
    private const string FirstPeriodKey = "first_period";
    private const string FirstRow = "first row";

    private readonly CustomModel custom;
    private readonly ModelDefinition model;
    private readonly string[] names;
    private readonly Dictionary<string, Amount> money = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The time that is period 1; null if that is each person's first row.</summary>
    private readonly int? firstTime = 1;

    public SurveyReader(ModelInput file, CustomModel custom)
    {
        this.custom = custom;
        model = custom.Definition;
        string[] amounts = [Slots.IncomeName, Slots.WealthName, Slots.ConsumptionName];
        var declared = model
            .States.Variables.Select(variable => variable.Name)
            .Concat(model.Named.Keys)
            .Concat(amounts);
        names = [.. declared.Except(PanelMapping.CommonRoles, StringComparer.OrdinalIgnoreCase)];
        Mapping = new(file.Data, custom.Groups, file.Open, Slots.PeriodName, names)
        {
            Ungrouped = custom.Selected,
            RequiredRoles = names,
            Period = file.Data["period"]?.Choice<TimeUnit>() ?? model.Horizon.Unit,
        };

        foreach (var (name, table) in file.Data.Section(MoneyKey, names).Entries)
            money[name] = Amount.From(table.Only(Amount.Keys));
        if (money.Count == 0 && file.Data["deflator"] is { } deflator)
            throw deflator.Error(
                "There is a deflator, but data.money names nothing to deflate. Write money.wage = {}, or the like."
            );
        if (file.Data[FirstPeriodKey] is { } first)
            firstTime = first.Value is FirstRow ? null : FirstTimeIn(first);
    }

    public PanelMapping Mapping { get; }

    public Targets Read(TableReader table, RunOptions run)
    {
        var source = new PanelSource(table, Mapping);
        string[] present = Array.FindAll(names, name => Mapping.Maps(name) || source.Table.Find(name) >= 0);
        var panel = new Panel<Row>(source, RowReader(source, present));
        var people = People(panel, source.Drops);
        if (people.Length == 0)
            throw new InputException(source.NobodyLeft().Message + PeriodHint(source.Drops));

        var made = new Lazy<MomentSet>(() =>
            custom.Moments(custom.Parameters, people.Select(person => person.Group).Distinct(), run, [])
        );
        bool IsMade(MomentKey key) => key.Cell == MomentDefinition.Whole || made.Value.Find(key) is not null;
        var targets = new SurveyMoments(model, new($"{table.Source}", present, people)) { IsMade = IsMade }.Measure(
            run
        );
        return source.Account(targets, DropLog.Kept(people.Select(person => (person.Group, person.Rows.Length))));
    }

    private static int FirstTimeIn(TomlNode key) =>
        key.Value is string words && !words.Any(char.IsAsciiDigit)
            ? throw key.Error($"{key.Path} is \"{words}\", but must be the time of period 1, or \"{FirstRow}\".")
            : key.Whole;

    private static long[] OutsideLife(DropLog drops) => drops.Counter("rows", "outside the model's periods");

    private static string PeriodHint(DropLog drops) =>
        OutsideLife(drops)[0] == 0 ? "" : $" data.{FirstPeriodKey} gives the time of period 1, or is \"{FirstRow}\".";

    private Func<Row?> RowReader(PanelSource source, string[] present)
    {
        Func<double> ReaderOf(string name) =>
            money.TryGetValue(name, out var amount)
                ? new MoneyColumn(name) { Required = true }.Reader(source, amount)
                : source.Cells(name, required: true).Number;

        var readers = Array.ConvertAll(present, ReaderOf);
        var readWeight = source.Weights();
        return () =>
        {
            double[] cells = Array.ConvertAll(readers, read => read());
            return readWeight() is { } weight ? new Row(cells, weight) : null;
        };
    }

    private Respondent[] People(Panel<Row> panel, DropLog drops)
    {
        long[] outside = OutsideLife(drops);
        long[] rowless = drops.Counter("people", "no usable row");
        var people = new List<Respondent>();
        foreach (var (person, group) in panel.People.OrderBy(member => member.Group))
        {
            var entries = panel
                .RowsOf(person)
                .ToArray()
                .Select(index => panel[index])
                .Where(entry => entry.Kept)
                .ToList();
            int first = firstTime ?? entries.FirstOrDefault().Time;
            var rows = entries.Select(entry => new SurveyRow(
                entry.Time - first + 1,
                entry.Payload.Weight,
                entry.Payload.Cells,
                entry.Row
            ));
            SurveyRow[] kept = [.. rows.Where(row => model.Horizon.Has(row.Period))];
            outside[0] += entries.Count - kept.Length;
            if (kept.Length == 0)
                rowless[0]++;
            else
                people.Add(new(Mapping.Groups[group], kept));
        }
        return [.. people];
    }

    private readonly record struct Row(double[] Cells, double Weight);
}
