namespace Emax;

/// <summary>
/// A weighted quantile, put as the mean of a value for each observation, so that <see cref="ClusteredRatios"/> can give
/// its covariance with any other moment. That value is the quantile plus the observation's influence on it: how far it
/// moves the share below the quantile, times the slope of the quantiles there. The slope is taken across the 95%
/// interval of that share (Woodruff 1952).
/// </summary>
internal sealed class SampleQuantile
{
    private readonly double quantile = double.NaN;
    private readonly double shareBelow;
    private readonly double slope;

    /// <param name="sorted">The observations, from the lowest up.</param>
    /// <param name="share">The share below the quantile.</param>
    public SampleQuantile(IReadOnlyList<(double Value, double Weight)> sorted, double share)
    {
        double total = sorted.Sum(observation => observation.Weight);
        double effectiveCount = total * total / sorted.Sum(observation => observation.Weight * observation.Weight);
        if (!(effectiveCount * Math.Min(share, 1 - share) >= RareCells.LeastExpectedCount))
            return;

        double reach = Diagnosis.Z95 * Math.Sqrt(share * (1 - share) / effectiveCount);
        double At(double part) => Interpolated(sorted, part * total);
        quantile = At(share);
        slope = (At(share + reach) - At(share - reach)) / (2 * reach);
        shareBelow = sorted.TakeWhile(observation => observation.Value <= quantile).Sum(below => below.Weight) / total;
    }

    /// <summary>What an observation counts as; NaN if too few lie on one side of the quantile.</summary>
    public double ValueOf(double observed) => quantile + slope * (shareBelow - (observed <= quantile ? 1 : 0));

    /// <summary>Each observation stands at the middle of its weight, and a straight line joins it to the next.</summary>
    private static double Interpolated(IReadOnlyList<(double Value, double Weight)> sorted, double weightBelow)
    {
        double middle = sorted[0].Weight / 2;
        for (int i = 0; i + 1 < sorted.Count; i++)
        {
            double toNext = (sorted[i].Weight + sorted[i + 1].Weight) / 2;
            if (weightBelow <= middle + toNext)
                return sorted[i].Value
                    + Math.Max(0, weightBelow - middle) / toNext * (sorted[i + 1].Value - sorted[i].Value);
            middle += toNext;
        }
        return sorted[^1].Value;
    }
}
