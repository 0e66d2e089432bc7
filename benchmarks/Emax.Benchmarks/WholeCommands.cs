using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace Emax.Benchmarks;

/// <summary>
/// Whole commands as processes on two threads: this checkout's <c>artifacts/bin/emax</c> against that of an earlier
/// build. Each run also prints its peak memory.
/// </summary>
[CategoriesColumn]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class WholeCommands
{
    internal const string WhyLeftOut =
        $"{nameof(WholeCommands)} is left out. "
        + $"It needs {EarlierVariable}, the path of an earlier build's artifacts/bin/emax.";

    private const string EarlierVariable = "EMAX_EARLIER_BUILD";
    private const int RunsOfShortCommand = 21;

    private const string OneType = "solve one-type";
    private const string Couples = "solve couples";
    private const string Education = "solve education";
    private const string Replication = "run rendon-2007";

    private string oldFiles = "";

    internal static bool CanRun => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(EarlierVariable));

    private static string EarlierBuild => Path.GetFullPath(Environment.GetEnvironmentVariable(EarlierVariable)!);

    /// <summary>These examples have changed, so both builds are given the earlier one's files.</summary>
    [GlobalSetup]
    public void WriteOldFiles()
    {
        if (!File.Exists(EarlierBuild))
            throw new FileNotFoundException($"{EarlierVariable} names {EarlierBuild}, but there is no such file.");
        oldFiles = Directory.CreateTempSubdirectory("emax-bench-").FullName;
        foreach (string example in new[] { EducationKernel.Example, Work.Example })
            Command.Launch(EarlierBuild, "init", example, "--out", oldFiles);
    }

    [GlobalCleanup]
    public void DeleteOldFiles() => Directory.Delete(oldFiles, recursive: true);

    [Benchmark(Baseline = true), BenchmarkCategory(OneType), IterationCount(RunsOfShortCommand)]
    public void OneTypeEarlier() => SolveOneType(EarlierBuild);

    [Benchmark, BenchmarkCategory(OneType), IterationCount(RunsOfShortCommand)]
    public void OneTypeNow() => SolveOneType(Command.ThisBuild);

    [Benchmark(Baseline = true), BenchmarkCategory(Couples)]
    public void CouplesEarlier() => SolveCouples(EarlierBuild);

    [Benchmark, BenchmarkCategory(Couples)]
    public void CouplesNow() => SolveCouples(Command.ThisBuild);

    [Benchmark(Baseline = true), BenchmarkCategory(Education)]
    public void EducationEarlier() => SolveEducationCell(EarlierBuild);

    [Benchmark, BenchmarkCategory(Education)]
    public void EducationNow() => SolveEducationCell(Command.ThisBuild);

    [Benchmark(Baseline = true), BenchmarkCategory(Replication)]
    public void ReplicationEarlier() => Replicate(EarlierBuild);

    [Benchmark, BenchmarkCategory(Replication)]
    public void ReplicationNow() => Replicate(Command.ThisBuild);

    private static void OnTwoThreads(string build, params string[] arguments) =>
        Command.Launch(build, [.. arguments, "--threads", "2"]);

    private static void SolveOneType(string build) => OnTwoThreads(build, "solve", "one-type");

    private static void SolveCouples(string build) => OnTwoThreads(build, "solve", "garcia-perez-rendon-2020");

    private void SolveEducationCell(string build) =>
        OnTwoThreads(build, "solve", OldFile(EducationKernel.Example), "--group", EducationKernel.Cell);

    private void Replicate(string build) => OnTwoThreads(build, "run", OldFile(Work.Example));

    private string OldFile(string example) => Path.Combine(oldFiles, $"{example}.toml");
}
