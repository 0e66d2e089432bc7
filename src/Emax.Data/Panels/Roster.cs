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
    private readonly IdColumns ids;
    private readonly int groupColumn;
    private readonly int groupWithoutColumn;
    private readonly CodeColumn groups;
    private readonly Condition[] filters;
    private readonly Func<bool?>[] tests;
    private readonly List<Traits> people = [];

    public Roster(PanelSource source, IdColumns ids)
    {
        table = source.Table;
        mapping = source.Mapping;
        this.ids = ids;
        groupColumn = mapping.GroupColumn(table);
        groupWithoutColumn = mapping.Groups.ToList().IndexOf(mapping.Ungrouped[0]);
        groups = new(table, source.CellsAt(groupColumn), mapping.GroupCodes);
        filters = Array.FindAll(mapping.PersonFilters, filter => filter.Quantifier != Quantifier.AtStart);
        tests = Array.ConvertAll(filters, filter => filter.On(source.Formulas));
    }

    public int Count => people.Count;

    public string NameOf(int person) => ids.NameOf(person);

    public bool IsOutsideModel(int person) => people[person].Group == OtherGroup;

    /// <summary>Notes what the current row says of its person, and returns that person's number.</summary>
    public int ReadRow()
    {
        int person = ids.Read() ?? throw ids.Lacking("the row belongs to nobody");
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
        long[][] failures = Array.ConvertAll(filters, filter => drops.Counter("people", $"fails \"{filter.Written}\""));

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
            string found = groups.Seen.Any() ? Text.List(groups.Seen) : "only missing values";
            throw new InputException(
                $"Nobody in {table.Source} is in the model's groups ({Text.List(mapping.Groups)}); "
                    + $"it has {found}. data.groups gives each group's codes."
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
            bool decidingResult = filters[k].Quantifier != Quantifier.Always;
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
            bool needsDecidingRow = filters[k].Quantifier == Quantifier.Ever;
            if (hasDecidingRow != needsDecidingRow)
                return k;
        }
        return null;
    }

    /// <param name="Group">Its position among the model's.</param>
    /// <param name="Decided">A bit for each filter that one of the person's rows has decided.</param>
    private record struct Traits(int Group, uint Decided);
}
