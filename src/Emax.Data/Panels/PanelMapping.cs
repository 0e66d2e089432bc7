namespace Emax.Data;

/// <summary>What a model file says of any panel: its columns, groups, filters and prices.</summary>
internal sealed class PanelMapping
{
    public static readonly string[] Keys = ["columns", "groups", "missing", "rows", "people", "deflator"];
    private const int MostPersonFilters = 32;

    private readonly TomlNode columns;
    private readonly string[] roles;
    private readonly string usualTime;

    /// <param name="data">The file's <c>[data]</c>.</param>
    /// <param name="groups">The model's groups.</param>
    /// <param name="open">Resolves a file that it names.</param>
    /// <param name="usualTime">The time column of the model's own simulated panels.</param>
    /// <param name="roles">The model's columns, beyond person, time, group and weight.</param>
    public PanelMapping(
        TomlNode data,
        IReadOnlyList<string> groups,
        Func<TomlNode, Source> open,
        string usualTime,
        params string[] roles
    )
    {
        (this.roles, this.usualTime, Groups) = (["person", "time", "group", "weight", .. roles], usualTime, groups);
        columns = data.Section("columns", this.roles);
        GroupCodes = CodeColumn.Categories(data["groups"], [.. groups]);
        Missing = MissingCodes.From(data["missing"]);
        RowFilters = [.. data["rows"]?.Items.Select(item => Condition.Parse(item)) ?? []];
        PersonFilters = [.. data["people"]?.Items.Select(item => Condition.Parse(item, quantified: true)) ?? []];
        if (PersonFilters.Length > MostPersonFilters)
            throw data["people"]!.Error($"data.people has more than {MostPersonFilters} conditions.");
        if (
            data["deflator"]?.Only("file", "by", "index", "multiplier", "base") is { } table
            && open(table.Required("file")) is var source
        )
            Deflator = new(() => new(table, source, NameOf("time")));
    }

    public IReadOnlyList<string> Groups { get; }

    /// <summary>If it is one group, a panel without a group column is taken to be of that group.</summary>
    public IReadOnlyList<string> Ungrouped
    {
        get => field ?? Groups;
        init;
    }

    public string[][] GroupCodes { get; }

    public MissingCodes Missing { get; }

    public Condition[] RowFilters { get; }

    public Condition[] PersonFilters { get; }

    public Lazy<Deflator>? Deflator { get; }

    public IEnumerable<string> Names => roles.Select(NameOf);

    public bool Maps(string role) => columns[role] is not null;

    public string NameOf(string role) => columns[role]?.Words ?? (role == "time" ? usualTime : role);

    /// <summary>
    /// A column that may be absent, or -1. Once any column is mapped, the others are used only if they are too: a column that
    /// merely happens to be called "weight" or "wage" may hold anything.
    /// </summary>
    public int Find(TableReader table, string role) =>
        Maps(role) ? Column(table, role)
        : columns.Entries.Count == 0 ? table.Find(NameOf(role))
        : -1;

    public int Column(TableReader table, string role) =>
        table.Find(NameOf(role)) is var column and >= 0
            ? column
            : throw new InputException(
                $"{table.Source} has no column '{NameOf(role)}'. {Text.Suggest(NameOf(role), table.Header)} data.columns.{role} says which to use."
            );

    /// <summary>Names the columns that look usable and are not used, so that nobody takes them to be.</summary>
    public IEnumerable<string> Unused(TableReader table) =>
        roles
            .Skip(3)
            .Where(role =>
                role != "status"
                && Find(table, role) < 0
                && table.Header.Contains(role, StringComparer.OrdinalIgnoreCase)
            )
            .ToList()
            is { Count: > 0 } unused
            ?
            [
                $"{table.Source} has a column named {Text.List(unused)}, which is not in data.columns and so is not used.",
            ]
            : [];

    /// <summary>What the current row's money is multiplied by.</summary>
    public Func<double> Prices(TableReader table)
    {
        if (Deflator?.Value is not { } deflator)
            return () => 1;
        int date = table.Column(deflator.By);
        return () => deflator.At(table, date);
    }

    /// <summary>The current row's weight; null, and counted as dropped, if it has none.</summary>
    public Func<double?> Weights(TableReader table, DropLog drops)
    {
        var (column, none) = (Find(table, "weight"), drops.Counter("rows", "weight is missing or zero"));
        return () =>
        {
            double weight = column < 0 ? 1 : Missing.Number(table, column);
            if (weight < 0)
                throw table.Error(
                    column,
                    $"is {table.Words(column)}, but must not be negative. If that is a code, list it in data.missing."
                );
            none[0] += weight > 0 ? 0 : 1;
            return weight > 0 ? weight : null;
        };
    }
}
