using Emax.Cli;
using Emax.Workflow;

namespace Emax.Tests.Cli;

public class BatchTests
{
    private const string Small =
        "one-type --set solver.wealth_points=31 --set solver.wage_points=15 --free *.layoff_rate,*.log_wage_mean";
    private const string Awkward = "it's \"$(touch hacked)\" `a b`";
    private const string Scripts = $"{Awkward}/batch/submissions/1";

    [Test]
    public void A_bootstrap_over_local_workers_equals_one_process_and_a_damaged_result_is_run_again()
    {
        using var scratch = WithPanel();
        scratch.Emax($"estimate {Small} --data ~/panel.csv --set estimation.bootstrap=5 --out ~/one");
        scratch.Emax($"batch plan bootstrap {Small} --data ~/panel.csv --tasks 5 --out ~/many");
        var tooEarly = scratch.Try("batch gather ~/many");
        Assert.That(tooEarly.Error, Does.Contain("Only 0 of 5").And.Contain("missing: 0, 1, 2, 3 and 4"));
        scratch.Emax("batch submit ~/many --local --workers 2");
        Assert.That(scratch.Text("many/estimates.csv"), Is.EqualTo(scratch.Text("one/estimates.csv")));

        // One result is cut short, and another is replaced by that of a different task.
        const string Tasks = "many/batch/tasks/0";
        File.Delete(scratch["many/estimates.csv"]);
        scratch.Write($"{Tasks}/3.result", scratch.Text($"{Tasks}/3.result")[..^9]);
        File.Copy(scratch[$"{Tasks}/0.result"], scratch[$"{Tasks}/1.result"], overwrite: true);
        var status = scratch.Emax("batch status ~/many");
        Assert.That(status.Out, Does.Contain("3 of 5 tasks done").And.Contain("missing: 1 and 3"));
        Assert.That(scratch.Try("batch gather ~/many").Status, Is.EqualTo(1));
        Assert.That(scratch["many/estimates.csv"], Does.Not.Exist);

        Assert.That(scratch.Emax("batch submit ~/many --local").Out, Does.StartWith("2 tasks to run"));
        Assert.That(scratch.Text("many/estimates.csv"), Is.EqualTo(scratch.Text("one/estimates.csv")));
    }

    [TestCase($"montecarlo {Small} --people 300", "--samples 3", "--tasks 3", "montecarlo.csv")]
    [TestCase(
        "experiment rendon-2007 --set solver.wealth_points=31 --set solver.wage_points=9",
        "--threads 1",
        "--threads 1",
        "experiments.csv"
    )]
    public void Other_batches_equal_one_process_too(string command, string alone, string planned, string file)
    {
        using var scratch = new Scratch();
        scratch.Emax($"{command} {alone} --out ~/one");
        scratch.Emax($"batch plan {command} {planned} --out ~/many");
        scratch.Emax("batch submit ~/many --local");
        Assert.That(scratch.Text($"many/{file}"), Is.EqualTo(scratch.Text($"one/{file}")));
    }

    [Test]
    public void Independent_starts_find_the_deeper_of_two_valleys()
    {
        var model = Toy.Of(at => [at["x"] * at["x"], 0.1 * at["x"]], new Parameter("x", -1.2) { Scale = 3 });
        var data = Toy.Data(0.1, 1, 0.1);
        var options = new EstimationOptions { Starts = 6, Screening = 12 };
        double[][] ends = IndependentStarts.Replicates(model, data, options).RunAll(new());
        var estimate = IndependentStarts.Gather(model, data, options, ends, new());

        Assert.That(Estimator.Estimate(model, data)["x"].Value, Is.Negative);
        Assert.That(estimate["x"].Value, Is.EqualTo(1).Within(1e-5));
        Assert.That(estimate.Searches[0].StartsAtBest, Is.InRange(1, 5));
    }

    [Test]
    public void A_full_disk_fails_only_the_task_in_hand_and_gathering_names_it()
    {
        using var scratch = WithPanel();
        scratch.Emax($"batch plan multistart {Small} --data ~/panel.csv --tasks 3 --out ~/many");
        Directory.CreateDirectory(scratch["many/batch/tasks/0"]);
        File.CreateSymbolicLink(scratch["many/batch/tasks/0/1.checkpoint"], "/dev/full");
        var exit = scratch.Try("batch submit ~/many --local --workers 1");
        Assert.That(exit.Error, Does.Contain("Only 2 of 3").And.Contain("failed: 1; task 1: "));
        File.Delete(scratch["many/batch/tasks/0/1.checkpoint"]);
        scratch.Emax("batch submit ~/many --local");
        Assert.That(scratch.Rows("many/criterion.csv").Single()["starts"], Is.EqualTo("3"));
    }

