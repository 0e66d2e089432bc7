namespace Emax.Models.JobSearch;

/// <summary>The sums from which a covariance follows, as a view into a <see cref="Tally"/>.</summary>
internal readonly ref struct PairSums(Span<double> sums)
{
    public const int Count = 4;

    private readonly Span<double> sums = sums;

    public double Mass => sums[0];

    /// <summary>The covariance times the mass.</summary>
    public double CentredProducts => sums[3] - sums[1] * sums[2] / Mass;

    /// <summary>Adds a mass of people with one later value, whose earlier values have the given sum.</summary>
    public void Add(double mass, double sumOfEarlier, double later)
    {
        sums[0] += mass;
        sums[1] += sumOfEarlier;
        sums[2] += mass * later;
        sums[3] += sumOfEarlier * later;
    }
}
