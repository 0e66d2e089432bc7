using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The three dense operations that estimation spends its time in.</summary>
internal interface IDenseAlgebra
{
    string Name { get; }

    Matrix<double> Multiply(Matrix<double> left, Matrix<double> right, bool transposeRight = false);

    /// <summary>The lower factor, or null if the matrix is not positive definite.</summary>
    Matrix<double>? Cholesky(Matrix<double> symmetric);

    Svd Decompose(Matrix<double> matrix);
}

/// <summary>A thin singular value decomposition, Left × diag(Values) × Right', largest value first.</summary>
internal sealed record Svd(Matrix<double> Left, double[] Values, Matrix<double> Right)
{
    public int Rank(double relativeTolerance) => Values.Count(value => value > relativeTolerance * Values[0]);
}

/// <summary>Dense algebra on Math.NET, and the choice between it and OpenBLAS.</summary>
internal sealed class DenseAlgebra : IDenseAlgebra
{
    /// <summary>
    /// OpenBLAS where it loads. It is looked up by name because all unsafe code lives in Emax.Native, which refers to
    /// this assembly.
    /// </summary>
    public static IDenseAlgebra Best { get; } =
        Type.GetType("Emax.Native.OpenBlas, Emax.Native")?.GetMethod("TryLoad")?.Invoke(null, null) as IDenseAlgebra
        ?? new DenseAlgebra();

    public string Name => "Math.NET (managed)";

    public Matrix<double> Multiply(Matrix<double> left, Matrix<double> right, bool transposeRight = false) =>
        transposeRight ? left.TransposeAndMultiply(right) : left * right;

    public Matrix<double>? Cholesky(Matrix<double> symmetric)
    {
        try
        {
            return symmetric.Cholesky().Factor;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    public Svd Decompose(Matrix<double> matrix)
    {
        var svd = matrix.Svd();
        int least = svd.S.Count;
        return new(
            svd.U.SubMatrix(0, matrix.RowCount, 0, least),
            [.. svd.S],
            svd.VT.SubMatrix(0, least, 0, matrix.ColumnCount).Transpose()
        );
    }
}
