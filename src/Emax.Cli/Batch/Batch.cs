using System.CommandLine;
using Emax.Data;

namespace Emax.Cli;

/// <summary>Plans a batch, runs some of its tasks, and gathers them all.</summary>
internal static class Batch
{
    public static BatchFolder Plan(Invocation call, ParseResult parsed)
    {
        using var session = new Session(call, parsed);
        var (kind, location) = (Text.Choice<JobKind>(parsed.GetRequiredValue(BatchCommand.Kind), "kind of batch"), session.Output.Location);
        Job.OptionsOf(kind, session);
        var data = DataOf(kind, session, keep: false);
        session.Output.Reserve(data is null ? [] : Steps.EstimateFiles);
        var plan = new Plan(Cli.Plan.CurrentFormat, kind, call.Arguments, Environment.CurrentDirectory, Fingerprint(kind, session), 0, null);
        BatchFolder.RequireFree(location, plan.Fingerprint);
        plan = plan with { Estimate = kind == JobKind.Bootstrap ? PointEstimate(location, plan, session, data!).Parameters.CopyValues() : null };
        return BatchFolder.Create(location, plan with { Tasks = Job.Of(plan, session, data, () => PointEstimate(location, plan, session, data!)).Count });
    }

    /// <summary>Runs the tasks that are not done yet, and returns those that failed. One failure does not stop the others.</summary>
    public static List<int> Work(Invocation call, BatchFolder folder, IEnumerable<int> tasks, int? threads)
    {
        using var session = Reopen(call, folder);
        var (job, failed) = (JobOf(folder, session, keep: false), new List<int>());
        var run = (threads is null ? new RunOptions() : new() { Threads = threads.Value }) with { Cancellation = call.Cancellation };
        foreach (int task in tasks.Where(task => folder.Result(task) is null))
        {
            try
            {
                call.Cancellation.ThrowIfCancellationRequested();
                RunTask(folder, job, task, run, call.Error);
            }
            catch (Exception error) when (error.GetBaseException() is not OperationCanceledException)
            {
                failed.Add(task);
                call.Error.WriteLine($"task {task} failed: {error.Message}");
                NoteFailure(folder, task, error);
            }
        }
        return failed;
    }

    public static void Gather(Invocation call, BatchFolder folder)
    {
        string?[] results = [.. Enumerable.Range(0, folder.Plan.Tasks).Select(folder.Result)];
        if (results.Contains(null))
        {
            throw new SolveException($"Only {results.OfType<string>().Count()} of {Text.Count(results.Length, "task")} are done, so nothing is gathered. "
                + $"'emax batch submit' runs the rest. Tasks {string.Join("; ", folder.Shortfall(folder.States()))}");
        }
        using var session = Reopen(call, folder);
        JobOf(folder, session, keep: true).Conclude([.. results.OfType<string>()]);
        session.Finish();
    }

    /// <summary>Refuses if anything has changed since the plan, before any task is queued for nothing.</summary>
    public static void Verify(Invocation call, BatchFolder folder)
    {
        using var session = Reopen(call, folder);
        JobOf(folder, session, keep: false);
    }

    private static void RunTask(BatchFolder folder, Job job, int task, RunOptions run, TextWriter log)
    {
        string path = folder.PathOf(task, "checkpoint");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Delete(folder.PathOf(task, "failed"));
        using (var checkpoint = new CheckpointFile(path, $"{folder.Plan.Fingerprint} {task}"))
        {
            log.WriteLine($"task {task} {(checkpoint.Count == 0 ? "starts" : $"resumes with {Text.Count(checkpoint.Count, "finished step")}")} on {Text.Count(run.Threads, "thread")}");
            BatchFolder.WriteWhole(folder.PathOf(task, "result"), folder.Sealed(task, job.Run(task, run with { Checkpoint = checkpoint })));
        }
        File.Delete(path);
    }

    /// <summary>On a full disk even the note fails, and the task then counts as missing.</summary>
    private static void NoteFailure(BatchFolder folder, int task, Exception error)
    {
        try
        {
            BatchFolder.WriteWhole(folder.PathOf(task, "failed"), $"{error.Message}\n{error}\n");
        }
        catch (Exception full) when (full is IOException or UnauthorizedAccessException)
        {
        }
    }

    private static Session Reopen(Invocation call, BatchFolder folder)
    {
        if (!Directory.Exists(folder.Plan.WorkingFolder))
            throw new InputException($"The batch was planned in {folder.Plan.WorkingFolder}, from which its files are found, but there is no such folder here.");
        Environment.CurrentDirectory = folder.Plan.WorkingFolder;
        var planned = call with { Arguments = folder.Plan.Arguments };
        return new(planned, CommandLine.Parse(planned), folder.Location);
    }

    private static Job JobOf(BatchFolder folder, Session session, bool keep)
    {
        var data = DataOf(folder.Plan.Kind, session, keep);
        return Fingerprint(folder.Plan.Kind, session) == folder.Plan.Fingerprint
            ? Job.Of(folder.Plan, session, data, () => PointEstimate(folder.Location, folder.Plan, session, data!))
            : throw new InputException($"The model, the data, the back end or Emax itself has changed since {folder.Location} was planned. Restore it, or plan again in another folder.");
    }

    private static Targets? DataOf(JobKind kind, Session session, bool keep)
    {
        if (kind is JobKind.Bootstrap or JobKind.Multistart)
            return session.ReadData(keep);
        session.StartFromData();
        return null;
    }

    private static string Fingerprint(JobKind kind, Session session) =>
        BatchFolder.Hash(session.Fingerprint(Text.Name(kind), session.Parsed.Find(BatchCommand.Tasks) ?? 0, session.Parsed.GetValue(MonteCarloCommand.People)));

    private static Estimate PointEstimate(string location, Plan plan, Session session, Targets data)
    {
        string path = BatchFolder.PathIn(location, "estimate.checkpoint");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using var checkpoint = new CheckpointFile(path, plan.Fingerprint);
        return Job.PointEstimate(session, data, session.Run with { Checkpoint = checkpoint });
    }
}
