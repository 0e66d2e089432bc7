namespace Emax.Models;

/// <summary>
/// Cells of equal width in log wages. A position counts cells from the lowest wage, so cell j spans j to j + 1.
/// </summary>
internal sealed class WageGrid
{
    private readonly double logLowest;

    public WageGrid(double least, double most, int cells)
    {
        logLowest = Math.Log(least);
        Width = (Math.Log(most) - logLowest) / cells;
        Midpoints = [.. Enumerable.Range(0, cells).Select(cell => At(cell + 0.5))];
    }

    /// <summary>Of a cell, in log wages.</summary>
    public double Width { get; }

    /// <summary>The wage at the middle of each cell.</summary>
    public double[] Midpoints { get; }

    public int Count => Midpoints.Length;

    /// <summary>The wage at a position.</summary>
    public double At(double position) => Math.Exp(LogAt(position));

    public double LogAt(double position) => logLowest + position * Width;

    public double PositionOf(double baseWage) =>
        baseWage > 0 ? (Math.Log(baseWage) - logLowest) / Width : double.NegativeInfinity;

    /// <summary>The part of a cell that lies at or above a reservation position (φ).</summary>
    public static double Acceptable(int cell, double reservation) => Math.Clamp(cell + 1 - reservation, 0, 1);

    /// <summary>The chance that an offer falls in each cell: lognormal, truncated to the grid.</summary>
    public double[] OfferProbabilities(double logMean, double logSd)
    {
        double Score(int edge) => (logLowest + edge * Width - logMean) / logSd;
        double LogMass(int cell) => NormalTail.LogMass(Score(cell), Score(cell + 1));

        double[] logMasses = [.. Enumerable.Range(0, Count).Select(LogMass)];
        // Relative to the largest, so that a grid far in the tail does not underflow to nothing.
        double largest = logMasses.Max();
        double[] masses = [.. logMasses.Select(logMass => Math.Exp(logMass - largest))];
        double total = masses.Sum();
        return [.. masses.Select(mass => mass / total)];
    }
}
