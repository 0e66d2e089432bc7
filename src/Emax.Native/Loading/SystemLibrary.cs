using System.Reflection;
using System.Runtime.InteropServices;

namespace Emax.Native;

/// <summary>A library that the system may have, under the name and in the place that each system gives it.</summary>
internal sealed class SystemLibrary
{
    // Imports name a library as Debian does, and are led to whichever file was found.
    public const string OpenBlasImport = "libopenblas.so.0";
    public const string ReadStatImport = "libreadstat.so.1";

    private static readonly Assembly Importer = typeof(SystemLibrary).Assembly;

    /// <summary>Homebrew on Apple's processors and on Intel's, and MacPorts. The loader may not look there.</summary>
    private static readonly string[] MacPrefixes = ["/opt/homebrew", "/usr/local", "/opt/local"];

    private readonly Lazy<nint> handle;

    static SystemLibrary() => NativeLibrary.SetDllImportResolver(Importer, Resolve);

    private SystemLibrary(string[] names, string installHint, Func<nint, bool> isUsable)
    {
        Names = names;
        InstallHint = installHint;
        handle = new(() => FirstThatLoads(isUsable));
    }

    public static SystemLibrary OpenBlas { get; } = OpenBlasOn(ThisSystem);

    public static SystemLibrary ReadStat { get; } = ReadStatOn(ThisSystem);

    /// <summary>The files that are tried, in order.</summary>
    public IReadOnlyList<string> Names { get; }

    public string InstallHint { get; }

    public bool IsInstalled => handle.Value != 0;

    private static OSPlatform ThisSystem
    {
        get
        {
            if (OperatingSystem.IsWindows())
                return OSPlatform.Windows;
            return OperatingSystem.IsMacOS() ? OSPlatform.OSX : OSPlatform.Linux;
        }
    }

    public static SystemLibrary OpenBlasOn(OSPlatform system)
    {
        Func<nint, bool> isUsable = OpenBlasLibrary.IsPthreadBuildWithLapack;
        if (system == OSPlatform.Windows)
            return new(["libopenblas.dll", "openblas.dll"], "put libopenblas.dll on the PATH", isUsable);
        if (system == OSPlatform.OSX)
            return new(OnMac("libopenblas.0.dylib"), "sudo port install OpenBLAS", isUsable);

        // On RHEL the plain name is the serial build, and the "p" is for pthreads.
        const string Hint =
            "on Debian or Ubuntu: apt-get install libopenblas0-pthread; on RHEL: dnf install openblas-threads";
        return new(["libopenblasp.so.0", OpenBlasImport], Hint, isUsable);
    }

    public static SystemLibrary ReadStatOn(OSPlatform system)
    {
        static bool IsUsable(nint library) => NativeLibrary.TryGetExport(library, "readstat_parse_dta", out _);
        if (system == OSPlatform.Windows)
            return new(["readstat.dll", "libreadstat-1.dll"], "put readstat.dll on the PATH", IsUsable);
        if (system == OSPlatform.OSX)
            return new(OnMac("libreadstat.1.dylib"), "brew install readstat", IsUsable);
        const string Hint =
            "on Debian or Ubuntu: apt-get install libreadstat1; elsewhere, put libreadstat.so.1 on LD_LIBRARY_PATH";
        return new([ReadStatImport], Hint, IsUsable);
    }

    private static string[] OnMac(string file) => [file, .. MacPrefixes.Select(prefix => $"{prefix}/lib/{file}")];

    /// <summary>Zero leaves the search to .NET.</summary>
    private static nint Resolve(string name, Assembly importer, DllImportSearchPath? searchPath) =>
        name switch
        {
            OpenBlasImport => OpenBlas.handle.Value,
            ReadStatImport => ReadStat.handle.Value,
            _ => 0,
        };

    private nint FirstThatLoads(Func<nint, bool> isUsable)
    {
        ThreadSettings.Apply();
        foreach (string name in Names)
        {
            if (NativeLibrary.TryLoad(name, Importer, null, out nint library) && isUsable(library))
                return library;
        }
        return 0;
    }
}
