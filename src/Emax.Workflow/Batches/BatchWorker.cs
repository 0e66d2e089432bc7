using Emax.Data;

namespace Emax.Workflow;

/// <summary>Runs some of a batch's tasks, each with a checkpoint of its own.</summary>
internal sealed class BatchWorker(BatchFolder folder, BatchTasks tasks, RunOptions run, Action<string>? log)
{
    /// <summary>Runs those that are not done yet, and returns those that failed. A failure stops no other.</summary>
    public static List<int> Work(Request request, BatchJob job, IEnumerable<int> numbers, Action<string>? log)
    {
        var folder = BatchFolder.Open(request.OutputFolder);
        using var session = job.OpenSession(request);
        var tasks = Batch.PlannedTasks(job, folder, session, reportData: false);
        var worker = new BatchWorker(folder, tasks, request.Run with { OnProgress = null }, log);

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
            NoteFailure(task, error);
            return false;
        }
    }

    private void Run(int task)
    {
        string checkpointPath = folder.PathOf(task, "checkpoint");
        Directory.CreateDirectory(Path.GetDirectoryName(checkpointPath)!);
        File.Delete(folder.PathOf(task, "failed"));
        using (var checkpoint = new CheckpointFile(checkpointPath, $"{folder.Plan.Fingerprint} {task}"))
        {
            int finished = checkpoint.OwnCount;
            string beginning = finished == 0 ? "starts" : $"resumes with {Text.Count(finished, "finished step")}";
            log?.Invoke($"task {task} {beginning} on {Text.Count(run.Threads, "thread")}");
            string result = tasks.Run(task, run with { Checkpoint = checkpoint });
            BatchFolder.WriteWhole(folder.PathOf(task, "result"), folder.Sealed(task, result));
        }
        File.Delete(checkpointPath);
    }

    private void NoteFailure(int task, Exception error)
    {
        try
        {
            BatchFolder.WriteWhole(folder.PathOf(task, "failed"), $"{error.Message}\n{error}\n");
        }
        catch (Exception full) when (full is IOException or UnauthorizedAccessException)
        {
            // On a full disk even the note fails, and the task then counts as missing.
        }
    }
}
