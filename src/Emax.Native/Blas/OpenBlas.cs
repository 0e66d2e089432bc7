using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using static Emax.Native.OpenBlasLibrary;

namespace Emax.Native;

/// <summary>
/// Dense linear algebra on the system's OpenBLAS, held to one thread so that results never depend on the thread count.
/// </summary>
internal sealed unsafe class OpenBlas : IDenseAlgebra
{
    private OpenBlas()
    {
        openblas_set_num_threads(1);
        // The configuration starts with the library's name and version.
        string configuration = Marshal.PtrToStringUTF8(openblas_get_config())!;
        string version = string.Join(' ', configuration.Split(' ').Take(2));
        Name = $"{version} ({Marshal.PtrToStringUTF8(openblas_get_corename())})";
    }

    public string Name { get; }

    /// <summary>
    /// Null unless the pthread build is installed. The serial build gives wrong numbers when called from several
    /// threads, and the OpenMP build shares its thread count with the kernel.
    /// </summary>
    public static IDenseAlgebra? TryLoad() => SystemLibrary.OpenBlas.IsInstalled ? new OpenBlas() : null;

    public Matrix<double> Multiply(Matrix<double> left, Matrix<double> right, bool transposeRight = false)
    {
        int rows = left.RowCount;
        int inner = left.ColumnCount;
        int columns = transposeRight ? right.RowCount : right.ColumnCount;
        ArgumentOutOfRangeException.ThrowIfNotEqual(transposeRight ? right.ColumnCount : right.RowCount, inner);
        var product = new double[rows * columns];
        if (product.Length > 0 && inner > 0)
        {
            int rightForm = transposeRight ? Transposed : Plain;
            fixed (double* a = Entries(left))
            fixed (double* b = Entries(right))
            fixed (double* c = product)
                cblas_dgemm(
                    ColumnMajor,
                    Plain,
                    rightForm,
                    rows,
                    columns,
                    inner,
                    1,
                    a,
                    rows,
                    b,
                    right.RowCount,
                    0,
                    c,
                    rows
                );
        }
        return Matrix<double>.Build.Dense(rows, columns, product);
    }

    public Matrix<double>? Cholesky(Matrix<double> symmetric)
    {
        int size = symmetric.RowCount;
        double[] factor = symmetric.ToColumnMajorArray();
        byte lower = (byte)'L';
        int info;
        fixed (double* a = factor)
            dpotrf_(&lower, &size, a, &size, &info, uploLength: 1);
        return info == 0 ? Matrix<double>.Build.Dense(size, size, factor).LowerTriangle() : null;
    }

    public Svd Decompose(Matrix<double> matrix)
    {
        int rows = matrix.RowCount;
        int columns = matrix.ColumnCount;
        int least = Math.Min(rows, columns);
        var values = new double[least];
        var left = new double[rows * least];
        var rightTransposed = new double[least * columns];
        // LAPACK's minimum for a thin decomposition, and room for it to work in blocks.
        int workLength = 4 * least * least + 7 * least + 64 * (rows + columns);
        byte thin = (byte)'S';
        int info;
        fixed (double* a = matrix.ToColumnMajorArray())
        fixed (double* s = values)
        fixed (double* u = left)
        fixed (double* vt = rightTransposed)
        fixed (double* work = new double[workLength])
        fixed (int* iwork = new int[8 * least])
            dgesdd_(&thin, &rows, &columns, a, &rows, s, u, &rows, vt, &least, work, &workLength, iwork, &info, 1);
        if (info != 0)
            throw new SolveException($"The singular value decomposition failed (LAPACK code {info}).");
        var right = Matrix<double>.Build.Dense(least, columns, rightTransposed).Transpose();
        return new(Matrix<double>.Build.Dense(rows, least, left), values, right);
    }

    private static double[] Entries(Matrix<double> matrix) =>
        matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray();
}
