namespace Emax;

/// <summary>A count of a few is far from normal, so no share is weighted as if it were rarer than that.</summary>
internal static class RareCells
{
    /// <summary>The customary least expected count of a chi-square test.</summary>
    public const double LeastExpectedCount = 5;

    /// <summary>The share, or that of the least count if it is rarer.</summary>
    public static double Floored(double share, double observations) =>
        Math.Max(share, Math.Min(0.5, LeastExpectedCount / observations));

    /// <summary>The variance of a share with the least count, among independent observations.</summary>
    public static double LeastVariance(double observations)
    {
        double share = Floored(0, observations);
        return share * (1 - share) / observations;
    }
}
