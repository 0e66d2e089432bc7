namespace Emax.Models.Education;

/// <summary>From a yearly panel, or repeated cross-sections, to the moments of the education-and-marriage model.</summary>
internal sealed class LifeReader(TomlNode data, EducationModel model, Func<TomlNode, Source> open)
{
    public static readonly string[] Keys = [.. PanelMapping.Keys, "wage", "sex", "education", "marital", "hours"];

    private readonly Amount wage = Amount.From(data.Section("wage", Amount.Keys));
    private readonly Dictionary<string, string[][]> codes = new()
    {
        ["sex"] = CodeColumn.Categories(data["sex"], Schooling.Sexes),
        ["education"] = CodeColumn.Categories(data["education"], Schooling.Levels),
        ["marital"] = CodeColumn.Categories(
            data["marital"],
            [.. Enum.GetValues<LifeYear.Standing>().Select(standing => Text.Name(standing))]
        ),
        ["hours"] = CodeColumn.Categories(data["hours"], EducationDescription.Hours),
    };

    public PanelMapping Mapping { get; } =
        new(
            data,
            model.Groups,
            open,
            "year",
            "age",
            "sex",
            "education",
            "marital",
            "hours",
            "wage",
            "children",
            "poor_health",
            "welfare",
            "spouse_education"
        )
        {
            Ungrouped = model.Selected,
        };

    public Targets Read(TableReader table, RunOptions run)
    {
        var drops = new DropLog();
        var panel = new Panel<LifeYear>(table, Mapping, drops, null, RowReader(table, drops));
        var groups = panel
            .People.GroupBy(person => person.Group)
            .OrderBy(same => same.Key)
            .Select(same =>
                (
                    Group: Mapping.Groups[same.Key],
                    LastAge: model.Settings.LastAgeOf(model.Parameters[$"{Mapping.Groups[same.Key]}.other.cohort"]),
                    Lives: (IReadOnlyList<LifeYear[]>)
                        [
                            .. same.Select(person =>
                                panel
                                    .RowsOf(person.Person)
                                    .ToArray()
                                    .Where(row => panel[row].Kept)
                                    .Select(row => panel[row].Payload)
                                    .ToArray()
                            ),
                        ]
                )
            )
            .ToList();
        return EducationMoments.ToTargets(groups, run) with
        {
            Notes = [.. table.Notes, .. Mapping.Unused(table)],
            Tables =
            [
                drops.ToTable(
                    groups.Select(group =>
                        new Cell[] { $"kept: {group.Group}", "people", new(group.Lives.Count, "N0") }
                    )
                ),
            ],
        };
    }

    private Func<LifeYear?> RowReader(TableReader table, DropLog drops)
    {
        Func<int> Coded(string role, string key, bool required = false)
        {
            var column = new CodeColumn(
                table,
                required ? Mapping.Column(table, role) : Mapping.Find(table, role),
                codes[key],
                Mapping.Missing
            );
            return () => column.ReadListed($"data.{key}");
        }

        Func<int> Counted(int column, int most) =>
            () =>
                Mapping.Missing.Number(table, column) is var value && double.IsNaN(value) ? -1
                : double.IsInteger(value) && value >= 0 && value <= most ? (int)value
                : throw table.Error(
                    column,
                    $"is {table.Words(column)}, but must be a whole number from 0 to {most}. If that is a code, list it in data.missing."
                );
        var (sexOf, level, marital, hoursOf, spouse) = (
            Coded("sex", "sex", true),
            Coded("education", "education"),
            Coded("marital", "marital"),
            Coded("hours", "hours"),
            Coded("spouse_education", "education")
        );
        var (ageOf, children, health, welfare) = (
            Counted(Mapping.Column(table, "age"), 150),
            Counted(Mapping.Find(table, "children"), 50),
            Counted(Mapping.Find(table, "poor_health"), 1),
            Counted(Mapping.Find(table, "welfare"), 1)
        );
        var (wageAt, prices, weightOf) = (
            Mapping.Find(table, "wage"),
            Mapping.Prices(table),
            Mapping.Weights(table, drops)
        );
        long[] unusable = drops.Counter("rows", "age or sex is missing"),
            oddWage = drops.Counter("values", "wage is not positive, or is outside its min and max");
        long[] many = drops.Counter("values", $"children counted as {Schooling.MostChildren}, the model's most");
        return () =>
        {
            var (age, sex, hours, pay, standing) = (
                ageOf(),
                sexOf(),
                hoursOf(),
                Mapping.Missing.Number(table, wageAt),
                (LifeYear.Standing)marital()
            );
            unusable[0] += age < 0 || sex < 0 ? 1 : 0;
            if (age < 0 || sex < 0 || weightOf() is not { } weight)
                return null;
            pay = hours == 0 || double.IsNaN(pay) ? double.NaN : wage.Convert(pay, prices());
            bool odd = pay <= 0 || wage.Trims(pay);
            (oddWage[0], many[0]) = (
                oddWage[0] + (odd ? 1 : 0),
                many[0] + (children() > Schooling.MostChildren ? 1 : 0)
            );
            return new(
                age,
                sex,
                level(),
                standing,
                hours,
                odd ? double.NaN : pay,
                Math.Min(children(), Schooling.MostChildren),
                health(),
                welfare(),
                standing == LifeYear.Standing.Married ? spouse() : -1,
                weight
            );
        };
    }
}
