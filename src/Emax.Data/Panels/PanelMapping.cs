namespace Emax.Data;

/// <summary>
/// What a model file says of any panel: its columns, groups, filters and prices. A column's role is the model's name
/// for it, which <c>data.columns</c> maps to the user's.
/// </summary>
internal sealed class PanelMapping
{
    public static readonly string[] Keys = ["columns", "groups", "missing", "rows", "people", "deflator"];

    /// <summary>The roles that say whose a row is, and of when.</summary>
    private static readonly string[] IndexRoles = ["person", "time", "group"];

    private readonly TomlNode columns;
    private readonly string[] roles;
    private readonly string usualTime;

    /// <param name="data">The file's <c>[data]</c>.</param>
    /// <param name="groups">The model's groups.</param>
    /// <param name="open">Resolves a file that it names.</param>
    /// <param name="usualTime">The time column of the model's own simulated panels.</param>
    /// <param name="roles">The model's columns, beyond <see cref="CommonRoles"/>.</param>
    public PanelMapping(
        TomlNode data,
        IReadOnlyList<string> groups,
        Func<TomlNode, Source> open,
        string usualTime,
        params string[] roles
    )
    {
        this.roles = [.. CommonRoles, .. roles];
        this.usualTime = usualTime;
        Groups = groups;
        columns = data.Section("columns", this.roles);
        GroupCodes = CodeColumn.Categories(data["groups"], [.. groups]);
        Missing = MissingCodes.From(data["missing"]);
        RowFilters = Conditions(data["rows"], quantified: false);
        PersonFilters = Conditions(data["people"], quantified: true);
        if (PersonFilters.Length > Roster.MostFilters)
            throw data.Required("people").Error($"data.people has more than {Roster.MostFilters} conditions.");
        if (data["deflator"] is { } table)
        {
            var source = open(table.Only(Emax.Data.Deflator.Keys).Required("file"));
            Deflator = new(() => new Deflator(table, source, NameOf("time")));
        }
    }

    /// <summary>The roles that every panel has.</summary>
    public static IEnumerable<string> CommonRoles => [.. IndexRoles, "weight"];

    public IReadOnlyList<string> Groups { get; }

    /// <summary>If it is one group, a panel without a group column is taken to be of that group.</summary>
    public IReadOnlyList<string> Ungrouped
    {
        get => field ?? Groups;
        init;
    }

    /// <summary>The roles that are read whether or not they are mapped, and so are never reported as unused.</summary>
    public IReadOnlyList<string> RequiredRoles { get; init; } = ["status"];

    public string[][] GroupCodes { get; }

    public MissingCodes Missing { get; }

    public Condition[] RowFilters { get; }

    public Condition[] PersonFilters { get; }

    /// <summary>Its file is read only with a panel.</summary>
    public Lazy<Deflator>? Deflator { get; }

    public string UsualTime => usualTime;

    public IEnumerable<string> Names => roles.Select(NameOf);

    public bool Maps(string role) => columns[role] is not null;

    public string NameOf(string role)
    {
        string usualName = role == "time" ? usualTime : role;
        return columns[role]?.Words ?? usualName;
    }

    /// <summary>
    /// A column that may be absent, or -1. Once any column is mapped, the others are used only if they are too: a
    /// column that merely happens to be called "weight" may hold anything.
    /// </summary>
    public int Find(TableReader table, string role)
    {
        if (Maps(role))
            return Column(table, role);
        bool mapsOthers = columns.Entries.Count > 0;
        return mapsOthers ? -1 : table.Find(NameOf(role));
    }

    /// <summary>A column that must be there.</summary>
    public int Column(TableReader table, string role)
    {
        string name = NameOf(role);
        int column = table.Find(name);
        if (column >= 0)
            return column;
        WideHint.ThrowIfWide(table, name, role);
        throw new InputException(
            $"{table.Source} has no column '{name}'. {Text.Suggest(name, table.Header)} "
                + $"data.columns.{role} says which to use."
        );
    }

    /// <summary>The column of groups, which a panel may lack if it can be of one group only.</summary>
    public int GroupColumn(TableReader table) => Ungrouped.Count > 1 ? Column(table, "group") : Find(table, "group");

    /// <summary>Names the columns that look usable and are not used, so that nobody takes them to be.</summary>
    public IEnumerable<string> Unused(TableReader table)
    {
        bool IsPassedOver(string role) =>
            Find(table, role) < 0 && table.Header.Contains(role, StringComparer.OrdinalIgnoreCase);

        string[] unused = [.. roles.Except(IndexRoles).Except(RequiredRoles).Where(IsPassedOver)];
        if (unused.Length == 0)
            return [];
        string names = Text.List(unused);
        return [$"{table.Source} has a column named {names}, which is not in data.columns and so is not used."];
    }

    /// <summary>What the current row's money is multiplied by.</summary>
    public Func<double> Prices(TableReader table)
    {
        if (Deflator is null)
            return () => 1;
        var deflator = Deflator.Value;
        int dateColumn = table.Column(deflator.By);
        return () => deflator.At(table, dateColumn);
    }

    /// <summary>The current row's weight; null, and counted as dropped, if it has none.</summary>
    public Func<double?> Weights(TableReader table, DropLog drops)
    {
        int column = Find(table, "weight");
        long[] weightless = drops.Counter("rows", "weight is missing or zero");
        return () =>
        {
            double weight = column < 0 ? 1 : Missing.Number(table, column);
            if (weight > 0)
                return weight;
            if (weight < 0)
                throw NegativeWeightError(table, column);
            weightless[0]++;
            return null;
        };
    }

    private static Condition[] Conditions(TomlNode? list, bool quantified) =>
        list is null ? [] : [.. list.Items.Select(item => Condition.Parse(item, quantified))];

    private static InputException NegativeWeightError(TableReader table, int column) =>
        table.Error(
            column,
            $"is {table.Words(column)}, but must not be negative. If that is a code, list it in data.missing."
        );
}
