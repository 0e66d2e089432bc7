namespace Emax.Models.Custom;

/// <summary>Some mass, spread evenly over a range of values or all at one.</summary>
internal readonly record struct Spread(double Lowest, double Highest, double Mass)
{
    public double MassUpTo(double value) => value >= Highest ? Mass : Mass * Math.Max(0, value - Lowest) / Width;

    private double Width => Math.Max(Highest - Lowest, double.Epsilon);
}

/// <summary>The values that fall under one moment, as far as its statistic needs them.</summary>
internal sealed class Tally
{
    private const int MostHalvings = 100;

    /// <summary>A share that is this near a quantile's reaches it.</summary>
    private const double Rounding = 1e-12;

    private readonly List<Spread> spreads = [];
    private double squaredDeviations;

    public double Mass { get; private set; }

    public double Mean { get; private set; }

    public double Sd => Math.Sqrt(squaredDeviations / Mass);

    /// <summary>The running update of West (1979), which loses no digits to a large mean.</summary>
    public void Add(double value, double mass)
    {
        if (mass == 0)
            return;
        double deviation = value - Mean;
        double before = Mass;
        Mass += mass;
        Mean += deviation * (mass / Mass);
        squaredDeviations += deviation * deviation * before * (mass / Mass);
    }

    public void Add(Spread spread)
    {
        spreads.Add(spread);
        Mass += spread.Mass;
    }

    /// <summary>Adds another's values, with their masses times a weight. A mean may be rescaled too.</summary>
    public void Add(Tally other, double weight, double scaleOfMean = 1)
    {
        foreach (var spread in other.spreads)
            Add(spread with { Mass = weight * spread.Mass });
        if (other.spreads.Count > 0)
            return;
        Add(scaleOfMean * other.Mean, weight * other.Mass);
        squaredDeviations += weight * other.squaredDeviations;
    }

    /// <summary>The least value with that share at or below it, by bisection on fewer and fewer spreads.</summary>
    public double Quantile(double share)
    {
        List<Spread> inRange = [.. spreads];
        double wanted = share * Mass * (1 - Rounding);
        double lower = inRange.Min(spread => spread.Lowest);
        double upper = inRange.Max(spread => spread.Highest);
        if (inRange.Sum(spread => spread.MassUpTo(lower)) >= wanted)
            return lower;

        for (int halving = 0; halving < MostHalvings; halving++)
        {
            double middle = (lower + upper) / 2;
            if (middle == lower || middle == upper)
                break;
            if (inRange.Sum(spread => spread.MassUpTo(middle)) >= wanted)
                upper = middle;
            else
                lower = middle;
            wanted -= inRange.Sum(spread => spread.Highest <= lower ? spread.Mass : 0);
            inRange.RemoveAll(spread => spread.Highest <= lower || spread.Lowest > upper);
        }
        int atom = inRange.FindIndex(spread => spread.Lowest == spread.Highest);
        return atom >= 0 ? inRange[atom].Lowest : upper;
    }
}
