using BenchmarkDotNet.Attributes;
using Emax.Data;

namespace Emax.Benchmarks;

/// <summary>
/// The matching model's whole task on two threads, against one criterion evaluation of the job-search textbook
/// baseline.
/// </summary>
public class MatchingTasks
{
    private const string Example = "cordoba-isojarvi-li";

    [Benchmark(Baseline = true)]
    public void TextbookEvaluation() => Work.TextbookEvaluation();

    /// <summary>Reading the file calibrates its 20 groups.</summary>
    [Benchmark]
    public Decomposition[] CalibrateAndDecompose()
    {
        var file = ModelFile.Load(Example);
        Decomposition Decompose(string from, string to) => Decomposition.Of(file.Model, from, to, run: Work.TwoThreads);
        return [.. file.Decompositions.Select(pair => Decompose(pair.From, pair.To))];
    }

    /// <summary>
    /// The same in a process of its own, with robustness checks, experiments and the report; it shows the memory.
    /// </summary>
    [Benchmark]
    public void WholeRun() => Command.Run("run", Example, "--threads", "2");
}
