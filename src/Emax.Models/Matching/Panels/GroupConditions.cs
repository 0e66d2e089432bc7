namespace Emax.Models.Matching;

/// <summary>
/// The groups of <c>data.groups_where</c>. Each is the rows that meet a condition, so groups may overlap, and a person
/// may pass from one to another.
/// </summary>
internal sealed class GroupConditions
{
    public const string Key = "groups_where";

    /// <summary>A row has one bit for each.</summary>
    private const int MostGroups = 64;

    private readonly Condition[] conditions;

    private GroupConditions(TomlNode table)
    {
        if (table.Keys.Count > MostGroups)
            throw table.Error($"{table.Path} has {table.Keys.Count} groups, but may have at most {MostGroups}.");
        Names = InputException.At(table.Place, () => Model.CheckGroups(table.Keys));
        conditions = Array.ConvertAll(Names, name => new Condition(table.Required(name)));
    }

    public string[] Names { get; }

    /// <summary>Null if the groups are those of a column.</summary>
    public static GroupConditions? In(TomlNode data)
    {
        if (data[Key] is not { } table)
            return null;
        if ((data["groups"] ?? data["columns"]?["group"]) is { } rival)
            throw rival.Error($"{rival.Path} and {table.Path} both say who is in a group. Keep one of them.");
        return new(data.TableAt(Key));
    }

    /// <summary>Reads the groups of the current row, a bit for each. An unknown condition is not met.</summary>
    public Func<ulong> Reader(PanelSource source)
    {
        var tests = Array.ConvertAll(conditions, condition => condition.On(source.Formulas));
        return () =>
        {
            ulong groups = 0;
            for (int group = 0; group < tests.Length; group++)
            {
                if (tests[group]() == true)
                    groups |= 1UL << group;
            }
            return groups;
        };
    }
}
