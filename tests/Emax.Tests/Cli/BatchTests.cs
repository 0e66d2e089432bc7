using Emax.Cli;
using Emax.Workflow;

namespace Emax.Tests.Cli;

public class BatchTests
{
    private const string Small =
        "one-type --set solver.wealth_points=31 --set solver.wage_points=15 --free *.layoff_rate,*.log_wage_mean";
    private const string Awkward = "it's \"$(touch hacked)\" `a b`";

    [Test]
    public void A_bootstrap_over_local_workers_equals_one_process_and_a_damaged_result_is_run_again()
    {
        using var scratch = WithPanel();
        scratch.Emax($"estimate {Small} --data ~/panel.csv --set estimation.bootstrap=5 --out ~/one");
        scratch.Emax($"batch plan bootstrap {Small} --data ~/panel.csv --tasks 5 --out ~/many");
        Assert.That(
            scratch.Try("batch gather ~/many").Error,
            Does.Contain("Only 0 of 5").And.Contain("missing: 0, 1, 2, 3 and 4")
        );
        scratch.Emax("batch submit ~/many --local --workers 2");
        Assert.That(scratch.Text("many/estimates.csv"), Is.EqualTo(scratch.Text("one/estimates.csv")));

        File.Delete(scratch["many/estimates.csv"]);
        scratch.Write("many/batch/tasks/0/3.result", scratch.Text("many/batch/tasks/0/3.result")[..^9]);
        File.Copy(scratch["many/batch/tasks/0/0.result"], scratch["many/batch/tasks/0/1.result"], overwrite: true);
        Assert.That(
            scratch.Emax("batch status ~/many").Out,
            Does.Contain("3 of 5 tasks done").And.Contain("missing: 1 and 3")
        );
        Assert.That(
            (scratch.Try("batch gather ~/many").Status, File.Exists(scratch["many/estimates.csv"])),
            Is.EqualTo((1, false))
        );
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
        var (data, options) = (Toy.Data(0.1, 1, 0.1), new EstimationOptions { Starts = 6, Screening = 12 });
        var estimate = IndependentStarts.Gather(
            model,
            data,
            options,
            IndependentStarts.Replicates(model, data, options).RunAll(new()),
            new()
        );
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
        scratch.Emax($"batch plan bootstrap {Small} --data ~/panel.csv --tasks 2 --out", scratch[Awkward]);
        Assert.That(
            scratch.Refusal("batch submit --dry-run --partition", "a\n#SBATCH --x", scratch[Awkward]),
            Does.Contain("may hold only")
        );
        scratch.Emax(
            "batch submit --dry-run --partition short --account econ --time 1:00:00 --memory 2G --max-running 7 --workers 1",
            scratch[Awkward]
        );
        string script = $"{Awkward}/batch/submissions/1/tasks.sh";
        Assert.That(
            scratch.Text(script),
            Does.Contain("--partition=short\n#SBATCH --account=econ\n#SBATCH --time=1:00:00\n#SBATCH --mem=2G")
                .And.Contain("--array=0-0%7")
        );
        Assert.That(
            scratch.Run("env", "SLURM_ARRAY_TASK_ID=0", "SLURM_CPUS_PER_TASK=1", "sh", script).Error,
            Does.Contain("task 1 starts on 1 thread")
        );
        Assert.That(
            scratch.Run("sh", script.Replace("tasks.sh", "gather.sh", StringComparison.Ordinal)).Status,
            Is.Zero
        );
        Assert.That(
            (File.Exists(scratch[$"{Awkward}/estimates.csv"]), File.Exists(scratch["hacked"])),
            Is.EqualTo((true, false))
        );

        Assert.That(
            scratch.Refusal($"batch plan bootstrap {Small} --data ~/panel.csv --tasks 3 --out", scratch[Awkward]),
            Does.Contain("holds another batch")
        );
        File.AppendAllText(scratch["panel.csv"], "\n");
        Assert.That(scratch.Refusal("batch submit --local", scratch[Awkward]), Does.Contain("has changed since"));
    }

    [Test]
    public void On_slurm_a_killed_task_and_a_warned_one_resume_and_give_the_numbers_of_one_process()
    {
        if (Environment.GetEnvironmentVariable("EMAX_TEST_SLURM") is null || !Slurm.IsPresent)
            Assert.Ignore(
                "There is no test cluster. .ci/with-slurm starts one; or set EMAX_TEST_SLURM=1 to submit to your own."
            );
        const string Slow = "one-type --data ~/panel.csv --set solver.wealth_points=300 --set solver.wage_points=150";
        using var scratch = WithPanel();
        scratch.Emax($"estimate {Slow} --set estimation.bootstrap=3 --out ~/one");
        scratch.Emax($"batch plan bootstrap {Slow} --tasks 3 --out", scratch[Awkward]);
        scratch.Emax("batch submit --time 10 --memory 1G", scratch[Awkward]);
        Assert.That(scratch.Refusal("batch submit", scratch[Awkward]), Does.Contain("still working"));

        var (folder, job) = (
            BatchFolder.Open(scratch[Awkward]),
            scratch.Text($"{Awkward}/batch/submissions/1/job.txt")
        );
        void Await(Func<bool> condition) =>
            Assert.That(condition, Is.True.After(120_000, 20), () => scratch.Run("squeue", "-r").Out);
        string Log(int worker) => scratch.Text($"{Awkward}/batch/submissions/1/worker-{worker}.log");
        foreach (
            var (task, command) in new[] { "scontrol requeue", "scancel --batch --signal=USR1" }
                .Select(line => line.Split(' '))
                .Index()
        )
        {
            Await(() => new FileInfo(folder.PathOf(task, "checkpoint")) is { Exists: true, Length: > 3000 });
            Assert.That(scratch.Run(command[0], [.. command[1..], $"{job}_{task}"]).Status, Is.Zero);
        }
        // Slurm holds a requeued job for two minutes unless told otherwise. Released at once, the job is sometimes lost.
        Await(() =>
        {
            string pending = scratch.Run("squeue", "-h", "-r", "-t", "PD", "-o", "%i", "-j", job).Out;
            Thread.Sleep(2000);
            foreach (string waiting in pending.Split('\n', StringSplitOptions.RemoveEmptyEntries))
                scratch.Run("scontrol", "update", $"JobId={waiting}", "StartTime=now");
            return File.Exists(scratch[$"{Awkward}/run.json"]);
        });
        Assert.That(Log(0), Does.Contain("task 0 resumes with"));
        Assert.That(
            Log(1),
            Does.Contain("Warned of the time limit").And.Contain("task 1 resumes with").And.Contain("on 1 thread")
        );
        Assert.That(scratch.Text($"{Awkward}/estimates.csv"), Is.EqualTo(scratch.Text("one/estimates.csv")));
    }

    private static Scratch WithPanel()
    {
        var scratch = new Scratch();
        scratch.Emax("simulate one-type --people 500 --out ~");
        return scratch;
    }
}
