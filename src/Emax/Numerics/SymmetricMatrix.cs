using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Covariances and weights.</summary>
internal static class SymmetricMatrix
{
    /// <summary>The matrix R for which R'R is the inverse; null unless the covariance is positive definite.</summary>
    public static Matrix<double>? InverseRoot(Matrix<double> covariance)
    {
        // Correlations are factored, since moments come in very different units.
        double[] scale = [.. covariance.Diagonal().Select(variance => 1 / Math.Sqrt(variance))];
        var factor = DenseAlgebra.Best.Cholesky(covariance.MapIndexed((i, j, entry) => entry * scale[i] * scale[j]));
        return factor?.Inverse().MapIndexed((_, j, entry) => entry * scale[j]);
    }

    /// <summary>A matrix that a user gave, if it can be a covariance.</summary>
    public static Matrix<double> Checked<TName>(IReadOnlyList<TName> names, double[,] values)
    {
        if (values.GetLength(0) != names.Count || values.GetLength(1) != names.Count)
            throw new InputException(
                $"The matrix is {values.GetLength(0)} by {values.GetLength(1)}, but has {names.Count} names."
            );
        for (int i = 0; i < names.Count; i++)
        {
            if (!Domain.NonNegative.Contains(values[i, i]))
                Domain.NonNegative.Require($"The diagonal entry of {names[i]}", values[i, i]);
            for (int j = 0; j < i; j++)
                CheckPair(names, values, i, j);
        }
        return Matrix<double>.Build.Dense(names.Count, names.Count, (i, j) => (values[i, j] + values[j, i]) / 2);
    }

    private static void CheckPair<TName>(IReadOnlyList<TName> names, double[,] values, int i, int j)
    {
        // Files round their entries, but not by this fraction of the diagonal's.
        const double Rounding = 1e-6;
        double largest = Math.Sqrt(values[i, i] * values[j, j]);
        if (!(Math.Abs(values[i, j] - values[j, i]) <= Rounding * largest))
        {
            throw new InputException(
                $"The matrix is not symmetric: {names[i]} with {names[j]} is {Text.Number(values[i, j])} one way "
                    + $"and {Text.Number(values[j, i])} the other."
            );
        }
        if (Math.Abs(values[i, j]) > largest * (1 + Rounding))
        {
            throw new InputException(
                $"The matrix is not positive semi-definite: the entry of {names[i]} with {names[j]} "
                    + "is too large for their diagonal entries."
            );
        }
    }
}
