using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;

namespace Emax.Native;

/// <summary>Dense linear algebra on the system's OpenBLAS, held to one thread so that results never depend on the thread count.</summary>
internal sealed unsafe class OpenBlas : IDenseAlgebra
{
    private const int ColumnMajor = 102,
        Plain = 111,
        Transposed = 112,
        Pthreads = 1;

    private readonly delegate* unmanaged<
        int,
        int,
        int,
        int,
        int,
        int,
        double,
        double*,
        int,
        double*,
        int,
        double,
        double*,
        int,
        void> gemm;
    private readonly delegate* unmanaged<byte*, int*, double*, int*, int*, nuint, void> potrf;
    private readonly delegate* unmanaged<
        byte*,
        int*,
        int*,
        double*,
        int*,
        double*,
        double*,
        int*,
        double*,
        int*,
        double*,
        int*,
        int*,
        int*,
        nuint,
        void> gesdd;

    private OpenBlas(nint library)
    {
        nint Find(string name) => NativeLibrary.GetExport(library, name);
        ((delegate* unmanaged<int, void>)Find("openblas_set_num_threads"))(1);
        Name = string.Join(
            ' ',
            Marshal.PtrToStringUTF8(((delegate* unmanaged<nint>)Find("openblas_get_config"))())!.Split(' ').Take(2)
        );
        gemm = (delegate* unmanaged<
            int,
            int,
            int,
            int,
            int,
            int,
            double,
            double*,
            int,
            double*,
            int,
            double,
            double*,
            int,
            void>)Find("cblas_dgemm");
        potrf = (delegate* unmanaged<byte*, int*, double*, int*, int*, nuint, void>)Find("dpotrf_");
        gesdd = (delegate* unmanaged<
            byte*,
            int*,
            int*,
            double*,
            int*,
            double*,
            double*,
            int*,
            double*,
            int*,
            double*,
            int*,
            int*,
            int*,
            nuint,
            void>)Find("dgesdd_");
    }

    public string Name { get; }

    /// <summary>
    /// Null unless the pthread build is installed. The serial build gives wrong numbers when called from several threads,
    /// and the OpenMP build shares its thread count with the kernel.
    /// </summary>
    public static IDenseAlgebra? TryLoad() =>
        NativeLibrary.TryLoad("libopenblas.so.0", out nint library)
        && NativeLibrary.TryGetExport(library, "dgesdd_", out _)
        && NativeLibrary.TryGetExport(library, "openblas_get_parallel", out nint parallel)
        && ((delegate* unmanaged<int>)parallel)() == Pthreads
            ? new OpenBlas(library)
            : null;

    public Matrix<double> Multiply(Matrix<double> left, Matrix<double> right, bool transposeRight = false)
    {
        int rows = left.RowCount,
            inner = left.ColumnCount,
            columns = transposeRight ? right.RowCount : right.ColumnCount;
        ArgumentOutOfRangeException.ThrowIfNotEqual(transposeRight ? right.ColumnCount : right.RowCount, inner);
        var product = new double[rows * columns];
        if (product.Length > 0 && inner > 0)
        {
            fixed (
                double* a = Entries(left),
                    b = Entries(right),
                    c = product
            )
                gemm(
                    ColumnMajor,
                    Plain,
                    transposeRight ? Transposed : Plain,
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
        int size = symmetric.RowCount,
            info;
        double[] factor = symmetric.ToColumnMajorArray();
        byte lower = (byte)'L';
        fixed (double* a = factor)
            potrf(&lower, &size, a, &size, &info, 1);
        return info == 0 ? Matrix<double>.Build.Dense(size, size, factor).LowerTriangle() : null;
    }

    public Svd Decompose(Matrix<double> matrix)
    {
        int rows = matrix.RowCount,
            columns = matrix.ColumnCount,
            least = Math.Min(rows, columns),
            info;
        int length = 4 * least * least + 7 * least + 64 * (rows + columns);
        double[] values = new double[least],
            left = new double[rows * least],
            right = new double[least * columns];
        byte thin = (byte)'S';
        fixed (
            double* a = matrix.ToColumnMajorArray(),
                s = values,
                u = left,
                vt = right,
                work = new double[length]
        )
        fixed (int* integers = new int[8 * least])
            gesdd(&thin, &rows, &columns, a, &rows, s, u, &rows, vt, &least, work, &length, integers, &info, 1);
        return info == 0
            ? new(
                Matrix<double>.Build.Dense(rows, least, left),
                values,
                Matrix<double>.Build.Dense(least, columns, right).Transpose()
            )
            : throw new SolveException($"The singular value decomposition failed (LAPACK code {info}).");
    }

    private static double[] Entries(Matrix<double> matrix) =>
        matrix.AsColumnMajorArray() ?? matrix.ToColumnMajorArray();
}
