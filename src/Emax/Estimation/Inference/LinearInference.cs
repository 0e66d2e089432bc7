using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The estimator to first order, in a search's coordinates. Those at a bound are held fixed.</summary>
internal sealed class LinearInference
{
    /// <summary>Singular values below this fraction of the largest are rounding in the differences.</summary>
    private const double RankTolerance = 1e-7;

    private readonly Matrix<double> range;

    /// <param name="slopes">The derivatives of the moments.</param>
    /// <param name="root">The root of the weights.</param>
    /// <param name="moving">The coordinates that are not at a bound.</param>
    public LinearInference(Matrix<double> slopes, Matrix<double> root, int[] moving)
    {
        var weighted = Algebra.Multiply(root, slopes);
        // Columns of equal length make the rank independent of the parameters' units. One that is only rounding is no column.
        double[] lengths = [.. weighted.ColumnNorms(2)];
        double[] inverse = [.. lengths.Select((length, k) => moving.Contains(k) && length > 1e-10 * lengths.Max() ? 1 / length : 0)];
        var svd = Algebra.Decompose(weighted.MapIndexed((_, k, entry) => entry * inverse[k]));
        Rank = svd.Rank(RankTolerance);
        range = svd.Left.MapIndexed((_, r, entry) => r < Rank ? entry : 0);
        var scaledRight = svd.Right.MapIndexed((k, r, entry) => r < Rank ? entry * inverse[k] / svd.Values[r] : 0);
        Response = Algebra.Multiply(Algebra.Multiply(scaledRight, range, transposeRight: true), root);
        Curvature = Algebra.Multiply(scaledRight, scaledRight, transposeRight: true);

        var seen = svd.Right.MapIndexed((_, r, entry) => r < Rank ? entry : 0);
        var unseen = Algebra.Multiply(seen, seen, transposeRight: true).MapIndexed((k, l, entry) => moving.Contains(k) && moving.Contains(l) ? (k == l ? 1 : 0) - entry : 0, Zeros.Include);
        IsUnseen = [.. unseen.Diagonal().Select(part => part > 1e-8)];
        var nulls = Algebra.Decompose(unseen);
        NullDirections = [.. Enumerable.Range(0, moving.Length - Rank)
            .Select(r => nulls.Left.Column(r).MapIndexed((k, entry) => !IsUnseen[k] ? 0 : inverse[k] > 0 ? entry * inverse[k] : entry).Normalize(2))];
    }

    public int Rank { get; }

    /// <summary>The change of each coordinate's estimate per unit of each data moment.</summary>
    public Matrix<double> Response { get; }

    /// <summary>The inverse of half the criterion's Gauss-Newton Hessian.</summary>
    public Matrix<double> Curvature { get; }

    /// <summary>By coordinate: whether it has a part in a direction along which no moment changes.</summary>
    public bool[] IsUnseen { get; }

    public Vector<double>[] NullDirections { get; }

    private static IDenseAlgebra Algebra => DenseAlgebra.Best;

    /// <summary>outer × inner × outer'</summary>
    public static Matrix<double> Sandwich(Matrix<double> outer, Matrix<double> inner) => Algebra.Multiply(Algebra.Multiply(outer, inner), outer, transposeRight: true);

    /// <summary>
    /// Newey's (1985) test, which holds for any weights: what is left of Hansen's J after one efficient step. Give it only
    /// moments with a variance of their own, since a miss in an empty data cell would count without limit.
    /// </summary>
    public static ChiSquareTest? Overidentification(Matrix<double> slopes, int[] moving, Vector<double> differences, Matrix<double> covariance)
    {
        double[] scale = [.. covariance.Diagonal().Select(variance => 1 / Math.Sqrt(variance))];
        if (Algebra.Cholesky(covariance.MapIndexed((i, j, entry) => entry * scale[i] * scale[j]))?.Inverse().MapIndexed((_, j, entry) => entry * scale[j]) is not { } root)
            return null;
        var (efficient, misses) = (new LinearInference(slopes, root, moving), root * differences);
        double statistic = Math.Pow((misses - efficient.range * efficient.range.TransposeThisAndMultiply(misses)).L2Norm(), 2);
        return misses.Count - efficient.Rank is > 0 and var freedom ? new(statistic, freedom, 1 - ChiSquared.CDF(freedom, statistic)) : null;
    }
}
