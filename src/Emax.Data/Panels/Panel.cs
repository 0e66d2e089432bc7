using System.Runtime.CompilerServices;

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

    /// <summary>An entry, its place in the order, and a share of what is kept of its person.</summary>
    private static readonly double BytesPerRow = Math.Max(64, Unsafe.SizeOf<Entry>() + 16);

    private readonly List<Entry[]> chunks = [];
    private readonly Roster roster;
    private readonly PanelTime time;
    private readonly StartFilters startFilters;

    /// <summary>The positions of the entries, person after person.</summary>
    private readonly int[] order;

    /// <summary>Where in <see cref="order"/> each person starts, and then where the last one ends.</summary>
    private readonly int[] starts;

    private Task<Entry[]>? nextChunk;
    private int count;

    /// <param name="source">The file, before its first row.</param>
    /// <param name="read">The model's reading of a row that passes the filters; null drops it.</param>
    /// <param name="mark">
    /// For a model that finds where careers start: a number that it wants of every row, even one that is filtered out.
    /// It then asks <see cref="AdmitsAt"/> itself. In other models a person starts with their first row.
    /// </param>
    public Panel(PanelSource source, Func<T?> read, Func<double>? mark = null)
    {
        var table = source.Table;
        var drops = source.Drops;
        var ids = source.People();
        time = source.Time;
        var filters = new RowFilters(source);
        roster = new(source, ids);
        startFilters = new(source);
        source.Mapping.Missing.RequireColumnsOf(table);
        Load(source, filters, mark, read);
        if (count == 0)
            throw new InputException($"{table.Source} has a header but no rows.");
        drops.Counter("rows", "read")[0] = count;
        drops.Counter("people", "read")[0] = roster.Count;

        order = new int[count];
        starts = new int[roster.Count + 1];
        SortByPerson();
        SortByTime(table.Source);
        People = roster.Select(drops);
        if (mark is null)
            People.RemoveAll(member => !AdmitsAt(member.Person, this[RowsOf(member.Person).Span[0]].Time));
    }

    /// <summary>Those who pass the filters, with the position of their group.</summary>
    public List<(int Person, int Group)> People { get; }

    public ref Entry this[int index] => ref chunks[index >> ChunkBits][index & (ChunkLength - 1)];

    public string NameOf(int person) => roster.NameOf(person);

    public string NameOfTime(int index) => time.NameOf(index);

    /// <summary>The positions of a person's entries, in order of time. A model may reorder them.</summary>
    public Memory<int> RowsOf(int person) => order.AsMemory(starts[person]..starts[person + 1]);

    /// <summary>Whether a person who starts then meets the conditions on that row. If not, they are counted.</summary>
    public bool AdmitsAt(int person, int start)
    {
        if (!startFilters.Any)
            return true;
        foreach (int index in RowsOf(person).Span)
        {
            if (this[index].Time == start)
                return startFilters.Admit(this[index].AsStart);
        }
        return startFilters.Admit(null);
    }

    private static Entry[] TouchedChunk()
    {
        var chunk = GC.AllocateUninitializedArray<Entry>(ChunkLength);
        Array.Clear(chunk);
        return chunk;
    }

    private void Load(PanelSource source, RowFilters filters, Func<double>? mark, Func<T?> read)
    {
        var table = source.Table;
        while (table.Read())
        {
            if (count % ChunkLength == 0)
                AddChunk(table);
            int person = roster.ReadRow();
            source.Person = person;
            int now = time.Read();
            bool isWanted = filters.Pass() && !roster.IsOutsideModel(person);
            var payload = isWanted ? read() : null;
            this[count] = new(
                Payload: payload ?? default,
                Mark: mark?.Invoke() ?? double.NaN,
                Person: person,
                Time: now,
                Row: (uint)table.Row,
                Kept: payload is not null,
                AsStart: startFilters.VerdictOnRow()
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
            $"{source}, row {second.Row}: person {NameOf(second.Person)} at time {time.NameOf(second.Time)} "
                + $"is also in row {first.Row}."
        );

    /// <summary>
    /// One row. Its payload means something only if it is kept. AsStart is the verdict of <see cref="StartFilters"/>.
    /// </summary>
    internal record struct Entry(T Payload, double Mark, int Person, int Time, uint Row, bool Kept, byte AsStart);
}
