using BenchmarkDotNet.Attributes;
using Emax.Data;

namespace Emax.Benchmarks;

/// <summary>The matching model's whole task on two threads, against one criterion evaluation of the job-search textbook baseline.</summary>
public class MatchingTasks
{
    [Benchmark(Baseline = true)]
    public void TextbookEvaluation() => Work.TextbookEvaluation();

    /// <summary>Reading the file calibrates its 20 groups.</summary>
    [Benchmark]
    public Decomposition[] CalibrateAndDecompose()
    {
        var file = ModelFile.Load("cordoba-isojarvi-li");
        return
        [
            .. file.Decompositions.Select(pair =>
                Decomposition.Of(file.Model, pair.From, pair.To, run: Work.TwoThreads)
            ),
        ];
    }

    /// <summary>The same in a process of its own, with robustness checks, experiments and the report; it shows the memory.</summary>
    [Benchmark]
    public void WholeRun() => Work.Command("run", "cordoba-isojarvi-li", "--threads", "2");
}
