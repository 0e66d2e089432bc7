using System.Globalization;

namespace Emax.Data;

/// <summary>
/// A wide file read as a long one: each of its rows gives a row for each wave. The columns are those that repeat, then
/// the reshaped ones, and then the time. Nothing is copied, since a cell is read from the wide row at hand.
/// </summary>
internal sealed class WideTable : TableReader
{
    /// <summary>In place of a wide column, for the time.</summary>
    private const int Time = -2;

    private readonly TableReader wide;
    private readonly Waves waves;
    private readonly int[] repeated;
    private readonly double?[] timesAsNumbers;

    /// <summary>By variable, the column that speaks for it where it was not asked.</summary>
    private readonly int[] firstColumns;

    private int wave;
    private int[] waveColumns;
    private long wideRows;
    private long longRows;
    private long rowsWithoutWave;
    private bool rowHasWave;

    /// <param name="wide">The file, before its first row.</param>
    /// <param name="waves">Its reshaped columns.</param>
    /// <param name="repeated">Its other columns.</param>
    /// <param name="timeName">The column for the waves' times, if one is needed.</param>
    public WideTable(TableReader wide, Waves waves, int[] repeated, string? timeName)
        : base(wide)
    {
        this.wide = wide;
        this.waves = waves;
        this.repeated = repeated;
        timesAsNumbers = [.. waves.Times.Select(AsNumber)];
        firstColumns =
        [
            .. waves.Variables.Select((_, variable) => waves.ColumnsAt(waves.Of(variable).First())[variable]),
        ];
        waveColumns = waves.ColumnsAt(0);

        List<string> header = [.. repeated.Select(column => wide.Header[column])];
        header.AddRange(waves.Variables.Select(variable => variable.Name));
        if (timeName is not null)
            header.Add(timeName);
        Header = header;
    }

    /// <summary>Further notes, on how the columns were matched.</summary>
    public IReadOnlyList<string> Remarks { get; init; } = [];

    public override IReadOnlyList<string> Header { get; }

    public override long Row => wide.Row;

    public override IEnumerable<string> Notes => [.. wide.Notes, Summary(), .. Remarks];

    public override ReadOnlySpan<char> Chars(int column) =>
        AtHand(column) switch
        {
            Time => waves.Times[wave],
            Waves.NotAsked => "",
            int own => wide.Chars(own),
        };

    public override string NameInFile(int column) =>
        AtHand(column) switch
        {
            Time => $"{Header[column]} (the time of {wide.Header[waveColumns.Max()]})",
            Waves.NotAsked => $"{Header[column]} (which has no column for {waves.Times[wave]})",
            int own => wide.NameInFile(own),
        };

    public override bool IsLabelled(int column) => Describing(column) is { } own && wide.IsLabelled(own);

    public override IReadOnlyDictionary<double, string> ValueLabels(int column) =>
        Describing(column) is { } own ? wide.ValueLabels(own) : base.ValueLabels(column);

    public override string DescriptionOf(int column) => Describing(column) is { } own ? wide.DescriptionOf(own) : "";

    public override DateCount? DatesOf(int column) => Describing(column) is { } own ? wide.DatesOf(own) : null;

    public override void Dispose() => wide.Dispose();

    protected override bool Advance()
    {
        while (NextWave())
        {
            if (WaveIsEmpty())
                continue;
            rowHasWave = true;
            longRows++;
            return true;
        }
        if (wideRows > 0 && longRows == 0)
            throw new InputException($"{Source} has nothing in the columns that data.wide names.");
        return false;
    }

    protected override double? Stored(int column) =>
        AtHand(column) switch
        {
            Time => timesAsNumbers[wave],
            Waves.NotAsked => double.NaN,
            int own => StoredIn(wide, own),
        };

    private static double? AsNumber(string time) =>
        WaveTime.IsPlainNumber(time) ? double.Parse(time, CultureInfo.InvariantCulture) : null;

    /// <summary>As Stata and R write it. Other words for nothing, such as "none", may be a status.</summary>
    private static bool IsEmpty(ReadOnlySpan<char> cell) => cell is "" or "." or "NA";

    /// <summary>The wide column that a long one is in the current wave.</summary>
    private int AtHand(int column)
    {
        if (column < repeated.Length)
            return repeated[column];
        int variable = column - repeated.Length;
        return variable < waveColumns.Length ? waveColumns[variable] : Time;
    }

    /// <summary>The wide column whose labels and format a long one has.</summary>
    private int? Describing(int column) =>
        AtHand(column) switch
        {
            Time => null,
            Waves.NotAsked => firstColumns[column - repeated.Length],
            int own => own,
        };

    private bool NextWave()
    {
        bool rowIsDone = wideRows == 0 || wave == waves.Times.Count - 1;
        if (rowIsDone && !NextWideRow())
            return false;
        wave = rowIsDone ? 0 : wave + 1;
        waveColumns = waves.ColumnsAt(wave);
        return true;
    }

    private bool NextWideRow()
    {
        if (wideRows == 0)
            AskForColumns();
        else if (!rowHasWave)
            rowsWithoutWave++;
        if (!wide.Read())
            return false;
        wideRows++;
        rowHasWave = false;
        return true;
    }

    /// <summary>All reshaped columns are read, since together they say whether a wave is empty.</summary>
    private void AskForColumns()
    {
        var usedRepeated = Wanted.Where(column => column < repeated.Length).Select(column => repeated[column]);
        foreach (int column in waves.Taken.Concat(usedRepeated))
            wide.Want(column);
    }

    private bool WaveIsEmpty()
    {
        foreach (int column in waveColumns)
        {
            if (column != Waves.NotAsked && !IsEmpty(wide.Chars(column)))
                return false;
        }
        return true;
    }

    private string Summary()
    {
        var times = waves.Times;
        string summary =
            $"{Source} was reshaped from {Text.Count(wideRows, "row")} to {Text.Number(longRows, "N0")}, "
            + $"over {Text.Count(times.Count, "time")}: {Text.List(times, most: 4)}.";
        long emptyWaves = wideRows * times.Count - longRows;
        if (emptyWaves > 0)
            summary +=
                $" No row was made for {Text.Count(emptyWaves, "wave")} in which all of a person's cells are empty.";
        if (rowsWithoutWave > 0)
            summary += $" That leaves nothing of {Text.Count(rowsWithoutWave, "row")}.";
        return summary + string.Concat(waves.Variables.Select(RemarkOnGaps));
    }

    private string RemarkOnGaps(WideVariable variable, int index)
    {
        int asked = waves.Of(index).Count();
        return asked == waves.Times.Count ? "" : $" There is a column for {variable.Name} at {asked} of the times.";
    }
}
