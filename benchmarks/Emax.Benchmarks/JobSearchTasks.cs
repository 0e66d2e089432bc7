using BenchmarkDotNet.Attributes;
using Emax.Data;

namespace Emax.Benchmarks;

/// <summary>Whole tasks on two threads, against one criterion evaluation of the textbook baseline.</summary>
public class JobSearchTasks
{
    private readonly ModelFile file = ModelFile.Load("rendon-2007");

    [Benchmark(Baseline = true)]
    public void TextbookEvaluation() => Work.TextbookEvaluation();

    [Benchmark]
    public Estimate EstimateAll35OfBlack() => EstimateAll("black");

    [Benchmark]
    public Estimate EstimateAll35OfWhite() => EstimateAll("white");

    /// <summary>The main job without its estimation: fit, decomposition, experiments, policy tables and the report, from a cold start.</summary>
    [Benchmark]
    public void ExperimentsAndReport()
    {
        var example = ModelFile
            .Load(
                "rendon-2007",
                ["data.file=example:nlsy-moments.csv", "published.file=example:rendon-2007-published.csv"]
            )
            .Root;
        example.Entries.Remove("estimation");
        string path = Path.GetTempFileName();
        File.WriteAllText(path, TomlWriter.Document(example));
        Work.Command("run", path, "--threads", "2");
        File.Delete(path);
    }

    [Benchmark]
    public void MainJob() => Work.Command("run", "rendon-2007", "--threads", "2");

    private Estimate EstimateAll(string group) =>
        Estimator.Estimate(file.Model, file.ReadData(), new() { Groups = [group] }, Work.TwoThreads);
}
