namespace Emax;

/// <summary>
/// A weighted covariance, put as the mean of a value for each pair: the product of its deviations from the two means.
/// To first order the means add no error of their own, so <see cref="ClusteredRatios"/> then gives the right one.
/// </summary>
internal sealed class SampleCovariance
{
    /// <summary>From fewer pairs than this, a covariance has no usable standard error.</summary>
    public const int FewestPairs = 10;

    private double weights;
    private double squaredWeights;
    private double firsts;
    private double seconds;

    /// <summary>Notes a pair. All come before any value is asked for.</summary>
    public void Add(double first, double second, double weight)
    {
        weights += weight;
        squaredWeights += weight * weight;
        firsts += weight * first;
        seconds += weight * second;
    }

    /// <summary>What a pair counts as, with Bessel's correction; NaN if there are too few.</summary>
    public double ValueOf(double first, double second)
    {
        double effectiveCount = weights * weights / squaredWeights;
        if (!(effectiveCount >= FewestPairs))
            return double.NaN;
        return (first - firsts / weights) * (second - seconds / weights) * effectiveCount / (effectiveCount - 1);
    }
}
