using BenchmarkDotNet.Attributes;
using Emax.Data;

namespace Emax.Benchmarks;

/// <summary>Whole tasks on two threads, against one criterion evaluation of the textbook baseline.</summary>
public class JobSearchTasks
{
    private readonly ModelFile file = ModelFile.Load(Work.Example);

    [Benchmark(Baseline = true)]
    public void TextbookEvaluation() => Work.TextbookEvaluation();

    [Benchmark]
    public Estimate EstimateAll35OfBlack() => EstimateAll("black");

    [Benchmark]
    public Estimate EstimateAll35OfWhite() => EstimateAll("white");

    /// <summary>
    /// The replication without its estimation: fit, decomposition, experiments, policy tables and the report, from a cold
    /// start.
    /// </summary>
    [Benchmark]
    public void ExperimentsAndReport()
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, ExampleWithoutEstimation());
        Command.Run("run", path, "--threads", "2");
        File.Delete(path);
    }

    [Benchmark]
    public void Replication() => Command.Run("run", Work.Example, "--threads", "2");

    [Benchmark]
    public void MainJob() => Command.Run("run", "nlsy79-men", "--threads", "2");

    /// <summary>The copy is written elsewhere, so it must name the bundled files that lie beside the example.</summary>
    private static string ExampleWithoutEstimation()
    {
        string[] bundled = ["data.file=example:nlsy-moments.csv", "published.file=example:rendon-2007-published.csv"];
        var example = ModelFile.Load(Work.Example, bundled).Root;
        example.Entries.Remove("estimation");
        return TomlWriter.Document(example);
    }

    private Estimate EstimateAll(string group) =>
        Estimator.Estimate(file.Model, file.ReadData(), new() { Groups = [group] }, Work.TwoThreads);
}
