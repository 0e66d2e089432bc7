namespace Emax.Data;

/// <summary>
/// A panel in memory, by person and in order of time, whatever order the file had. It takes care of all that models
/// share: people, groups, filters and duplicates. <typeparamref name="T"/> is what a model reads from a row.
/// </summary>
internal sealed class Panel<T>
    where T : struct
{
    /// <summary>Entries are held in chunks, so that a growing panel is never copied.</summary>
    private const int ChunkBits = 16;

    private const int ChunkLength = 1 << ChunkBits;
    private const double BytesPerRow = 64;

    private readonly List<Entry[]> chunks = [];
    private readonly Roster roster;

    /// <summary>The positions of the entries, person after person.</summary>
    private readonly int[] order;

    /// <summary>Where in <see cref="order"/> each person starts, and then where the last one ends.</summary>
    private readonly int[] starts;

    private Task<Entry[]>? nextChunk;
    private int count;

    /// <param name="table">The file, before its first row.</param>
    /// <param name="mapping">Its columns and filters.</param>
    /// <param name="drops">Where what is left out is counted.</param>
    /// <param name="mark">A number that the model wants of every row, even one that is filtered out.</param>
    /// <param name="read">The model's reading of a row that passes the filters; null drops it.</param>
    public Panel(TableReader table, PanelMapping mapping, DropLog drops, Func<double>? mark, Func<T?> read)
    {
        int personColumn = mapping.Column(table, "person");
        int timeColumn = mapping.Column(table, "time");
        int groupColumn = mapping.GroupColumn(table);
        var filters = new RowFilters(table, mapping, drops);
        roster = new(table, mapping, personColumn, groupColumn);
        Load(table, timeColumn, filters, mark, read);
        if (count == 0)
            throw new InputException($"{table.Source} has a header but no rows.");
        drops.Counter("rows", "read")[0] = count;
        drops.Counter("people", "read")[0] = roster.Count;

        order = new int[count];
        starts = new int[roster.Count + 1];
        SortByPerson();
        SortByTime(table.Source);
        People = roster.Select(drops);
    }

    /// <summary>Those who pass the filters, with the position of their group.</summary>
    public List<(int Person, int Group)> People { get; }

    public ref Entry this[int index] => ref chunks[index >> ChunkBits][index & (ChunkLength - 1)];

    public string NameOf(int person) => roster.NameOf(person);

    /// <summary>The positions of a person's entries, in order of time. A model may reorder them.</summary>
    public Memory<int> RowsOf(int person) => order.AsMemory(starts[person]..starts[person + 1]);

    private static Entry[] TouchedChunk()
    {
        var chunk = GC.AllocateUninitializedArray<Entry>(ChunkLength);
        Array.Clear(chunk);
        return chunk;
    }

    private void Load(TableReader table, int timeColumn, RowFilters filters, Func<double>? mark, Func<T?> read)
    {
        while (table.Read())
        {
            if (count % ChunkLength == 0)
                AddChunk(table);
            int person = roster.ReadRow();
            bool isWanted = filters.Pass() && !roster.IsOutsideModel(person);
            var payload = isWanted ? read() : null;
            this[count] = new(
                Payload: payload ?? default,
                Mark: mark?.Invoke() ?? double.NaN,
                Person: person,
                Time: table.Whole(timeColumn),
                Row: (uint)table.Row,
                Kept: payload is not null
            );
            count++;
        }
    }

    private void AddChunk(TableReader table)
    {
        MemoryLimit.Require(
            BytesPerRow * count,
            2.0 * count,
            $"Reading {table.Source} beyond row {table.Row}",
            "Keep fewer rows in the extract."
        );
        chunks.Add(nextChunk?.Result ?? TouchedChunk());

        // The first touch of fresh memory is slow, so in a large file another thread makes it ahead of the reader.
        nextChunk = chunks.Count > 1 ? Task.Run(TouchedChunk) : null;
    }

    /// <summary>A counting sort, whose time is in proportion to the rows.</summary>
    private void SortByPerson()
    {
        for (int i = 0; i < count; i++)
            starts[this[i].Person + 1]++;
        for (int person = 0; person < roster.Count; person++)
            starts[person + 1] += starts[person];

        int[] nextPlace = [.. starts];
        for (int i = 0; i < count; i++)
        {
            int person = this[i].Person;
            order[nextPlace[person]] = i;
            nextPlace[person]++;
        }
    }

    private void SortByTime(Source source)
    {
        Comparison<int> byTimeThenRow = (a, b) => (this[a].Time, a).CompareTo((this[b].Time, b));
        for (int person = 0; person < roster.Count; person++)
        {
            var rows = RowsOf(person).Span;
            if (FirstNotLater(rows) is null)
                continue;
            rows.Sort(byTimeThenRow);
            if (FirstNotLater(rows) is { } repeated)
                throw DuplicateError(source, this[rows[repeated - 1]], this[rows[repeated]]);
        }
    }

    /// <summary>The first of some rows whose time is not after that of the row before it.</summary>
    private int? FirstNotLater(ReadOnlySpan<int> rows)
    {
        for (int k = 1; k < rows.Length; k++)
        {
            if (this[rows[k]].Time <= this[rows[k - 1]].Time)
                return k;
        }
        return null;
    }

    private InputException DuplicateError(Source source, Entry first, Entry second) =>
        new(
            $"{source}, row {second.Row}: person {NameOf(second.Person)} at time {second.Time} "
                + $"is also in row {first.Row}."
        );

    /// <summary>One row. Its payload means something only if it is kept.</summary>
    internal record struct Entry(T Payload, double Mark, int Person, int Time, uint Row, bool Kept);
}
