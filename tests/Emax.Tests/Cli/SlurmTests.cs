namespace Emax.Tests.Cli;

/// <summary>Submissions and workers against scripts that stand in for Slurm's programs and log their calls.</summary>
[NonParallelizable]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class SlurmTests : IDisposable
{
    private const string Submission = "many/batch/submissions/1";
    private const string NumberingJobs = "case $* in *gather.sh) echo 72;; *) echo 71;; esac";

    private readonly Scratch scratch = new();

    private string MockPath => $"PATH={scratch["bin"]}:{Environment.GetEnvironmentVariable("PATH")}";

    [SetUp]
    public void PlanNineTasks()
    {
        Directory.CreateDirectory(scratch["bin"]);
        Mock("sbatch", NumberingJobs);
        Mock("squeue", "");
        Mock("scontrol", "");
        scratch.Emax($"batch plan experiment {LongWork.WriteSweep(scratch, side: 3)} {LongWork.Careers} --out ~/many");
    }

    public void Dispose() => scratch.Dispose();

    [Test]
    public void Options_are_arguments_of_both_jobs_and_only_harmless_variables_reach_sbatch()
    {
        Mock("sbatch", $"env | grep ^SBATCH_ >'{scratch["variables"]}'; {NumberingJobs}");
        string[] site = ["SBATCH_ACCOUNT=other", "SBATCH_ARRAY_INX=1-5", "SBATCH_WAIT=1", "SBATCH_ERROR=/dev/null"];
        var exit = Emax("batch submit many --account econ --time 30 --partition long --memory 2G", site);

        Assert.That(exit.Out, Does.Contain("job 71. Job 72"), exit.Error);
        Assert.That(Calls("sbatch"), Has.Exactly(2).Contain("--partition=long --account=econ --time=30 --mem=2G"));
        Assert.That(Calls("sbatch")[0], Does.Contain("--array=0-8").And.Contain("--signal=B:USR1@60"));
        Assert.That(scratch.Text("variables"), Is.EqualTo("SBATCH_ACCOUNT=other\n"));
    }

    [Test]
    public void The_queue_is_read_whatever_its_variables_say()
    {
        Emax("batch submit many");
        Mock("squeue", "case $* in *--all*) [ -n \"$SQUEUE_PARTITION\" ] || echo 71;; esac");
        var twice = Emax("batch submit many", "SQUEUE_PARTITION=other");
        Assert.That(twice.Error, Does.Contain("job 71 is still working"));

        Mock("squeue", "[ -z \"$SQUEUE_STATES\" ] || echo 71");
        Assert.That(Emax("batch submit many", "SQUEUE_STATES=all").Out, Does.Contain("Submitted the array"));
    }

    [TestCase(@"Welcome; hours left:\n5000\n71\n")]
    [TestCase(@"Maintenance in 3 days\n71;north\nGoodbye\n")]
    [TestCase(@"Submitted batch job 71\n")]
    public void The_id_is_found_among_a_sites_banners(string printed)
    {
        Mock("sbatch", $"printf '{printed}'");
        Assert.That(Emax("batch submit many").Status, Is.Zero);
        Assert.That(scratch.Text($"{Submission}/job.txt"), Is.EqualTo("71"));
        Assert.That(Calls("sbatch")[1], Does.EndWith("--dependency=afterany:71 gather.sh"));
    }

    [Test]
    public void An_array_without_its_gathering_job_is_named_and_not_queued_again()
    {
        Mock("sbatch", "case $* in *gather.sh) echo 'too many jobs' >&2; exit 1;; *) echo 71;; esac");
        var exit = Emax("batch submit many");
        Assert.That(exit.Status, Is.EqualTo(1));
        Assert.That(exit.Error, Does.Contain("scancel 71").And.Contain("too many jobs"));

        // As an earlier release stored it.
        scratch.Write($"{Submission}/job.txt", "Welcome\n71");
        Mock("squeue", "echo 71");
        Assert.That(Emax("batch submit many").Error, Does.Contain("job 71 is still working"));
    }

    [TestCase("MaxArraySize            = 4", "MaxArraySize is 4")]
    [TestCase("MaxArraySize = 1001\nSchedulerParameters = defer,max_array_tasks=4", "max_array_tasks is 4")]
    public void The_clusters_limit_refuses_more_workers_and_lowers_the_default(string configuration, string limit)
    {
        Mock("scontrol", $"echo '{configuration}'");
        var exit = Emax("batch submit many --workers 5");
        Assert.That(exit.Status, Is.EqualTo(2));
        Assert.That(exit.Error, Does.Contain("--workers").And.Contain(limit));

        Emax("batch submit many");
        Assert.That(Calls("sbatch")[0], Does.Contain("--array=0-3 "));
    }

    [Test]
    public void A_limit_that_only_sbatch_tells_of_is_named_too()
    {
        Mock("scontrol", "exit 1");
        Mock("sbatch", "echo 'sbatch: error: Invalid job array specification' >&2; exit 1");
        var exit = Emax("batch submit many --workers 9");
        Assert.That(exit.Status, Is.EqualTo(2));
        Assert.That(exit.Error, Does.Contain("--workers").And.Contain("MaxArraySize"));
    }

    [Test]
    public void A_warned_worker_that_has_saved_nothing_fails_and_names_the_time_limit()
    {
        using var worker = StartWorker("many");
        worker.AwaitWords("task 0 starts");
        Assert.That(worker.Stop("USR1"), Is.EqualTo(1));
        Assert.That(worker.Error, Does.Contain("longer --time"));
        Assert.That(Calls("scontrol"), Is.Empty);
        Assert.That(Emax("batch status many").Out, Does.Contain("failed: 0").And.Contain("longer --time"));
    }

    [Test]
    public void One_that_has_saved_some_steps_is_requeued()
    {
        const string Slow = "--set solver.wealth_points=300 --set solver.wage_points=150";
        scratch.Emax("simulate one-type --people 300 --out ~");
        scratch.Emax($"batch plan multistart one-type --data ~/panel.csv {Slow} --tasks 9 --out ~/starts");
        using var worker = StartWorker("starts");
        worker.Await(() =>
            new FileInfo(scratch["starts/batch/tasks/0/0.checkpoint"]) is { Exists: true, Length: > 3000 }
        );
        Assert.That(worker.Stop("USR1"), Is.Zero, worker.Error);
        Assert.That(Calls("scontrol"), Is.EqualTo(["requeue 71_0"]));
    }

    private Running StartWorker(string batch)
    {
        Emax($"batch submit {batch} --dry-run --workers 1");
        string[] ofSlurm = ["SLURM_ARRAY_JOB_ID=71", "SLURM_ARRAY_TASK_ID=0", "SLURM_CPUS_PER_TASK=1"];
        return new(
            scratch,
            scratch.Start("env", [MockPath, .. ofSlurm, "sh", $"{batch}/batch/submissions/1/tasks.sh"])
        );
    }

    private Exit Emax(string line, params string[] variables) =>
        scratch.Run("env", [MockPath, .. variables, "dotnet", Scratch.Program, .. line.Split(' ')]);

    private void Mock(string program, string script)
    {
        scratch.Write($"{program}.calls", "");
        scratch.Write($"bin/{program}", $"#!/bin/sh\necho \"$*\" >>'{scratch[$"{program}.calls"]}'\n{script}\n");
        scratch.Run("chmod", "+x", $"bin/{program}");
    }

    private string[] Calls(string program) => File.ReadAllLines(scratch[$"{program}.calls"]);
}
