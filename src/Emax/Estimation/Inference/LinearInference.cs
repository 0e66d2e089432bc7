using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// The estimator to first order, in a search's coordinates, from a singular value decomposition of the weighted
/// derivatives. Coordinates at a bound are held fixed, and directions that no moment sees are left out.
/// </summary>
internal sealed class LinearInference
{
    /// <summary>Singular values below this fraction of the largest are rounding in the differences.</summary>
    private const double RankTolerance = 1e-7;

    /// <summary>A column shorter than this fraction of the longest is only rounding.</summary>
    private const double ShortestColumn = 1e-10;

    /// <summary>The part of a coordinate that must lie in unseen directions for it to count as unseen.</summary>
    private const double LeastUnseenPart = 1e-8;

    /// <summary>An orthonormal basis of the changes that the parameters can make to the residuals.</summary>
    private readonly Matrix<double> range;

    /// <param name="slopes">The derivatives of the moments.</param>
    /// <param name="root">The root of the weights.</param>
    /// <param name="moving">The coordinates that are not at a bound.</param>
    public LinearInference(Matrix<double> slopes, Matrix<double> root, int[] moving)
    {
        var weighted = Algebra.Multiply(root, slopes);
        double[] scale = ToUnitColumns(weighted, moving);
        var svd = Algebra.Decompose(weighted.MapIndexed((_, k, entry) => entry * scale[k]));
        Rank = svd.Rank(RankTolerance);
        range = WithinRank(svd.Left);

        var curvatureRoot = svd.Right.MapIndexed((k, r, entry) => r < Rank ? entry * scale[k] / svd.Values[r] : 0);
        var pseudoInverse = Algebra.Multiply(curvatureRoot, range, transposeRight: true);
        Response = Algebra.Multiply(pseudoInverse, root);
        InverseCurvature = Algebra.Multiply(curvatureRoot, curvatureRoot, transposeRight: true);

        var unseen = ProjectionOnUnseen(WithinRank(svd.Right), moving);
        IsUnseen = [.. unseen.Diagonal().Select(part => part > LeastUnseenPart)];
        var basis = Algebra.Decompose(unseen).Left.EnumerateColumns().Take(moving.Length - Rank);
        NullDirections = [.. basis.Select(direction => InCoordinates(direction, scale))];
    }

    public int Rank { get; }

    /// <summary>The change of each coordinate's estimate per unit of each data moment.</summary>
    public Matrix<double> Response { get; }

    /// <summary>The inverse of half the criterion's Gauss-Newton Hessian.</summary>
    public Matrix<double> InverseCurvature { get; }

    /// <summary>By coordinate: whether it has a part in a direction along which no moment changes.</summary>
    public bool[] IsUnseen { get; }

    public Vector<double>[] NullDirections { get; }

    private static IDenseAlgebra Algebra => DenseAlgebra.Best;

    /// <summary>outer × inner × outer'</summary>
    public static Matrix<double> Sandwich(Matrix<double> outer, Matrix<double> inner) =>
        Algebra.Multiply(Algebra.Multiply(outer, inner), outer, transposeRight: true);

    /// <summary>The part of each column of residuals that no change of the parameters can remove.</summary>
    public Matrix<double> LeftOver(Matrix<double> residuals) =>
        residuals - Algebra.Multiply(range, Algebra.Multiply(range.Transpose(), residuals));

    /// <summary>Columns of equal length make the rank independent of the parameters' units.</summary>
    private static double[] ToUnitColumns(Matrix<double> weighted, int[] moving)
    {
        double[] lengths = [.. weighted.ColumnNorms(2)];
        double shortest = ShortestColumn * lengths.Max();
        return [.. lengths.Select((length, k) => moving.Contains(k) && length > shortest ? 1 / length : 0)];
    }

    private static Matrix<double> ProjectionOnUnseen(Matrix<double> seen, int[] moving)
    {
        var onSeen = Algebra.Multiply(seen, seen, transposeRight: true);
        var onUnseen = Matrix<double>.Build.DenseIdentity(onSeen.RowCount) - onSeen;
        return onUnseen.MapIndexed((k, l, entry) => moving.Contains(k) && moving.Contains(l) ? entry : 0);
    }

    private Matrix<double> WithinRank(Matrix<double> vectors) =>
        vectors.MapIndexed((_, r, entry) => r < Rank ? entry : 0);

    private Vector<double> InCoordinates(Vector<double> direction, double[] scale)
    {
        double Unscaled(int k, double entry) => scale[k] > 0 ? entry * scale[k] : entry;
        return direction.MapIndexed((k, entry) => IsUnseen[k] ? Unscaled(k, entry) : 0).Normalize(2);
    }
}
