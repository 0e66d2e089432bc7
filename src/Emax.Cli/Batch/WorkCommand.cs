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

    /// <summary>Slurm's warning stops the work, and the worker asks to be queued again.</summary>
    private static void WorkUntilWarned(Invocation call, ParseResult parsed)
    {
        using var warned = new CancellationTokenSource();
        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = true;
            warned.Cancel();
        }

        using var warning = OperatingSystem.IsLinux() ? PosixSignalRegistration.Create(SlurmWarning, Stop) : null;
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(call.Cancellation, warned.Token);
        var folder = BatchCommand.Open(parsed);
        int[] tasks = TasksOf(folder, parsed);
        var progress = new WorkerProgress();
        var stoppable = call with { Cancellation = stop.Token };
        if (TryFinish(() => Work(stoppable, parsed, folder, tasks, progress), warned.Token))
            return;

        call.Cancellation.ThrowIfCancellationRequested();
        if (!progress.HasAdvanced)
        {
            FailForLackOfTime(folder, tasks, progress);
            return;
        }
        call.Error.WriteLine("Warned of the time limit: stopped at a checkpoint, and asking to be requeued.");
        Slurm.RequeueThisTask();
    }

    private static int[] TasksOf(BatchFolder folder, ParseResult parsed)
    {
        int workers = parsed.GetValue(SubmitCommand.Workers) ?? 1;
        var submission = new Submission(folder, parsed.GetValue(SubmissionNumber), workers);
        return [.. submission.TasksOf(parsed.GetValue(Worker))];
    }

    /// <summary>False if the work stopped, or was abandoned.</summary>
    private static bool TryFinish(Action work, CancellationToken warned)
    {
        try
        {
            return StoppableWork.TryFinish(work, warned);
        }
        catch (Exception error) when (error.GetBaseException() is OperationCanceledException)
        {
            return false;
        }
    }

    private static void Work(
        Invocation call,
        ParseResult parsed,
        BatchFolder folder,
        int[] tasks,
        WorkerProgress progress
    )
    {
        // The threads are this worker's own, and not those of the machine that planned.
        var (planned, job) = PlannedBatch.Reopen(call, folder);
        using var printer = new Printer(call);
        var request = printer.Follow(planned with { Run = Options.RunOf(parsed) });
        var failed = BatchWorker.Work(request, job, tasks, call.Error.WriteLine, progress);
        if (failed.Count > 0)
            throw new SolveException($"These tasks failed: {Text.List(failed)}.");
    }

    /// <summary>Requeued, the worker would only come as far again, and Slurm sets no limit to that.</summary>
    private static void FailForLackOfTime(BatchFolder folder, int[] tasks, WorkerProgress progress)
    {
        const string Reason =
            "The time limit came before anything could be saved, so the worker is not requeued. "
            + "Submit again with a longer --time.";
        int[] unfinished = [.. tasks.Where(task => folder.Result(task) is null)];
        if (unfinished.Length == 0)
            return;
        folder.NoteFailure(progress.TaskInHand ?? unfinished[0], Reason);
        throw new SolveException(Reason);
    }
}
