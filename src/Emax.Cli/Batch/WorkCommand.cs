using System.CommandLine;
using System.Runtime.InteropServices;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary>The hidden <c>emax batch work</c>, which each worker of a submission runs.</summary>
internal static class WorkCommand
{
    /// <summary>SIGUSR1 on Linux, which Slurm sends shortly before the time limit.</summary>
    private const PosixSignal SlurmWarning = (PosixSignal)10;

    private static readonly Option<int> SubmissionNumber = new("--submission") { Required = true };
    private static readonly Option<int> Worker = new("--worker") { Required = true };

    public static Command Create(Invocation call)
    {
        var command = new Command("work", "Runs one worker's tasks")
        {
            BatchCommand.Folder,
            SubmissionNumber,
            SubmitCommand.Workers,
            Worker,
        };
        command.Hidden = true;
        return command.Does(parsed => WorkUntilWarned(call, parsed));
    }

    /// <summary>Slurm's warning stops the work between two solves, and the worker asks to be queued again.</summary>
    private static void WorkUntilWarned(Invocation call, ParseResult parsed)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation);
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            stop.Cancel();
        }

        using var warning = OperatingSystem.IsLinux() ? PosixSignalRegistration.Create(SlurmWarning, Stop) : null;
        try
        {
            Work(call with { Cancellation = stop.Token }, parsed);
        }
        catch (Exception error)
            when (error.GetBaseException() is OperationCanceledException && !call.Cancellation.IsCancellationRequested)
        {
            call.Error.WriteLine("Warned of the time limit: stopped at a checkpoint, and asking to be requeued.");
            Slurm.RequeueThisTask();
        }
    }

    private static void Work(Invocation call, ParseResult parsed)
    {
        var folder = BatchCommand.Open(parsed);
        int workers = parsed.GetValue(SubmitCommand.Workers) ?? 1;
        var submission = new Submission(folder, parsed.GetValue(SubmissionNumber), workers);
        var tasks = submission.TasksOf(parsed.GetValue(Worker));

        // The threads are this worker's own, and not those of the machine that planned.
        var (planned, job) = PlannedBatch.Reopen(call, folder);
        using var printer = new Printer(call);
        var request = printer.Follow(planned with { Run = Options.RunOf(parsed) });
        var failed = Commands.WorkOnBatch(request, job, tasks, call.Error.WriteLine);
        if (failed.Count > 0)
            throw new SolveException($"These tasks failed: {Text.List(failed)}.");
    }
}
