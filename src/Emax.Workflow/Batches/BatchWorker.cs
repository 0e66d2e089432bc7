using Emax.Data;
using Emax.Models;

namespace Emax.Workflow;

/// <summary>Runs some of a batch's tasks, each with a checkpoint of its own.</summary>
internal sealed class BatchWorker(
    BatchFolder folder,
    BatchTasks tasks,
    Engine engine,
    RunOptions run,
    Action<string>? log,
    WorkerProgress progress
)
{
    /// <summary>Runs those that are not done yet, and returns those that failed. A failure stops no other.</summary>
    public static List<int> Work(
        Request request,
        BatchJob job,
        IEnumerable<int> numbers,
        Action<string>? log,
        WorkerProgress? progress = null
    )
    {
        var folder = BatchFolder.Open(request.OutputFolder);
        using var session = job.OpenSession(request);
        var tasks = Batch.PlannedTasks(job, folder, session, reportData: false);
        var run = request.Run with { OnProgress = null };
        var worker = new BatchWorker(folder, tasks, session.File.Engine, run, log, progress ?? new());

        var taskNumbers = new Domain(0, tasks.Count - 1);
        var failed = new List<int>();
        foreach (int task in numbers)
        {
            taskNumbers.Require("The task's number", task);
            if (folder.Result(task) is null && !worker.TryRun(task))
                failed.Add(task);
        }
        return failed;
    }

    private bool TryRun(int task)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        try
        {
            Run(task);
            return true;
        }
        catch (Exception error) when (error.GetBaseException() is not OperationCanceledException)
        {
            log?.Invoke($"task {task} failed: {error.Message}");
            folder.NoteFailure(task, $"{error.Message}\n{error}");
            return false;
        }
    }

    private void Run(int task)
    {
        string checkpointPath = folder.PathOf(task, "checkpoint");
        Directory.CreateDirectory(Path.GetDirectoryName(checkpointPath)!);
        File.Delete(folder.PathOf(task, "failed"));
        string fingerprint = $"{folder.Plan.Fingerprint} {task}";
        using (var checkpoint = new CheckpointFile(checkpointPath, fingerprint) { Arithmetic = engine.Arithmetic })
        {
            progress.Begin(task, checkpoint);
            Announce(task, checkpoint);
            string result = tasks.Run(task, run with { Checkpoint = checkpoint });
            BatchFolder.WriteWhole(folder.PathOf(task, "result"), folder.Sealed(task, result));
            progress.Finish();
        }
        File.Delete(checkpointPath);
    }

    private void Announce(int task, CheckpointFile checkpoint)
    {
        int finished = checkpoint.OwnCount;
        string beginning = finished == 0 ? "starts" : $"resumes with {Text.Count(finished, "finished step")}";
        log?.Invoke($"task {task} {beginning} on {Text.Count(run.Threads, "thread")}, with {engine.Arithmetic}");
        if (checkpoint.MixedArithmeticNote is { } note)
            log?.Invoke($"note: {note}");
    }
}
