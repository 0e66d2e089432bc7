namespace Emax.Data;

/// <summary>Reads and checks the rows of a table of moments.</summary>
internal sealed class MomentRows(TableReader table, Func<MomentKey, MomentKey> respell, MomentLayout layout)
{
    private readonly MomentKeyColumns keyColumns = new(table, respell, layout);
    private readonly int valueColumn = table.Column(layout.HeaderOf("value"));
    private readonly int nColumn = layout.Optional(table, "n");
    private readonly int seColumn = layout.Optional(table, "se");
    private readonly int timingColumn = table.Find("timing");
    private readonly int peopleColumn = table.Find("people");
    private readonly int edgeColumn = table.Find("upper_edge");

    /// <summary>The moments, and the row in which each stands.</summary>
    public (List<Moment> Moments, Dictionary<MomentKey, long> RowOf) ReadAll()
    {
        var moments = new List<Moment>();
        var rowOf = new Dictionary<MomentKey, long>();
        while (table.Read())
        {
            var moment = ReadMoment();
            if (!rowOf.TryAdd(moment.Key, table.Row))
                throw table.Error($"{moment.Key} is also in row {rowOf[moment.Key]}.");
            if (moment.Value is not null)
                CheckPrecision(moment);
            moments.Add(moment);
        }
        return (moments, rowOf);
    }

    private Moment ReadMoment() =>
        new(keyColumns.Read(), table.Optional(valueColumn))
        {
            N = table.Optional(nColumn),
            Se = table.Optional(seColumn),
            Timing = ReadTiming(),
            People = OptionalPositive(peopleColumn),
            UpperEdge = table.Optional(edgeColumn),
        };

    private void CheckPrecision(Moment moment)
    {
        if (moment.N <= 0)
            throw table.Error(nColumn, $"is {table.Words(nColumn)}, but must be above 0.");
        if (moment.Se < 0)
            throw table.Error(seColumn, $"is {table.Words(seColumn)}, but must be at least 0.");
    }

    private Timing? ReadTiming()
    {
        string words = table.Words(timingColumn);
        // A lone number may have been rewritten by a spreadsheet, and so is read as any other number is.
        if (!words.Contains(' ', StringComparison.Ordinal))
            return OptionalPositive(timingColumn) is { } share ? new Timing([share]) : null;
        return Timing.Parse(words)
            ?? throw table.Error(
                timingColumn,
                $"is '{words}', but must be shares separated by spaces, none negative and not all 0, such as 0 0 0 1."
            );
    }

    private double? OptionalPositive(int column) =>
        table.Optional(column) is null ? null : table.Within(column, Domain.Positive);
}
