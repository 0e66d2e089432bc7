namespace Emax.Data;

/// <summary>
/// A panel in memory, by person and in order of time, whatever order the file had. It takes care of all that models
/// share: people, groups, filters and duplicates. <typeparamref name="T"/> is what a model reads from a row.
/// </summary>
internal sealed class Panel<T>
    where T : struct
{
    private const int ChunkBits = 16,
        ChunkLength = 1 << ChunkBits,
        NoGroup = -1,
        OtherGroup = -2;

    private readonly List<Entry[]> chunks = [];
    private readonly List<Traits> traits = [];
    private readonly Identifiers ids = new();
    private readonly int[] order;
    private readonly int[] firsts;
    private int count;

    /// <param name="table">The file, before its first row.</param>
    /// <param name="mapping">Its columns and filters.</param>
    /// <param name="drops">Where what is left out is counted.</param>
    /// <param name="mark">A number that the model wants of every row, even one that is filtered out.</param>
    /// <param name="read">The model's reading of a row that passes the filters; null drops it.</param>
    public Panel(TableReader table, PanelMapping mapping, DropLog drops, Func<double>? mark, Func<T?> read)
    {
        string[] seenGroups = Load(table, mapping, drops, mark, read);
        drops.Counter("people", "read")[0] =
            traits.Count > 0 ? traits.Count : throw new InputException($"{table.Source} has a header but no rows.");
        (order, firsts) = (new int[count], new int[traits.Count + 1]);
        SortByPersonAndTime(table);

        var (ungrouped, other) = (
            drops.Counter("people", "group is missing"),
            drops.Counter("people", "group is not in the model")
        );
        long[][] failing =
        [
            .. mapping.PersonFilters.Select(filter => drops.Counter("people", $"fails \"{filter.Written}\"")),
        ];
        foreach (var (person, own) in traits.Index())
        {
            int failed = 0;
            while (
                failed < failing.Length
                && (own.Witnessed >> failed & 1) == 1 == (mapping.PersonFilters[failed].Quantifier == Quantifier.Ever)
            )
                failed++;
            if (
                (
                    own.Group == NoGroup ? ungrouped
                    : own.Group == OtherGroup ? other
                    : failed < failing.Length ? failing[failed]
                    : null
                ) is
                { } counter
            )
                counter[0]++;
            else
                People.Add((person, own.Group));
        }
        if (traits.Count > 0 && ungrouped[0] + other[0] == traits.Count)
            throw new InputException(
                $"Nobody in {table.Source} is in the model's groups ({Text.List(mapping.Groups)}); it has {Text.List(seenGroups)}. data.groups gives each group's codes."
            );
    }

    /// <summary>Those who pass the filters, with the position of their group.</summary>
    public List<(int Person, int Group)> People { get; } = [];

    public ref Entry this[int index] => ref chunks[index >> ChunkBits][index & (ChunkLength - 1)];

    public string NameOf(int person) => ids.Names[person];

    /// <summary>The positions of a person's entries, in order of time. A model may reorder them.</summary>
    public Memory<int> RowsOf(int person) => order.AsMemory(firsts[person]..firsts[person + 1]);

    private string[] Load(TableReader table, PanelMapping mapping, DropLog drops, Func<double>? mark, Func<T?> read)
    {
        var (person, time) = (mapping.Column(table, "person"), mapping.Column(table, "time"));
        int group = mapping.Ungrouped.Count > 1 ? mapping.Column(table, "group") : mapping.Find(table, "group");
        int only = mapping.Groups.ToList().IndexOf(mapping.Ungrouped[0]);
        var groups = new CodeColumn(table, group, mapping.GroupCodes, mapping.Missing);
        Func<bool?>[] rowTests = [.. mapping.RowFilters.Select(filter => filter.On(table, mapping.Missing))],
            personTests = [.. mapping.PersonFilters.Select(filter => filter.On(table, mapping.Missing))];
        long[][] filtered =
        [
            .. mapping.RowFilters.Select(filter => drops.Counter("rows", $"fails \"{filter.Written}\"")),
        ];
        Task<Entry[]>? spare = null;
        for (; table.Read(); count++)
        {
            if ((count & (ChunkLength - 1)) == 0)
            {
                MemoryLimit.Require(
                    64.0 * count,
                    2.0 * count,
                    $"Reading {table.Source} beyond row {table.Row}",
                    "Keep fewer rows in the extract."
                );
                chunks.Add(spare?.Result ?? TouchedChunk());
                spare = chunks.Count > 1 ? Task.Run(TouchedChunk) : null;
            }
            var name = table.Identifier(person);
            int who = NumberText.IsMissing(name)
                ? throw table.Error(person, "is missing, so the row belongs to nobody.")
                : ids.Of(name);
            if (who == traits.Count)
                traits.Add(new(NoGroup, 0));
            ref var own = ref System.Runtime.InteropServices.CollectionsMarshal.AsSpan(traits)[who];
            int member = group < 0 ? only : groups.Read();
            if (member != NoGroup && own.Group != member)
                own.Group =
                    own.Group == NoGroup
                        ? member
                        : throw table.Error(
                            group,
                            $"is '{table.Words(group)}', but person {ids.Names[who]} was in another group before."
                        );
            // "Always" is witnessed by a row that breaks it, and the others by a row that meets them.
            for (int k = 0; k < personTests.Length; k++)
                own.Witnessed |=
                    personTests[k]() == (mapping.PersonFilters[k].Quantifier != Quantifier.Always) ? 1u << k : 0;

            int failed = 0;
            while (failed < rowTests.Length && rowTests[failed]() == true)
                failed++;
            if (failed < rowTests.Length)
                filtered[failed][0]++;
            var payload = failed == rowTests.Length && own.Group != OtherGroup ? read() : null;
            this[count] = new(
                payload ?? default,
                mark?.Invoke() ?? double.NaN,
                who,
                table.Whole(time),
                (uint)table.Row,
                payload is not null
            );
        }
        drops.Counter("rows", "read")[0] = count;
        return [.. groups.Seen];
    }

    /// <summary>The first touch of fresh memory is slow, so in a large file another thread makes it ahead of the reader.</summary>
    private static Entry[] TouchedChunk()
    {
        var chunk = GC.AllocateUninitializedArray<Entry>(ChunkLength);
        Array.Clear(chunk);
        return chunk;
    }

    /// <summary>A counting sort by person keeps the time in proportion to the rows.</summary>
    private void SortByPersonAndTime(TableReader table)
    {
        for (int i = 0; i < count; i++)
            firsts[this[i].Person + 1]++;
        for (int person = 0; person < traits.Count; person++)
            firsts[person + 1] += firsts[person];
        int[] next = [.. firsts];
        for (int i = 0; i < count; i++)
            order[next[this[i].Person]++] = i;

        Comparison<int> byTime = (a, b) => (this[a].Time, a).CompareTo((this[b].Time, b));
        int FirstNotRising(Span<int> rows)
        {
            for (int k = 1; k < rows.Length; k++)
            {
                if (this[rows[k]].Time <= this[rows[k - 1]].Time)
                    return k;
            }
            return -1;
        }

        for (int person = 0; person < traits.Count; person++)
        {
            var rows = RowsOf(person).Span;
            if (FirstNotRising(rows) < 0)
                continue;
            rows.Sort(byTime);
            if (FirstNotRising(rows) is var k and >= 0)
                throw new InputException(
                    $"{table.Source}, row {this[rows[k]].Row}: person {ids.Names[person]} at time {this[rows[k]].Time} is also in row {this[rows[k - 1]].Row}."
                );
        }
    }

    /// <summary>One row. Its payload means something only if it is kept.</summary>
    internal record struct Entry(T Payload, double Mark, int Person, int Time, uint Row, bool Kept);

    private record struct Traits(int Group, uint Witnessed);
}
