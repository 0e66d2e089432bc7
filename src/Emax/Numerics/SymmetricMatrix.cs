using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Checks of the matrices that users give.</summary>
internal static class SymmetricMatrix
{
    public static Matrix<double> Checked<TName>(IReadOnlyList<TName> names, double[,] values)
    {
        if (values.GetLength(0) != names.Count || values.GetLength(1) != names.Count)
            throw new InputException($"The matrix is {values.GetLength(0)} by {values.GetLength(1)}, but has {names.Count} names.");
        for (int i = 0; i < names.Count; i++)
        {
            if (!Domain.NonNegative.Contains(values[i, i]))
                Domain.NonNegative.Require($"The diagonal entry of {names[i]}", values[i, i]);
            for (int j = 0; j < i; j++)
            {
                double size = Math.Sqrt(values[i, i] * values[j, j]);
                if (!(Math.Abs(values[i, j] - values[j, i]) <= 1e-6 * size))
                    throw new InputException($"The matrix is not symmetric: {names[i]} with {names[j]} is {Text.Number(values[i, j])} one way and {Text.Number(values[j, i])} the other.");
                if (Math.Abs(values[i, j]) > size * (1 + 1e-6))
                    throw new InputException($"The matrix is not positive semi-definite: the entry of {names[i]} with {names[j]} is too large for their diagonal entries.");
            }
        }
        return Matrix<double>.Build.Dense(names.Count, names.Count, (i, j) => (values[i, j] + values[j, i]) / 2);
    }
}
