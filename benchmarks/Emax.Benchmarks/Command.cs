using System.Diagnostics;
using Emax.Cli;

namespace Emax.Benchmarks;

/// <summary>Runs the <c>emax</c> command. A failure is an exception.</summary>
internal static class Command
{
    private static readonly TimeSpan MemorySamplingInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>Precompiled, as users have it. <c>./build.sh benchmark</c> builds it first.</summary>
    public static string ThisBuild => Path.GetFullPath("artifacts/bin/emax");

    /// <summary>The arguments that set each <c>PATH=VALUE</c>.</summary>
    public static string[] Set(params string[] settings) =>
        [.. settings.SelectMany(setting => new[] { "--set", setting })];

    /// <summary>Runs it as a user does, in a process of its own, and prints its peak resident memory.</summary>
    public static void Run(params string[] arguments) => Launch(ThisBuild, arguments);

    /// <summary>The same through the <c>artifacts/bin/emax</c> of some build.</summary>
    public static void Launch(string launcher, params string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory("emax-bench-");
        using var process = Start(launcher, arguments, folder.FullName);

        // Both streams are read, or a full pipe would stall the process.
        var error = process.StandardError.ReadToEndAsync();
        _ = process.StandardOutput.ReadToEndAsync();
        long peakBytes = WaitAndMeasureMemory(process);
        folder.Delete(recursive: true);

        if (process.ExitCode != 0)
            throw new InvalidOperationException(error.Result);
        Console.WriteLine($"// peak memory of emax {arguments[0]}: {peakBytes / 1e6:F0} MB");
    }

    /// <summary>Runs it without the cost of starting a process.</summary>
    public static void RunInProcess(params string[] arguments)
    {
        var call = new Invocation(
            arguments,
            TextWriter.Null,
            Console.Error,
            OutIsTerminal: false,
            ErrorIsTerminal: false,
            CancellationToken.None
        );
        if (Cli.CommandLine.Run(call) != 0)
            throw new InvalidOperationException($"emax {string.Join(' ', arguments)} failed.");
    }

    private static Process Start(string program, string[] arguments, string folder)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        return Process.Start(start)!;
    }

    /// <summary>The peak can be read only while the process lives.</summary>
    private static long WaitAndMeasureMemory(Process process)
    {
        long peak = 0;
        while (!process.WaitForExit(MemorySamplingInterval))
        {
            peak = Math.Max(peak, PeakMemoryOf(process));
            process.Refresh();
        }
        return peak;
    }

    /// <summary>0 if the process has just ended.</summary>
    private static long PeakMemoryOf(Process process)
    {
        try
        {
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
