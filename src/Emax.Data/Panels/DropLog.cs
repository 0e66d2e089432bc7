namespace Emax.Data;

/// <summary>Counts what is left out of a panel, and why.</summary>
internal sealed class DropLog
{
    private const int MostReasonsInMessage = 12;

    private readonly OrderedDictionary<(string Unit, string Reason), long[]> counters = new()
    {
        [("rows", "read")] = [0],
        [("people", "read")] = [0],
    };

    /// <summary>Reasons that never count anything are not shown.</summary>
    private IEnumerable<(string Unit, string Reason, long Count)> Shown =>
        from counter in counters
        where counter.Value[0] > 0
        select (counter.Key.Unit, counter.Key.Reason, counter.Value[0]);

    /// <summary>A counter, whose one element the caller adds to. Counters are listed in the order of asking.</summary>
    public long[] Counter(string unit, string reason)
    {
        counters.TryAdd((unit, reason), [0]);
        return counters[(unit, reason)];
    }

    /// <summary>The last rows of the table, from each person's group and number of rows.</summary>
    public static IEnumerable<Cell[]> Kept(IEnumerable<(string Group, int Rows)> people)
    {
        foreach (var group in people.GroupBy(person => person.Group))
        {
            yield return [$"kept: {group.Key}", "people", new(group.Count(), "N0")];
            yield return [$"kept: {group.Key}", "rows", new(group.Sum(person => (long)person.Rows), "N0")];
        }
    }

    public Table ToTable(IEnumerable<Cell[]> kept)
    {
        var dropped = Shown.Select(line => new Cell[] { line.Reason, line.Unit, new(line.Count, "N0") });
        return new("dropped", "What was read, dropped and kept", ["What", "Unit", "Count"], [.. dropped, .. kept]);
    }

    public override string ToString() =>
        Text.List(Shown.Select(line => $"{line.Reason}: {line.Count} {line.Unit}"), MostReasonsInMessage);
}
