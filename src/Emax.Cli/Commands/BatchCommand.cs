using System.CommandLine;
using System.Runtime.InteropServices;
using Emax.Reports;

namespace Emax.Cli;

internal static class BatchCommand
{
    private const int UsualArraySize = 1000;
    private const PosixSignal SlurmWarning = (PosixSignal)10;

    private static readonly Argument<string> Folder = new("DIR") { Description = "The --out of the plan" };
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
        Description = "The time limit of a worker, which is requeued if it needs more",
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
    private static readonly Option<int?> Workers = new("--workers")
    {
        Description =
            $"The size of the array, by default up to {UsualArraySize}; or the local processes, by default one per processor",
        HelpName = "N",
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
        DefaultValueFactory = _ => 60,
    };
    private static readonly Option<bool> Local = new("--local")
    {
        Description = "Runs on this machine even where there is Slurm",
    };
    private static readonly Option<bool> DryRun = new("--dry-run") { Description = "Only writes the Slurm scripts" };
    private static readonly Option<int> Number = new("--submission") { Required = true },
        Worker = new("--worker") { Required = true };

    public static Argument<string> Kind { get; } =
        new("KIND") { Description = "bootstrap, multistart, montecarlo or experiment" };

    public static Option<int?> Tasks { get; } =
        new("--tasks") { Description = "The replicates, starts or samples", HelpName = "N" };

    public static Command Create(Invocation call) =>
        new("batch", "Splits a long job over a Slurm cluster or local processes, and gathers it")
        {
            new Command("plan", "Checks the job, and plans its tasks into --out")
            {
                Kind,
                Options.Model,
                Tasks,
                MonteCarloCommand.People,
                MonteCarloCommand.WithEffects,
                Options.Data,
                Options.Group,
                Options.Free,
                Options.Seed,
                Options.Out,
                Options.Format,
            }.Does(parsed =>
                Say(
                    call,
                    $"Planned {Text.Count(Batch.Plan(call, parsed).Plan.Tasks, "task")}. Next: emax batch submit {parsed.GetValue(Options.Out)}"
                )
            ),
            new Command("submit", "Runs the tasks that are not done, and then gathers")
            {
                Folder,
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
            }.Does(parsed => Submit(call, parsed)),
            new Command("status", "Shows how far the tasks are") { Folder }.Does(parsed => Status(call, Open(parsed))),
            new Command("gather", "Writes the results, if every task is done") { Folder }.Does(parsed =>
                Batch.Gather(call, Open(parsed))
            ),
            Hidden(
                new Command("work", "Runs one worker's tasks") { Folder, Number, Workers, Worker }.Does(parsed =>
                    Work(call, parsed)
                )
            ),
        };

    private static Command Hidden(Command command)
    {
        command.Hidden = true;
        return command;
    }

    private static BatchFolder Open(ParseResult parsed) => BatchFolder.Open(parsed.GetRequiredValue(Folder));

    private static void Say(Invocation call, string line) => call.Out.WriteLine(Terminal.Printable(line));

    private static void Status(Invocation call, BatchFolder folder)
    {
        var states = folder.States();
        Say(
            call,
            $"{Text.Name(folder.Plan.Kind)}: {states[TaskState.Done].Count()} of {Text.Count(folder.Plan.Tasks, "task")} done"
        );
        foreach (
            string line in folder
                .Shortfall(states)
                .Concat(Slurm.Active(folder).Select(job => $"Slurm job {job} is queued or running"))
        )
            Say(call, line);
    }

    private static void Submit(Invocation call, ParseResult parsed)
    {
        int? Counted(string name, int? value) =>
            value is null ? null : (int)new Domain(1, 65_535).Require(name, value.Value);
        var (folder, workers) = (Open(parsed), Counted(Workers.Name, parsed.GetValue(Workers)));
        var asked = new Resources(
            parsed.GetValue(Partition),
            parsed.GetValue(Account),
            parsed.GetValue(Time),
            parsed.GetValue(Memory),
            Counted(Cpus.Name, parsed.GetValue(Cpus))!.Value,
            Counted(MostRunning.Name, parsed.GetValue(MostRunning)),
            Counted(Warning.Name, parsed.GetValue(Warning))!.Value
        );
        bool forSlurm = Slurm.Directives(asked).Length > 1 || asked.MostRunning is not null,
            dryRun = parsed.GetValue(DryRun),
            local = !dryRun && (parsed.GetValue(Local) || !Slurm.IsPresent);
        if (local && forSlurm && !parsed.GetValue(Local))
            throw new InputException(
                "Slurm options were given, but sbatch is not on the PATH. Load your cluster's Slurm, or add --local to run on this machine."
            );
        if (Slurm.Active(folder) is [var job, ..])
            throw new InputException(
                $"Slurm job {job} is still working on this batch. Wait for it, or end it with scancel {job}."
            );
        Batch.Verify(call, folder);

        int[] missing = [.. Enumerable.Range(0, folder.Plan.Tasks).Where(task => folder.Result(task) is null)];
        var submission =
            missing.Length == 0
                ? null
                : Submission.Create(
                    folder,
                    missing,
                    workers ?? (local ? Options.RunOf(parsed).Threads : UsualArraySize)
                );
        Say(
            call,
            submission is null
                ? "Every task is done."
                : $"{Text.Count(missing.Length, "task")} to run, on {Text.Count(submission.Workers, local ? "local worker" : "Slurm worker")}. Scripts and logs: {submission.PathOf("")}"
        );
        if (submission is null || local)
        {
            submission?.RunLocally(new(call.Error, call.ErrorIsTerminal), call.Cancellation);
            if (!dryRun)
                Batch.Gather(call, folder);
            return;
        }
        Slurm.WriteScripts(submission, asked);
        if (!dryRun && Slurm.Submit(submission) is var (array, gathering))
            Say(call, $"Submitted the array as job {array}. Job {gathering} then gathers it into {folder.Location}.");
    }

    /// <summary>Slurm's warning stops the work between two solves, and the worker then asks to be queued again.</summary>
    private static void Work(Invocation call, ParseResult parsed)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation);
        using var warning = !OperatingSystem.IsLinux() ? null : PosixSignalRegistration.Create(SlurmWarning, signal =>
            {
                signal.Cancel = true;
                stop.Cancel();
            });
        var submission = new Submission(Open(parsed), parsed.GetValue(Number), parsed.GetValue(Workers) ?? 1);
        try
        {
            if (
                Batch.Work(
                    call with
                    {
                        Cancellation = stop.Token,
                    },
                    submission.Folder,
                    submission.TasksOf(parsed.GetValue(Worker)),
                    parsed.GetValue(Options.Threads)
                )
                is [_, ..] failed
            )
                throw new SolveException($"These tasks failed: {Text.List(failed)}.");
        }
        catch (Exception error)
            when (error.GetBaseException() is OperationCanceledException && !call.Cancellation.IsCancellationRequested)
        {
            call.Error.WriteLine("Warned of the time limit: stopped at a checkpoint, and asking to be requeued.");
            Slurm.RequeueThisTask();
        }
    }
}
