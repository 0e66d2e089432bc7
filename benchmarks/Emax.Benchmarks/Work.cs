using System.Diagnostics;
using Emax.Data;
using Emax.Models;
using Emax.Models.JobSearch;
using Emax.Native;

namespace Emax.Benchmarks;

/// <summary>What several benchmarks run.</summary>
internal static class Work
{
    /// <summary>Of the two groups of 2007, the slower for the kernel.</summary>
    public const string Group = "white";

    public static RunOptions TwoThreads { get; } = new() { Threads = 2 };

    public static JobSearchModel Rendon(JobSearchSettings settings, Engine? engine = null) =>
        new(
            ModelFile
                .Load("rendon-2007")
                .Model.Parameters.Select(parameter => KeyValuePair.Create(parameter.Path, parameter.Value)),
            settings,
            engine ?? new(Kernel.Load())
        );

    /// <summary>One criterion evaluation of the job-search baseline: a group's eight types.</summary>
    public static void TextbookEvaluation() =>
        Textbook.JobSearch(Rendon(new() { Method = JobSearchMethod.Grid }), Group);

    public static void Evaluate(Model model, int threads, int times, string group = Group)
    {
        for (int i = 0; i < times; i++)
            model.Solve(new(model.Parameters, group), new() { Threads = threads }).Dispose();
    }

    /// <summary>Runs the command as a user does, and prints its peak resident memory.</summary>
    public static void Command(params string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory("emax-bench-");
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Emax.Cli.dll"), .. arguments])
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        var (error, _, peak) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEndAsync(), 0L);
        for (; !process.WaitForExit(20); process.Refresh())
            peak = Math.Max(peak, PeakOf(process));
        folder.Delete(recursive: true);
        Console.WriteLine(
            process.ExitCode == 0
                ? $"// peak memory of emax {arguments[0]}: {peak / 1e6:F0} MB"
                : throw new InvalidOperationException(error.Result)
        );
    }

    public static void InProcess(params string[] arguments)
    {
        if (Cli.CommandLine.Run(new(arguments, TextWriter.Null, Console.Error, false, false, default)) != 0)
            throw new InvalidOperationException($"emax {string.Join(' ', arguments)} failed.");
    }

    private static long PeakOf(Process process)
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
