namespace Emax;

/// <summary>
/// Pearson's term for a share, n × (actual - predicted)² / predicted. It grows without limit as the model empties a
/// cell that the data fills, so that one rare cell could outweigh all the rest. Beyond <see cref="LargestRatio"/> it
/// therefore goes on along its tangent, and no observation can cost more than 2 × (ratio - 1).
/// </summary>
internal static class Pearson
{
    /// <summary>Up to this ratio of the data's share to the model's, the term is Pearson's exactly.</summary>
    public const double LargestRatio = 10;

    /// <summary>Keeps the divisor above zero where the data and the model both leave a cell empty.</summary>
    public const double LeastShare = 1e-8;

    public static bool IsCapped(Moment share, double predicted) => predicted < share.Value / LargestRatio;

    /// <summary>The signed root of the term.</summary>
    public static double Residual(Moment share, double predicted)
    {
        double actual = share.Value!.Value;
        if (!IsCapped(share, predicted))
            return Factor(share, predicted) * (actual - predicted);

        double edge = actual / LargestRatio;
        double termAtEdge = Math.Pow(Factor(share, edge) * (actual - edge), 2);
        double steepness = share.N!.Value * (LargestRatio * LargestRatio - 1);
        return Math.Sqrt(termAtEdge + steepness * (edge - predicted));
    }

    /// <summary>The root of the weight on the miss.</summary>
    public static double Factor(Moment share, double predicted)
    {
        double divisor = Math.Max(predicted, Math.Max(share.Value!.Value / LargestRatio, LeastShare));
        return Math.Sqrt(share.N!.Value / divisor);
    }
}
