using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Tests whether the misses are more than sampling noise, whatever weights the estimate had. It takes the weighted
/// misses that one more Gauss-Newton step would leave (Newey 1985).
/// <para>
/// Weighting them by the inverse of a covariance that was estimated from a few hundred people would reject a true
/// model most of the time. So moments with counts are weighted one by one, shares as in Pearson's chi-square. The sum
/// of squares is then a mixture of chi-squares, and the covariance serves only to find its mean and variance
/// (Satterthwaite 1946; Satorra and Bentler 1994). It is reported as the ordinary chi-square that is as far out.
/// </para>
/// </summary>
internal sealed class OveridentificationTest(Moment[] rows, double[] predicted, Matrix<double> sampling)
{
    /// <param name="slopes">The derivatives of the moments.</param>
    /// <param name="moving">The coordinates that are not at a bound.</param>
    public ChiSquareTest? Run(Matrix<double> slopes, int[] moving)
    {
        int[] independent = [.. Redundancy.Of(rows, sampling).Independent.Where(IsPredicted)];
        if (independent.Length == 0)
            return null;
        var root = rows.Any(row => row.N is not null) ? SeparateWeights() : InverseOfCovariance(independent);
        if (root is null)
            return null;

        var step = new LinearInference(slopes, root, moving);
        int freedom = independent.Length - step.Rank;
        if (freedom <= 0)
            return null;

        var leftOver = step.LeftOver(root);
        var misses = Vector<double>.Build.Dense(rows.Length, i =>
            IsPredicted(i) ? rows[i].Value!.Value - predicted[i] : 0
        );
        double sumOfSquares = Math.Pow((leftOver * misses).L2Norm(), 2);
        var spread = LinearInference.Sandwich(leftOver, sampling);
        double mean = spread.Trace();
        double variance = 2 * spread.Enumerate().Sum(entry => entry * entry);
        if (!(mean > 0))
            return null;

        double statistic = AsChiSquare(sumOfSquares / mean, 2 * mean * mean / variance, freedom);
        return new(statistic, freedom, 1 - ChiSquared.CDF(freedom, statistic));
    }

    /// <summary>
    /// Carries a chi-square, given as a multiple of its mean, to other degrees of freedom at the same p-value. It goes
    /// by the cube root, which is nearly normal (Wilson and Hilferty 1931), since the p-value itself can underflow.
    /// </summary>
    private static double AsChiSquare(double multipleOfMean, double ownFreedom, int freedom)
    {
        static double VarianceOfRoot(double degrees) => 2 / (9 * degrees);
        double score =
            (Math.Cbrt(multipleOfMean) - 1 + VarianceOfRoot(ownFreedom)) / Math.Sqrt(VarianceOfRoot(ownFreedom));
        double root = 1 - VarianceOfRoot(freedom) + score * Math.Sqrt(VarianceOfRoot(freedom));
        return freedom * Math.Pow(Math.Max(0, root), 3);
    }

    private bool IsPredicted(int row) => !double.IsNaN(predicted[row]);

    private Matrix<double> SeparateWeights() => Matrix<double>.Build.DenseOfDiagonalArray([.. rows.Select(Factor)]);

    private double Factor(Moment row, int i)
    {
        if (!IsPredicted(i))
            return 0;
        if (row is { IsShare: true, N: { } count })
            return Math.Sqrt(count / RareCells.Floored(predicted[i], count));
        return Redundancy.HasNoVariance(row, sampling[i, i]) ? 0 : 1 / Math.Sqrt(sampling[i, i]);
    }

    /// <summary>A covariance without counts is taken as known. The test is then Newey's exactly.</summary>
    private Matrix<double>? InverseOfCovariance(int[] independent)
    {
        var selection = Matrix<double>.Build.Dense(independent.Length, rows.Length, (i, j) =>
            independent[i] == j ? 1 : 0
        );
        return SymmetricMatrix.InverseRoot(LinearInference.Sandwich(selection, sampling)) is { } root
            ? root * selection
            : null;
    }
}
