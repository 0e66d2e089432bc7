namespace Emax.Data;

/// <summary>Counts what is left out of a panel, and why.</summary>
internal sealed class DropLog
{
    private readonly OrderedDictionary<(string Unit, string Reason), long[]> counts = new()
    {
        [("rows", "read")] = [0],
        [("people", "read")] = [0],
    };

    /// <summary>A counter, listed in the order of asking. Reasons that never count anything are not shown.</summary>
    public long[] Counter(string unit, string reason)
    {
        counts.TryAdd((unit, reason), [0]);
        return counts[(unit, reason)];
    }

    public Table ToTable(IEnumerable<Cell[]> kept) =>
        new(
            "dropped",
            "What was read, dropped and kept",
            ["What", "Unit", "Count"],
            [
                .. counts
                    .Where(entry => entry.Value[0] > 0)
                    .Select(entry => new Cell[] { entry.Key.Reason, entry.Key.Unit, new(entry.Value[0], "N0") }),
                .. kept,
            ]
        );

    public override string ToString() =>
        Text.List(
            counts
                .Where(entry => entry.Value[0] > 0)
                .Select(entry => $"{entry.Key.Reason}: {entry.Value[0]} {entry.Key.Unit}"),
            12
        );
}
