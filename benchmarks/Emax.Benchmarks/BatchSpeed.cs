using BenchmarkDotNet.Attributes;
using Emax.Workflow;

namespace Emax.Benchmarks;

/// <summary>
/// Two Monte Carlo samples of about twenty seconds each, on one local worker and on two. A fixed number of iterations
/// makes them equally long.
/// </summary>
public class BatchWorkers
{
    private readonly string folder = Directory.CreateTempSubdirectory("emax-bench-").FullName;

    [GlobalSetup]
    public void Plan()
    {
        string[] study = ["montecarlo", Work.Example, "--group", Work.Group, "--people", "2000", "--free", "*"];
        string[] settings = Command.Set(
            "solver.wealth_points=401",
            "estimation.max_iterations=14",
            "estimation.tolerance=0"
        );
        Command.RunInProcess(["batch", "plan", .. study, .. settings, "--tasks", "2", "--out", folder]);
    }

    [GlobalCleanup]
    public void Delete() => Directory.Delete(folder, recursive: true);

    [Benchmark(Baseline = true)]
    public void OneWorker() => Submit(workers: 1);

    [Benchmark]
    public void TwoWorkers() => Submit(workers: 2);

    private void Submit(int workers)
    {
        Command.Run("batch", "submit", folder, "--local", "--workers", $"{workers}");

        // Or the next run would find every task done.
        Directory.Delete(Path.Combine(folder, "batch", "tasks"), recursive: true);
    }
}

/// <summary>Planning, looking for missing tasks, and gathering. The results are copies of one real task's.</summary>
public class BatchBookkeeping
{
    private string folder = "";

    [Params(1_000, 10_000, 100_000)]
    public int Tasks { get; set; }

    [GlobalSetup]
    public void Finish()
    {
        folder = Directory.CreateTempSubdirectory("emax-bench-").FullName;
        Plan();
        var batch = BatchFolder.Open(folder);
        var request = new Request("one-type") { OutputFolder = folder };
        Commands.WorkOnBatch(request, new BatchJob(BatchKind.Montecarlo) { Tasks = Tasks }, [0]);
        string result = batch.Result(0)!;
        for (int task = 1; task < Tasks; task++)
        {
            string path = batch.PathOf(task, "result");
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, batch.Sealed(task, result));
        }
    }

    [GlobalCleanup]
    public void Delete() => Directory.Delete(folder, recursive: true);

    [Benchmark]
    public void PlanAndGather()
    {
        Plan();
        Command.RunInProcess("batch", "submit", folder, "--local");
    }

    private void Plan() =>
        Command.RunInProcess("batch", "plan", "montecarlo", "one-type", "--tasks", $"{Tasks}", "--out", folder);
}
