using BenchmarkDotNet.Attributes;
using Emax.Workflow;

namespace Emax.Benchmarks;

/// <summary>Two Monte Carlo samples of about twenty seconds each, on one local worker and on two. A fixed number of iterations makes them equally long.</summary>
public class BatchWorkers
{
    private readonly string folder = Directory.CreateTempSubdirectory("emax-bench-").FullName;

    [GlobalSetup]
    public void Plan() =>
        Work.InProcess(
            "batch",
            "plan",
            "montecarlo",
            "rendon-2007",
            "--group",
            Work.Group,
            "--people",
            "2000",
            "--free",
            "*",
            "--set",
            "solver.wealth_points=401",
            "--set",
            "estimation.max_iterations=14",
            "--set",
            "estimation.tolerance=0",
            "--tasks",
            "2",
            "--out",
            folder
        );

    [GlobalCleanup]
    public void Delete() => Directory.Delete(folder, recursive: true);

    [Benchmark(Baseline = true)]
    public void OneWorker() => Submit(1);

    [Benchmark]
    public void TwoWorkers() => Submit(2);

    private void Submit(int workers)
    {
        Work.Command("batch", "submit", folder, "--local", "--workers", $"{workers}");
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
            Directory.CreateDirectory(Path.GetDirectoryName(batch.PathOf(task, "result"))!);
            File.WriteAllText(batch.PathOf(task, "result"), batch.Sealed(task, result));
        }
    }

    [GlobalCleanup]
    public void Delete() => Directory.Delete(folder, recursive: true);

    [Benchmark]
    public void PlanAndGather()
    {
        Plan();
        Work.InProcess("batch", "submit", folder, "--local");
    }

    private void Plan() =>
        Work.InProcess("batch", "plan", "montecarlo", "one-type", "--tasks", $"{Tasks}", "--out", folder);
}
