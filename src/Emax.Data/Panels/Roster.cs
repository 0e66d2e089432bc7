using System.Runtime.InteropServices;

namespace Emax.Data;

/// <summary>
/// The people of a panel as its rows go by: who they are, their group, and whether they meet the conditions of
/// <c>data.people</c>, which is known only at the end.
/// </summary>
internal sealed class Roster
{
    /// <summary>A person has one bit for each.</summary>
    public const int MostFilters = 32;

    private const int NoGroup = CodeColumn.Missing;
    private const int OtherGroup = CodeColumn.Unlisted;

    private readonly TableReader table;
    private readonly PanelMapping mapping;
    private readonly int personColumn;
    private readonly int groupColumn;
    private readonly int groupWithoutColumn;
    private readonly CodeColumn groups;
    private readonly Func<bool?>[] tests;
    private readonly Identifiers ids = new();
    private readonly List<Traits> people = [];

    public Roster(TableReader table, PanelMapping mapping, int personColumn, int groupColumn)
    {
        this.table = table;
        this.mapping = mapping;
        this.personColumn = personColumn;
        this.groupColumn = groupColumn;
        groupWithoutColumn = mapping.Groups.ToList().IndexOf(mapping.Ungrouped[0]);
        groups = new(table, groupColumn, mapping.GroupCodes, mapping.Missing);
        tests = [.. mapping.PersonFilters.Select(filter => filter.On(table, mapping.Missing))];
    }

    public int Count => people.Count;

    public string NameOf(int person) => ids.Names[person];

    public bool IsOutsideModel(int person) => people[person].Group == OtherGroup;

    /// <summary>Notes what the current row says of its person, and returns that person's number.</summary>
    public int ReadRow()
    {
        var name = table.Identifier(personColumn);
        if (NumberText.IsMissing(name))
            throw table.Error(personColumn, "is missing, so the row belongs to nobody.");
        int person = ids.Of(name);
        if (person == people.Count)
            people.Add(new(NoGroup, 0));

        ref var traits = ref CollectionsMarshal.AsSpan(people)[person];
        traits.Group = ReadGroup(person, traits.Group);
        traits.Decided |= FiltersDecidedByRow();
        return person;
    }

    /// <summary>Those who are in a group of the model and pass the filters. The others are counted.</summary>
    public List<(int Person, int Group)> Select(DropLog drops)
    {
        long[] ungrouped = drops.Counter("people", "group is missing");
        long[] outside = drops.Counter("people", "group is not in the model");
        long[][] failures = Array.ConvertAll(mapping.PersonFilters, filter =>
            drops.Counter("people", $"fails \"{filter.Written}\"")
        );

        var selected = new List<(int Person, int Group)>();
        foreach (var (person, traits) in people.Index())
        {
            if (traits.Group == NoGroup)
                ungrouped[0]++;
            else if (traits.Group == OtherGroup)
                outside[0]++;
            else if (FirstFailedFilter(traits) is { } failed)
                failures[failed][0]++;
            else
                selected.Add((person, traits.Group));
        }

        if (ungrouped[0] + outside[0] == Count)
        {
            throw new InputException(
                $"Nobody in {table.Source} is in the model's groups ({Text.List(mapping.Groups)}); "
                    + $"it has {Text.List(groups.Seen)}. data.groups gives each group's codes."
            );
        }
        return selected;
    }

    /// <summary>A person's group may be missing in some rows, but must not change.</summary>
    private int ReadGroup(int person, int known)
    {
        int group = groupColumn < 0 ? groupWithoutColumn : groups.Read();
        if (group == NoGroup)
            return known;
        return known == NoGroup || known == group ? group : throw ChangedGroupError(person);
    }

    private InputException ChangedGroupError(int person) =>
        table.Error(
            groupColumn,
            $"is '{table.Words(groupColumn)}', but person {NameOf(person)} was in another group before."
        );

    /// <summary>One row that meets its condition decides "ever" and "never"; one that breaks it, "always".</summary>
    private uint FiltersDecidedByRow()
    {
        uint decided = 0;
        for (int k = 0; k < tests.Length; k++)
        {
            bool decidingResult = mapping.PersonFilters[k].Quantifier != Quantifier.Always;
            if (tests[k]() == decidingResult)
                decided |= 1u << k;
        }
        return decided;
    }

    private int? FirstFailedFilter(Traits traits)
    {
        for (int k = 0; k < tests.Length; k++)
        {
            bool hasDecidingRow = (traits.Decided & (1u << k)) != 0;
            bool needsDecidingRow = mapping.PersonFilters[k].Quantifier == Quantifier.Ever;
            if (hasDecidingRow != needsDecidingRow)
                return k;
        }
        return null;
    }

    /// <param name="Group">Its position among the model's.</param>
    /// <param name="Decided">A bit for each filter that one of the person's rows has decided.</param>
    private record struct Traits(int Group, uint Decided);
}
