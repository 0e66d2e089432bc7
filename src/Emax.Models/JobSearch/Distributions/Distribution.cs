namespace Emax.Models.JobSearch;

/// <summary>The amounts of some people, known through the mass at or below each.</summary>
internal abstract class Distribution(Histogram[] parts)
{
    /// <summary>A quantile is found to this fraction of the whole range, or of the whole mass.</summary>
    private const double Precision = 1e-14;

    public double Total { get; } = parts.Sum(part => part.Total);

    protected Histogram[] Parts => parts;

    /// <summary>The masses in bins with these upper edges, and above the last.</summary>
    public double[] Bins(IReadOnlyList<double> edges)
    {
        double[] atOrBelow = [0, .. edges.Select(edge => MassAtOrBelow(ToScale(edge))), Total];
        return [.. atOrBelow.Zip(atOrBelow.Skip(1), (lower, upper) => upper - lower)];
    }

    /// <summary>The least amount at or below which a share lies; null if there is nobody.</summary>
    public virtual double? Quantile(double share) => Total > 0 ? FromScale(Invert(share * Total)) : null;

    /// <summary>On the scale of the histograms.</summary>
    protected abstract double MassAtOrBelow(double value);

    protected virtual double ToScale(double amount) => amount;

    protected virtual double FromScale(double value) => value;

    /// <summary>Values with none of the mass at or below the first, and all of it at or below the second.</summary>
    protected abstract (double Low, double High) Range();

    /// <summary>
    /// By the method of Ridders (1979), which at least halves the range in each step, and so also closes in on an atom.
    /// Math.NET's root finders fail at one, since they need the function to come near zero.
    /// </summary>
    private double Invert(double mass)
    {
        var (low, high) = Range();
        double excessAtLow = -mass;
        double excessAtHigh = Total - mass;
        double narrowest = Precision * Math.Max(high - low, Math.Max(-low, high));

        void Narrow(double value, double excess)
        {
            if (excess < 0)
                (low, excessAtLow) = (value, excess);
            else
                (high, excessAtHigh) = (value, excess);
        }

        while (high - low > narrowest)
        {
            double middle = (low + high) / 2;
            double excess = MassAtOrBelow(middle) - mass;
            double spread = Math.Sqrt(excess * excess - excessAtLow * excessAtHigh);
            double guess = spread > 0 ? middle - (middle - low) * excess / spread : middle;
            Narrow(middle, excess);

            double excessAtGuess = MassAtOrBelow(guess) - mass;
            if (Math.Abs(excessAtGuess) <= Precision * Total)
                return guess;
            Narrow(guess, excessAtGuess);
        }
        return high;
    }
}
