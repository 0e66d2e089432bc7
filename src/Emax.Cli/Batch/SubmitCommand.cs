using System.CommandLine;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary><c>emax batch submit</c>: hands the unfinished tasks to Slurm or to local processes.</summary>
internal static class SubmitCommand
{
    private const int UsualArraySize = 1000;
    private const int UsualWarningSeconds = 60;

    /// <summary>Slurm keeps several of its counts in 16 bits.</summary>
    private static readonly Domain Counts = new(1, 65_535);

    private static readonly Option<string?> Partition = new("--partition")
    {
        Description = "Slurm's partition",
        HelpName = "NAME",
    };

    private static readonly Option<string?> Account = new("--account")
    {
        Description = "Slurm's account",
        HelpName = "NAME",
    };

    private static readonly Option<string?> Time = new("--time")
    {
        Description = "The time limit of a worker, which is requeued if it has made progress and needs more",
        HelpName = "HH:MM:SS",
    };

    private static readonly Option<string?> Memory = new("--memory", "--mem")
    {
        Description = "The memory of a worker",
        HelpName = "2G",
    };

    private static readonly Option<int> Cpus = new("--cpus")
    {
        Description = "The processors of a Slurm worker",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };

    private static readonly Option<int?> MostRunning = new("--max-running")
    {
        Description = "The most array tasks that run at once",
        HelpName = "N",
    };

    private static readonly Option<int> Warning = new("--warning")
    {
        Description = "How long before its time limit a worker stops and requeues",
        HelpName = "SECONDS",
        DefaultValueFactory = _ => UsualWarningSeconds,
    };

    private static readonly Option<bool> Local = new("--local")
    {
        Description = "Runs on this machine even where there is Slurm",
    };

    private static readonly Option<bool> DryRun = new("--dry-run") { Description = "Only writes the Slurm scripts" };

    private enum Destination
    {
        ThisMachine,
        Slurm,
        ScriptsOnly,
    }

    public static Option<int?> Workers { get; } =
        new("--workers")
        {
            Description =
                $"The size of the array, by default up to {UsualArraySize}; "
                + "or the local processes, by default one per processor",
            HelpName = "N",
        };

    public static Command Create(Invocation call) =>
        new Command("submit", "Runs the tasks that are not done, and then gathers")
        {
            BatchCommand.Folder,
            Partition,
            Account,
            Time,
            Memory,
            Cpus,
            Workers,
            MostRunning,
            Warning,
            Local,
            DryRun,
        }.Does(parsed => Submit(call, parsed));

    private static void Submit(Invocation call, ParseResult parsed)
    {
        var folder = BatchCommand.Open(parsed);
        int? workers = CountOf(parsed, Workers);
        var resources = ResourcesOf(parsed);
        var destination = DestinationOf(parsed, resources);
        if (Slurm.Active(folder) is [var job, ..])
        {
            throw new InputException(
                $"Slurm job {job} is still working on this batch. Wait for it, or end it with scancel {job}."
            );
        }
        PlannedBatch.Verify(call, folder);

        int[] tasks = folder.UnfinishedTasks();
        if (tasks.Length == 0)
        {
            call.Say("Every task is done.");
            if (destination != Destination.ScriptsOnly)
                PlannedBatch.Gather(call, folder);
        }
        else if (destination == Destination.ThisMachine)
        {
            var submission = Announce(call, folder, tasks, workers ?? Options.RunOf(parsed).Threads, "local worker");
            LocalWorkers.Run(submission, new ProgressLog(call.Error, call.ErrorIsTerminal), call.Cancellation);
            PlannedBatch.Gather(call, folder);
        }
        else
        {
            var limit = destination == Destination.Slurm ? ArrayLimit.OfCluster() : null;
            int usual = Math.Min(UsualArraySize, limit?.Size ?? UsualArraySize);
            int arraySize = Math.Min(tasks.Length, workers ?? usual);
            limit?.Require(arraySize);
            var submission = Announce(call, folder, tasks, arraySize, "Slurm worker");
            Slurm.WriteScripts(submission, resources);
            if (destination == Destination.ScriptsOnly)
                return;
            var (array, gathering) = Slurm.Submit(submission, resources);
            call.Say($"Submitted the array as job {array}. Job {gathering} then gathers it into {folder.Location}.");
        }
    }

    /// <summary>Creates a submission, and says so.</summary>
    private static Submission Announce(Invocation call, BatchFolder folder, int[] tasks, int mostWorkers, string worker)
    {
        var submission = Submission.Create(folder, tasks, mostWorkers);
        call.Say(
            $"{Text.Count(tasks.Length, "task")} to run, on {Text.Count(submission.Workers, worker)}. "
                + $"Scripts and logs: {submission.PathOf("")}"
        );
        return submission;
    }

    private static Destination DestinationOf(ParseResult parsed, Resources resources)
    {
        if (parsed.GetValue(DryRun))
            return Destination.ScriptsOnly;
        if (parsed.GetValue(Local))
            return Destination.ThisMachine;
        if (Slurm.IsPresent)
            return Destination.Slurm;
        if (!resources.AreOfCluster)
            return Destination.ThisMachine;
        throw new InputException(
            "Slurm options were given, but sbatch is not on the PATH. "
                + "Load your cluster's Slurm, or add --local to run on this machine."
        );
    }

    private static Resources ResourcesOf(ParseResult parsed)
    {
        var resources = new Resources(
            parsed.GetValue(Partition),
            parsed.GetValue(Account),
            parsed.GetValue(Time),
            parsed.GetValue(Memory),
            CountOf(parsed, Cpus),
            CountOf(parsed, MostRunning),
            CountOf(parsed, Warning)
        );
        resources.Check();
        return resources;
    }

    private static int CountOf(ParseResult parsed, Option<int> option) =>
        (int)Counts.Require(option.Name, parsed.GetValue(option));

    private static int? CountOf(ParseResult parsed, Option<int?> option) =>
        parsed.GetValue(option) is { } count ? (int)Counts.Require(option.Name, count) : null;
}
