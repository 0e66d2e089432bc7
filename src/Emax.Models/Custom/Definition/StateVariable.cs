namespace Emax.Models.Custom;

/// <summary>One of the <c>[states]</c>: a name, and the values that it can take.</summary>
internal sealed class StateVariable
{
    public const int MostValues = 10_000_000;

    /// <summary>A computed value lands on one that is within this fraction of it.</summary>
    private const double Rounding = 1e-9;

    /// <summary>0.3 - 0.1 - 0.2 is not exactly zero.</summary>
    private const double RoundingAtZero = 1e-12;

    private const int MostCells = 10_000;

    /// <summary>From the lowest up. Null for a run of whole numbers.</summary>
    private readonly double[]? sorted;

    /// <summary>The position of each of those among the values, which keep the file's order.</summary>
    private readonly int[] positions = [];
    private readonly double[]? listed;
    private readonly long lowest;

    public StateVariable(string name, TomlNode table)
    {
        Name = name;
        if (table["values"] is { } values)
        {
            table.Only("values", "start");
            listed = [.. values.Items.Select(item => item.Within(Domain.Real))];
        }
        else if (table["cells"] is not null)
        {
            Cells = ReadCells(table.Only("from", "to", "cells", "zero", "start"));
            listed = table["zero"]?.Flag == true ? [0, .. Cells.Midpoints] : Cells.Midpoints;
        }
        else
        {
            (lowest, Count) = ReadRun(table);
        }

        if (listed is not null)
        {
            Count = listed.Length;
            sorted = [.. listed];
            positions = [.. Enumerable.Range(0, Count)];
            Array.Sort(sorted, positions);
            if (Count == 0 || sorted.Zip(sorted.Skip(1)).Any(pair => AreSame(pair.First, pair.Second)))
                throw table.Error($"{table.Path} needs one value or more, and no value twice.");
        }
        Start = ReadStart(table.Required("start"));
    }

    public string Name { get; }

    public int Count { get; }

    /// <summary>The position of the value with which everyone starts.</summary>
    public int Start { get; }

    public WageGrid? Cells { get; }

    /// <summary>"0, 0.5 and 1", or the like.</summary>
    public string ValuesInWords
    {
        get
        {
            if (listed is null)
                return $"the whole numbers from {lowest} to {lowest + Count - 1}";
            string values = Text.List(listed.Select(value => Text.Number(value)));
            return Cells is null ? values : $"the midpoints of its cells: {values}";
        }
    }

    public double this[int position] => listed is null ? lowest + position : listed[position];

    /// <summary>Null if it is none of the values.</summary>
    public int? PositionOf(double value)
    {
        if (sorted is null)
        {
            double whole = Math.Round(value);
            bool isInRun = whole >= lowest && whole < lowest + Count && AreSame(whole, value);
            return isInRun ? (int)(whole - lowest) : null;
        }

        int found = Array.BinarySearch(sorted, value);
        int above = found >= 0 ? found : ~found;
        if (above < Count && AreSame(sorted[above], value))
            return positions[above];
        return above > 0 && AreSame(sorted[above - 1], value) ? positions[above - 1] : null;
    }

    /// <summary>As <see cref="PositionOf"/>, but any amount within a cell counts as that cell.</summary>
    public int? PositionHolding(double value)
    {
        if (Cells is null || value <= 0)
            return PositionOf(value);
        double place = Cells.PositionOf(value);
        bool isInCells = place >= -Rounding && place <= Cells.Count + Rounding;
        return isInCells ? Count - Cells.Count + Math.Clamp((int)place, 0, Cells.Count - 1) : null;
    }

    /// <summary>The midpoint of the cell nearest to a positive amount. Anything else stays as it is.</summary>
    public double Nearest(double amount) =>
        amount > 0 && Cells is { } cells
            ? cells.Midpoints[(int)Math.Clamp(cells.PositionOf(amount), 0, cells.Count - 1)]
            : amount;

    private static bool AreSame(double exact, double value) =>
        Math.Abs(value - exact) <= (exact == 0 ? RoundingAtZero : Rounding * Math.Abs(exact));

    private static WageGrid ReadCells(TomlNode table)
    {
        double from = table.Required("from").Within(Domain.Positive);
        double to = table.Required("to").Within(new(from, double.PositiveInfinity, LowerOpen: true));
        return new(from, to, table.Required("cells").WholeWithin(1, MostCells));
    }

    private static (long Lowest, int Count) ReadRun(TomlNode table)
    {
        table.Only("values", "from", "to", "cells", "start");
        if (table["from"] is null && table["to"] is null)
            throw table.Error($"{table.Path} needs values, or from and to.");
        int from = table.Required("from").Whole;
        int to = table.Required("to").WholeWithin(from, int.MaxValue);
        long count = (long)to - from + 1;
        if (count <= MostValues)
            return (from, (int)count);
        throw table.Error(
            $"{table.Path} has {Text.Count(count, "value")}, which makes the state space too large: "
                + $"a state may have {Text.Number(MostValues, "N0")}."
        );
    }

    private int ReadStart(TomlNode start) =>
        PositionHolding(start.Number)
        ?? throw start.Error(
            $"{start.Path} is {Text.Number(start.Number)}, but must be one of the state's values, {ValuesInWords}."
        );
}
