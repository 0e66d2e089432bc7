using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Turns the model's misses into residuals whose squares sum to the criterion. NaN is an empty moment.
/// </summary>
internal interface IWeights
{
    /// <summary>
    /// The residual of an empty moment: far worse than any fit, but a number that a search can leave.
    /// </summary>
    const double EmptyResidual = 100;

    double[] Residuals(double[] predicted);

    /// <summary>Whether a residual is the penalty for empty moments.</summary>
    bool IsPenalty(int residual, double[] predicted);

    /// <summary>The matrix that turns misses into residuals, with the weights held at these predictions.</summary>
    Matrix<double> RootAt(double[] predicted);
}

/// <summary>A weight for each moment: its fixed factor, or Pearson's where that is null.</summary>
internal sealed class DiagonalWeights(Moment[] rows, double?[] factors) : IWeights
{
    public double[] Residuals(double[] predicted) => [.. predicted.Select(Residual)];

    public bool IsPenalty(int residual, double[] predicted) => double.IsNaN(predicted[residual]);

    public Matrix<double> RootAt(double[] predicted) =>
        Matrix<double>.Build.DenseOfDiagonalArray([.. predicted.Select(Factor)]);

    private double Residual(double predicted, int row)
    {
        if (double.IsNaN(predicted))
            return IWeights.EmptyResidual;
        if (factors[row] is { } factor)
            return factor * (rows[row].Value!.Value - predicted);
        return Pearson.Residual(rows[row], predicted);
    }

    private double Factor(double predicted, int row) =>
        double.IsNaN(predicted) ? 0 : factors[row] ?? Pearson.Factor(rows[row], predicted);
}

/// <summary>A full matrix of weights, given by its root. One last residual holds all penalties.</summary>
internal sealed class MatrixWeights(Moment[] rows, Matrix<double> root) : IWeights
{
    /// <summary>Eigenvalues below this fraction of the largest are rounding, whatever their sign.</summary>
    private const double RankTolerance = 1e-8;

    /// <summary>The inverse of a covariance.</summary>
    public static MatrixWeights Inverting(Moment[] rows, Matrix<double> covariance)
    {
        var root = SymmetricMatrix.InverseRoot(covariance);
        return root is not null
            ? new(rows, root)
            : throw new InputException(
                "The covariance of the data moments is not positive definite, so it has no inverse to weight with."
            );
    }

    /// <summary>A user's matrix, which may be singular.</summary>
    public static MatrixWeights Given(Moment[] rows, Matrix<double> weights)
    {
        double[] size = [.. weights.Diagonal().Select(entry => entry > 0 ? Math.Sqrt(entry) : 1)];
        var svd = DenseAlgebra.Best.Decompose(weights.MapIndexed((i, j, entry) => entry / size[i] / size[j]));

        // In a symmetric matrix, the two singular vectors of a negative eigenvalue point opposite ways.
        bool IsNegative(int k) => svd.Left.Column(k) * svd.Right.Column(k) < 0.5;
        if (Enumerable.Range(0, svd.Rank(RankTolerance)).Any(IsNegative))
        {
            throw new InputException(
                "The matrix of weights is not positive semi-definite: some misses would lower the criterion."
            );
        }
        return new(rows, svd.Right.Transpose().MapIndexed((k, j, entry) => Math.Sqrt(svd.Values[k]) * entry * size[j]));
    }

    public double[] Residuals(double[] predicted)
    {
        double Miss(int i) => double.IsNaN(predicted[i]) ? 0 : rows[i].Value!.Value - predicted[i];
        double penalty = IWeights.EmptyResidual * Math.Sqrt(predicted.Count(double.IsNaN));
        return [.. root * Vector<double>.Build.Dense(rows.Length, Miss), penalty];
    }

    public bool IsPenalty(int residual, double[] predicted) => residual == root.RowCount && predicted.Any(double.IsNaN);

    public Matrix<double> RootAt(double[] predicted) =>
        root.MapIndexed((_, j, entry) => double.IsNaN(predicted[j]) ? 0 : entry);
}
