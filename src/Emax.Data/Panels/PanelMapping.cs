namespace Emax.Data;

/// <summary>
/// What a model file says of any panel: its columns, groups, filters and prices. A column's role is the model's name
/// for it, which <c>data.columns</c> maps to the user's.
/// </summary>
internal sealed class PanelMapping
{
    public static readonly string[] Keys =
    [
        "columns",
        "groups",
        "missing",
        "rows",
        "people",
        "compute",
        "deflator",
        "time_format",
    ];

    /// <summary>The roles that say whose a row is, and of when.</summary>
    private static readonly string[] IndexRoles = ["person", "time", "group"];

    /// <summary>A date has at most a year, a month and a day.</summary>
    private const int MostTimeColumns = 3;

    private readonly TomlNode columns;
    private readonly TimeFormat? timeFormat;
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
        Missing = new(data["missing"], key => RoleNamed(key) is { } role ? NamesOf(role) : null);
        Computed = data.TableAt("compute").Entries;
        timeFormat = data["time_format"]?.Choice<TimeFormat>();
        Period = Enum.TryParse(usualTime, ignoreCase: true, out TimeUnit unit) && unit != TimeUnit.Hour ? unit : null;
        if (NamesOf("time").Length > MostTimeColumns)
            throw columns.Required("time").Error("data.columns.time has more than a year, a month and a day.");
        RowFilters = Conditions(data["rows"], quantified: false);
        PersonFilters = Conditions(data["people"], quantified: true);
        if (PersonFilters.Length > Roster.MostFilters)
            throw data.Required("people").Error($"data.people has more than {Roster.MostFilters} conditions.");
        if (data["deflator"] is { } table)
        {
            var source = open(table.Only(Emax.Data.Deflator.Keys).Required("file"));
            Deflator = new(() => new Deflator(table, source, NamesOf("time")));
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

    /// <summary>For a model that puts rows into groups itself. Everyone is then in the first group.</summary>
    public bool IgnoresGroupColumn { get; init; }

    public Code[][] GroupCodes { get; }

    public MissingRules Missing { get; }

    /// <summary>The formulas of further columns, by name.</summary>
    public IReadOnlyDictionary<string, TomlNode> Computed { get; }

    /// <summary>The model's period, which by default its usual time column is named after.</summary>
    public TimeUnit? Period { get; init; }

    public DateOptions DateOptions => new(Period, timeFormat, "data.time_format");

    public Condition[] RowFilters { get; }

    public Condition[] PersonFilters { get; }

    /// <summary>Its file is read only with a panel.</summary>
    public Lazy<Deflator>? Deflator { get; }

    public string UsualTime => usualTime;

    public IEnumerable<string> Names => roles.SelectMany(NamesOf);

    public bool Maps(string role) => columns[role] is not null;

    /// <summary>A person, a time or an employer may stand in several columns.</summary>
    public string[] NamesOf(string role)
    {
        if (columns[role] is not { } mapped)
            return [role == "time" ? usualTime : role];
        bool mayBeSeveral = role is "person" or "time" || role.StartsWith("employer", StringComparison.Ordinal);
        return mayBeSeveral && mapped.Items.Count > 0 ? mapped.AllWords : [mapped.Words];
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
        return mapsOthers ? -1 : table.Find(NamesOf(role)[0]);
    }

    /// <summary>A column that must be there.</summary>
    public int Column(TableReader table, string role) => Columns(table, role)[0];

    public int[] Columns(TableReader table, string role) =>
        Array.ConvertAll(NamesOf(role), name => RequiredColumn(table, role, name));

    /// <summary>The column of groups, which a panel may lack if it can be of one group only.</summary>
    public int GroupColumn(TableReader table)
    {
        if (IgnoresGroupColumn)
            return -1;
        return Ungrouped.Count > 1 ? Column(table, "group") : Find(table, "group");
    }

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

    private static int RequiredColumn(TableReader table, string role, string name)
    {
        int column = table.Find(name);
        if (column >= 0)
            return column;
        WideHint.ThrowIfWide(table, name, role);
        throw new InputException(
            $"{table.Source} has no column '{name}'. {Text.Suggest(name, table.Header)} "
                + $"data.columns.{role} says which to use."
        );
    }

    private static Condition[] Conditions(TomlNode? list, bool quantified) =>
        list is null ? [] : [.. list.Items.Select(item => new Condition(item, quantified))];

    private string? RoleNamed(string key) =>
        roles.FirstOrDefault(role => role.Equals(key, StringComparison.OrdinalIgnoreCase));
}
