using System.Runtime.InteropServices;

namespace Emax.Native;

/// <summary>
/// Sets the environment that OpenMP and OpenBLAS read as they load. It takes the C library, since .NET changes only a
/// copy of its own.
/// </summary>
internal static partial class ThreadSettings
{
    private const string CLibrary = "libc";

    /// <summary>
    /// Under any of these, OpenMP binds every thread that loads or calls it to the first processor. Threads and
    /// processes that are started from there inherit the binding, and so all share that one.
    /// </summary>
    private static readonly string[] BindingVariables =
    [
        "OMP_PROC_BIND",
        "OMP_PLACES",
        "GOMP_CPU_AFFINITY",
        "KMP_AFFINITY",
    ];

    private static readonly Lock Turn = new();
    private static bool isApplied;

    /// <summary>To be called before any native library is loaded.</summary>
    public static void Apply()
    {
        lock (Turn)
        {
            if (isApplied || OperatingSystem.IsWindows())
                return;
            isApplied = true;
            foreach (string variable in BindingVariables)
                _ = unsetenv(variable);

            // OpenBLAS would start a thread for each processor, which the limits of a login node may not allow.
            _ = setenv("OPENBLAS_NUM_THREADS", "1", overwrite: 1);

            // OpenMP's idle threads would otherwise spin for milliseconds, on the processors that .NET's need next.
            if (Environment.GetEnvironmentVariable("OMP_WAIT_POLICY") is null)
                _ = setenv("GOMP_SPINCOUNT", "10000", overwrite: 0);
        }
    }

    [LibraryImport(CLibrary, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int unsetenv(string name);

    [LibraryImport(CLibrary, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, string value, int overwrite);
}
