using System.Runtime.InteropServices;

namespace Emax.Native;

/// <summary>The C library, with the instruction set that it is to use.</summary>
internal sealed class Kernel
{
    private static readonly string[] IsaNames = ["baseline", "avx2", "avx512"];
    private static readonly Lazy<string?> LoadFailure = new(FindLoadFailure);

    private Kernel(emax_isa isa) => Isa = isa;

    /// <summary>Why the library cannot be used, or null if it can.</summary>
    public static string? Unavailable => LoadFailure.Value;

    /// <summary>The instruction sets that this processor can run, narrowest first.</summary>
    public static IReadOnlyList<string> InstructionSets =>
        Unavailable is null ? IsaNames[..((int)Bindings.emax_best_isa() + 1)] : [];

    public emax_isa Isa { get; }

    public string InstructionSet => IsaNames[(int)Isa];

    /// <summary>The kernel on the named instruction set; by default that of EMAX_ISA, or else the widest.</summary>
    public static Kernel Load(string? instructionSet = null)
    {
        if (Unavailable is { } reason)
            throw new InputException($"The native back end is not available: {reason} Use the managed one.");
        instructionSet ??= Environment.GetEnvironmentVariable("EMAX_ISA");
        if (string.IsNullOrWhiteSpace(instructionSet))
            return new(Bindings.emax_best_isa());
        int isa = InstructionSets.ToList().IndexOf(instructionSet.Trim().ToLowerInvariant());
        if (isa >= 0)
            return new((emax_isa)isa);
        throw new InputException(
            $"EMAX_ISA is '{instructionSet}', but this processor can run only {Text.List(InstructionSets)}."
        );
    }

    /// <summary>
    /// Values that the kernel refuses come from extreme parameters, so a search may go on. Any other failure is a fault
    /// of ours.
    /// </summary>
    public static unsafe void Check(emax_status status)
    {
        if (status == emax_status.EMAX_OK)
            return;
        string? reason = Marshal.PtrToStringUTF8((nint)Bindings.emax_status_text(status));
        string message = $"The kernel refused its input: {reason}.";
        if (status == emax_status.EMAX_BAD_VALUE)
            throw new SolveException(message);
        throw new InvalidOperationException(message);
    }

    /// <summary>The first call loads the library. Null if it loads and has the revision of these bindings.</summary>
    private static string? FindLoadFailure()
    {
        const int Expected = (int)emax_constant.EMAX_REVISION;
        ThreadSettings.Apply();
        try
        {
            int revision = Bindings.emax_revision();
            if (revision == Expected)
                return null;
            return $"the kernel is revision {revision}, but this version of Emax needs revision {Expected}; "
                + "build or install it again.";
        }
        catch (EntryPointNotFoundException)
        {
            return "the kernel is too old to give its revision; build or install it again.";
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            return ExplainLoaderError(error.Message);
        }
    }

    private static string ExplainLoaderError(string message)
    {
        if (message.Contains("libgomp", StringComparison.Ordinal))
            return "the OpenMP runtime (libgomp.so.1, Debian's libgomp1) is missing.";
        if (message.Contains("libomp", StringComparison.Ordinal))
            return "Clang's OpenMP runtime (libomp) is missing; install it, or build Emax here from its source.";
        if (message.Contains("GLIBC", StringComparison.Ordinal))
            return "the kernel needs a newer C library than this system has; build Emax here from its source.";
        if (HasAnyKernel())
            return $"the kernel was built for another platform than {RuntimeInformation.RuntimeIdentifier}.";
        return "this copy of Emax was built without the kernel.";
    }

    /// <summary>Whether some system's kernel is beside the program, or where NuGet puts it.</summary>
    private static bool HasAnyKernel()
    {
        const string AnyKernel = $"*{Bindings.Library}.*";
        var program = new DirectoryInfo(AppContext.BaseDirectory);
        var runtimes = program.EnumerateDirectories("runtimes");
        var packaged = runtimes.SelectMany(folder => folder.EnumerateFiles(AnyKernel, SearchOption.AllDirectories));
        return program.EnumerateFiles(AnyKernel).Concat(packaged).Any();
    }
}
