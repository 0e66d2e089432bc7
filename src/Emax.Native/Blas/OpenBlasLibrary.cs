using System.Runtime.InteropServices;

namespace Emax.Native;

/// <summary>The functions of OpenBLAS that Emax uses, with the argument names of the BLAS and LAPACK manuals.</summary>
internal static unsafe partial class OpenBlasLibrary
{
    // CBLAS's codes for the layout of a matrix, and for whether to transpose it.
    public const int ColumnMajor = 102;
    public const int Plain = 111;
    public const int Transposed = 112;

    private const string Library = SystemLibrary.OpenBlasImport;
    private const int PthreadBuild = 1;

    public static bool IsPthreadBuildWithLapack(nint library)
    {
        bool hasLapack = NativeLibrary.TryGetExport(library, nameof(dgesdd_), out _);
        bool tellsItsBuild = NativeLibrary.TryGetExport(library, "openblas_get_parallel", out nint getParallel);
        return hasLapack && tellsItsBuild && ((delegate* unmanaged<int>)getParallel)() == PthreadBuild;
    }

    [LibraryImport(Library)]
    public static partial void openblas_set_num_threads(int threads);

    [LibraryImport(Library)]
    public static partial nint openblas_get_config();

    /// <summary>The processor whose kernels it has chosen.</summary>
    [LibraryImport(Library)]
    public static partial nint openblas_get_corename();

    /// <summary>C = alpha × A × B + beta × C, where A is m by k and B is k by n.</summary>
    [LibraryImport(Library)]
    public static partial void cblas_dgemm(
        int layout,
        int transa,
        int transb,
        int m,
        int n,
        int k,
        double alpha,
        double* a,
        int lda,
        double* b,
        int ldb,
        double beta,
        double* c,
        int ldc
    );

    /// <summary>The Cholesky factor, in place. Fortran takes the length of each text as a last argument.</summary>
    [LibraryImport(Library)]
    public static partial void dpotrf_(byte* uplo, int* n, double* a, int* lda, int* info, nuint uploLength);

    /// <summary>The singular value decomposition, by divide and conquer. It overwrites the matrix.</summary>
    [LibraryImport(Library)]
    public static partial void dgesdd_(
        byte* jobz,
        int* m,
        int* n,
        double* a,
        int* lda,
        double* s,
        double* u,
        int* ldu,
        double* vt,
        int* ldvt,
        double* work,
        int* lwork,
        int* iwork,
        int* info,
        nuint jobzLength
    );
}
