using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Tests a sum of squared misses that are correlated. It is a mixture of chi-squares, whose mean and variance follow
/// from their covariance (Satterthwaite 1946; Satorra and Bentler 1994). It is reported as the ordinary chi-square that
/// is as far out.
/// </summary>
internal static class SumOfSquaresTest
{
    /// <summary>Null if the misses have no variance.</summary>
    public static ChiSquareTest? Of(Vector<double> misses, Matrix<double> covariance, int freedom)
    {
        double mean = covariance.Trace();
        double variance = 2 * covariance.Enumerate().Sum(entry => entry * entry);
        if (!(mean > 0))
            return null;

        double sumOfSquares = Math.Pow(misses.L2Norm(), 2);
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
}
