using System.Diagnostics;

namespace Emax.Cli;

/// <summary>Runs a submission on this machine, each worker as a process of its own on one thread.</summary>
internal sealed class LocalWorkers(Submission submission, ProgressLog log, CancellationToken cancellation)
{
    private readonly int tasks = submission.CountTasks();
    private int tasksStarted;

    /// <summary>If this process is stopped, so are the workers; their checkpoints stay whole.</summary>
    public static void Run(Submission submission, ProgressLog log, CancellationToken cancellation)
    {
        var workers = new LocalWorkers(submission, log, cancellation);
        Process[] processes = [.. Enumerable.Range(0, submission.Workers).Select(workers.Start)];
        try
        {
            Task.WhenAll(processes.Select(workers.FollowAsync)).GetAwaiter().GetResult();
        }
        finally
        {
            foreach (var process in processes)
            {
                process.Kill();
                EarlyExit.Remove(process);
                process.Dispose();
            }
            log.Clear();
        }
    }

    private static bool SaysThatTaskStarts(string line) =>
        line.StartsWith("task ", StringComparison.Ordinal) && !line.Contains(" failed: ", StringComparison.Ordinal);

    private Process Start(int worker)
    {
        string[] command = [.. submission.WorkerCommand(), $"{worker}", "--threads", "1"];
        using var leavingNoOrphan = EarlyExit.Postpone();
        var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true })!;
        EarlyExit.Add(process, process.Kill);
        return process;
    }

    /// <summary>Copies what a worker says into its log file, until it ends.</summary>
    private async Task FollowAsync(Process process, int worker)
    {
        using var file = new StreamWriter(submission.PathOf($"worker-{worker}.log")) { AutoFlush = true };
        while (await process.StandardError.ReadLineAsync(cancellation) is { } line)
        {
            await file.WriteLineAsync(line);
            if (SaysThatTaskStarts(line))
                log.Show(new("Tasks started", Interlocked.Increment(ref tasksStarted), tasks));
        }
        await process.WaitForExitAsync(cancellation);
    }
}