    [Test]
    public void Awkward_paths_stay_text_in_the_scripts_and_changed_inputs_are_refused()
    {
        using var scratch = WithPanel();
        string folder = scratch[Awkward];
        scratch.Emax($"batch plan bootstrap {Small} --data ~/panel.csv --tasks 2 --out", folder);
        string injected = scratch.Refusal("batch submit --dry-run --partition", "a\n#SBATCH --x", folder);
        Assert.That(injected, Does.Contain("may hold only"));

        const string Asked = "--partition short --account econ --time 1:00:00 --memory 2G --max-running 7 --workers 1";
        const string Directives = "--partition=short\n#SBATCH --account=econ\n#SBATCH --time=1:00:00\n#SBATCH --mem=2G";
        scratch.Emax($"batch submit --dry-run {Asked}", folder);
        Assert.That(scratch.Text($"{Scripts}/tasks.sh"), Does.Contain(Directives).And.Contain("--array=0-0%7"));

        var worker = scratch.Run("env", "SLURM_ARRAY_TASK_ID=0", "SLURM_CPUS_PER_TASK=1", "sh", $"{Scripts}/tasks.sh");
        Assert.That(worker.Error, Does.Contain("task 1 starts on 1 thread"));
        Assert.That(scratch.Run("sh", $"{Scripts}/gather.sh").Status, Is.Zero);
        Assert.That(scratch[$"{Awkward}/estimates.csv"], Does.Exist);
        Assert.That(scratch["hacked"], Does.Not.Exist);

        string otherPlan = scratch.Refusal($"batch plan bootstrap {Small} --data ~/panel.csv --tasks 3 --out", folder);
        Assert.That(otherPlan, Does.Contain("holds another batch"));
        File.AppendAllText(scratch["panel.csv"], "\n");
        Assert.That(scratch.Refusal("batch submit --local", folder), Does.Contain("has changed since"));
    }

    [Test]
    public void On_slurm_a_killed_task_and_a_warned_one_resume_and_give_the_numbers_of_one_process()
    {
        RequireCluster();
        const string Slow = "one-type --data ~/panel.csv --set solver.wealth_points=300 --set solver.wage_points=150";
        using var scratch = WithPanel();
        scratch.Emax($"estimate {Slow} --set estimation.bootstrap=3 --out ~/one");
        scratch.Emax($"batch plan bootstrap {Slow} --tasks 3 --out", scratch[Awkward]);
        scratch.Emax("batch submit --time 10 --memory 1G", scratch[Awkward]);
        Assert.That(scratch.Refusal("batch submit", scratch[Awkward]), Does.Contain("still working"));

        string job = scratch.Text($"{Scripts}/job.txt");
        AwaitProgress(scratch, task: 0);
        Assert.That(scratch.Run("scontrol", "requeue", $"{job}_0").Status, Is.Zero);
        AwaitProgress(scratch, task: 1);
        Assert.That(scratch.Run("scancel", "--batch", "--signal=USR1", $"{job}_1").Status, Is.Zero);
        Await(scratch, IsGathered);

        Assert.That(scratch.Text($"{Scripts}/worker-0.log"), Does.Contain("task 0 resumes with"));
        string warnedLog = scratch.Text($"{Scripts}/worker-1.log");
        Assert.That(warnedLog, Does.Contain("Warned of the time limit"));
        Assert.That(warnedLog, Does.Contain("task 1 resumes with").And.Contain("on 1 thread"));
        Assert.That(scratch.Text($"{Awkward}/estimates.csv"), Is.EqualTo(scratch.Text("one/estimates.csv")));

        bool IsGathered()
        {
            ReleaseRequeued(scratch, job);
            return File.Exists(scratch[$"{Awkward}/run.json"]);
        }
    }

    private static void RequireCluster()
    {
        const string Advice = ".ci/with-slurm starts one; or set EMAX_TEST_SLURM=1 to submit to your own.";
        if (Environment.GetEnvironmentVariable("EMAX_TEST_SLURM") is null || !Slurm.IsPresent)
            Assert.Ignore($"There is no test cluster. {Advice}");
    }

    private static void Await(Scratch scratch, Func<bool> condition) =>
        Assert.That(condition, Is.True.After(120_000, 20), () => scratch.Run("squeue", "-r").Out);

    /// <summary>Waits until a task's checkpoint holds some finished steps.</summary>
    private static void AwaitProgress(Scratch scratch, int task)
    {
        string checkpoint = BatchFolder.Open(scratch[Awkward]).PathOf(task, "checkpoint");
        Await(scratch, () => new FileInfo(checkpoint) is { Exists: true, Length: > 3000 });
    }

    /// <summary>Slurm holds a requeued job for two minutes. Released at once, the job is sometimes lost.</summary>
    private static void ReleaseRequeued(Scratch scratch, string job)
    {
        string pending = scratch.Run("squeue", "-h", "-r", "-t", "PD", "-o", "%i", "-j", job).Out;
        Thread.Sleep(2000);
        foreach (string waiting in pending.Split('\n', StringSplitOptions.RemoveEmptyEntries))
            scratch.Run("scontrol", "update", $"JobId={waiting}", "StartTime=now");
    }

    private static Scratch WithPanel()
    {
        var scratch = new Scratch();
        scratch.Emax("simulate one-type --people 500 --out ~");
        return scratch;
    }
}
