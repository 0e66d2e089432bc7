namespace Emax.Tests.Cli;

/// <summary>The processors and the memory that a shared machine allows.</summary>
[Platform("Linux")]
[NonParallelizable]
public class MachineLimitTests
{
    [TestCase("OMP_PROC_BIND=true")]
    [TestCase("OMP_PLACES=threads")]
    [TestCase("GOMP_CPU_AFFINITY=0")]
    public void No_thread_of_a_local_worker_is_bound_and_none_outlives_a_signal(string binding)
    {
        Assume.That(Environment.ProcessorCount, Is.GreaterThan(1));
        using var scratch = new Scratch();
        scratch.Emax($"batch plan experiment {LongWork.WriteSweep(scratch, side: 2)} {LongWork.Careers} --out ~/many");
        using var submit = Running.Emax(scratch, "batch submit many --local --workers 1", binding);
        string log = scratch["many/batch/submissions/1/worker-0.log"];
        submit.Await(() =>
            File.Exists(log) && File.ReadAllText(log).Contains("task 0 starts", StringComparison.Ordinal)
        );

        string worker = ThreadsOf($"{submit.Id}").Select(ChildrenOf).Single(children => children.Length > 0);
        var threads = ThreadsOf($"{submit.Id}").Concat(ThreadsOf(worker));
        Assert.That(threads.Select(ProcessorsOf), Is.All.EqualTo(ProcessorsOf("/proc/self")));

        submit.Stop("TERM");
        Assert.That(() => CommandLineOf(worker), Is.Empty.After(2000, 20));
    }

    [TestCase("garcia-perez-rendon-2020")]
    [TestCase("rendon-2007 --set solver.wealth_points=1000 --set solver.wage_points=100")]
    public void On_a_login_node_only_the_runs_threads_count(string model)
    {
        const string ThreeGigabytes = "DOTNET_GCHeapHardLimit=0xB2D05E00";
        using var scratch = new Scratch();
        Exit Emax(string line) =>
            scratch.Run(
                "env",
                ["DOTNET_PROCESSOR_COUNT=2000", ThreeGigabytes, "dotnet", Scratch.Program, .. line.Split(' ')]
            );

        var onAll = Emax($"batch plan experiment {model} --out many");
        Assert.That(onAll.Status, Is.EqualTo(2));
        Assert.That(onAll.Error, Does.Contain("on 2000 threads").And.Contain("Lower --threads"));
        var onOne = Emax($"batch plan experiment {model} --out many --threads 1");
        Assert.That(onOne.Status, Is.Zero, onOne.Error);
    }

    [Test]
    public void A_limit_on_the_address_space_refuses_at_once_what_cannot_fit()
    {
        using var scratch = new Scratch();
        Exit Solve(int points) =>
            scratch.Run(
                "sh",
                "-c",
                $"ulimit -v 4000000; exec dotnet \"$0\" solve one-type --set solver.wealth_points={points} --threads 1",
                Scratch.Program
            );

        var large = Solve(100_000);
        Assert.That(large.Status, Is.EqualTo(2), large.Error);
        Assert.That(large.Error, Does.Contain("4.1 GB on the address space (ulimit -v) leaves 2.0 GB"));
        var small = Solve(31);
        Assert.That(small.Status, Is.Zero, small.Error);
    }

    private static string[] ThreadsOf(string process) => Directory.GetDirectories($"/proc/{process}/task");

    private static string ChildrenOf(string thread) => TextOrNothing($"{thread}/children").Trim();

    private static string CommandLineOf(string process) => TextOrNothing($"/proc/{process}/cmdline");

    /// <summary>A thread that has just ended counts as unbound.</summary>
    private static string ProcessorsOf(string thread)
    {
        static bool IsAffinity(string line) => line.StartsWith("Cpus_allowed_list", StringComparison.Ordinal);
        return TextOrNothing($"{thread}/status").Split('\n').FirstOrDefault(IsAffinity)
            ?? File.ReadLines("/proc/self/status").First(IsAffinity);
    }

    private static string TextOrNothing(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (IOException)
        {
            return "";
        }
    }
}
