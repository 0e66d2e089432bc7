using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Tests whether the misses are more than sampling noise, whatever weights the estimate had. It takes the weighted
/// misses that one more Gauss-Newton step would leave (Newey 1985).
/// <para>
/// Weighting them by the inverse of a covariance that was estimated from a few hundred people would reject a true
/// model most of the time. So moments with counts are weighted one by one, shares as in Pearson's chi-square. The
/// covariance serves only to judge their sum of squares, by a <see cref="SumOfSquaresTest"/>.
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
        return SumOfSquaresTest.Of(leftOver * misses, LinearInference.Sandwich(leftOver, sampling), freedom);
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
