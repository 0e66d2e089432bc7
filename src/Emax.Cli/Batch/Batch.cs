using System.CommandLine;
using Emax.Data;

namespace Emax.Cli;

/// <summary>Plans a batch, runs some of its tasks, and gathers them all.</summary>
internal static class Batch
{
    public static BatchFolder Plan(Invocation call, ParseResult parsed)
    {
        using var session = new Session(call, parsed);
        var (kind, location) = (
            Text.Choice<JobKind>(parsed.GetRequiredValue(BatchCommand.Kind), "kind of batch"),
            session.Output.Location
        );
        Job.OptionsOf(kind, session);
        var data = DataOf(kind, session, keep: false);
        session.Output.Reserve(data is null ? [] : Steps.EstimateFiles);
        var inputs = FingerprintOf(kind, session);
        // Planning the same again keeps what is done, and so keeps the release and the estimate that it was done for.
        var plan = BatchFolder.Planned(location, inputs)?.Plan ?? NewPlan(kind, session, data, inputs);
        plan = plan with { Arguments = call.Arguments, WorkingFolder = Environment.CurrentDirectory };
        int tasks = Job.Of(plan, session, data, () => PointEstimate(plan, session, data!)).Count;
        return BatchFolder.Create(location, plan with { Tasks = tasks }, inputs);
    }

    /// <summary>Runs the tasks that are not done yet, and returns those that failed. One failure does not stop the others.</summary>
    public static List<int> Work(Invocation call, BatchFolder folder, IEnumerable<int> tasks, int? threads)
    {
        using var session = Reopen(call, folder);
        var (job, failed) = (JobOf(folder, session, keep: false), new List<int>());
        var run = (threads is null ? new RunOptions() : new() { Threads = threads.Value }) with
        {
            Cancellation = call.Cancellation,
        };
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
            throw new SolveException(
                $"Only {results.OfType<string>().Count()} of {Text.Count(results.Length, "task")} are done, so nothing is gathered. "
                    + $"'emax batch submit' runs the rest. Tasks {string.Join("; ", folder.Shortfall(folder.States()))}"
            );
        }
        using var session = Reopen(call, folder);
        var job = JobOf(folder, session, keep: true);
        NoteRelease(folder.Plan, session);
        job.Conclude([.. results.OfType<string>()]);
        session.Finish();
    }

    /// <summary>Refuses if anything has changed since the plan, before any task is queued for nothing.</summary>
    public static void Verify(Invocation call, BatchFolder folder)
    {
        using var session = Reopen(call, folder);
        JobOf(folder, session, keep: false);
        NoteRelease(folder.Plan, session);
    }

    private static Plan NewPlan(JobKind kind, Session session, Targets? data, Fingerprint inputs)
    {
        var plan = new Plan(Cli.Plan.CurrentFormat, kind, [], "", Cli.Plan.Seal(Release.Current, inputs), 0, null)
        {
            Release = Release.Current,
        };
        return kind == JobKind.Bootstrap
            ? plan with
            {
                Estimate = PointEstimate(plan, session, data!).Parameters.CopyValues(),
            }
            : plan;
    }

    private static void NoteRelease(Plan plan, Session session)
    {
        if (plan.Release == Release.Current)
            return;
        string note =
            $"Releases are mixed: Emax {plan.Release} planned this batch, and the tasks that it finished are "
            + $"kept. Emax {Release.Current}, whose numbers may differ, runs any others and gathers them.";
        session.Note([note]);
    }

    private static void RunTask(BatchFolder folder, Job job, int task, RunOptions run, TextWriter log)
    {
        string path = folder.PathOf(task, "checkpoint");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Delete(folder.PathOf(task, "failed"));
        using (var checkpoint = new CheckpointFile(path, $"{folder.Plan.Fingerprint} {task}"))
        {
            log.WriteLine(
                $"task {task} {(checkpoint.OwnCount == 0 ? "starts" : $"resumes with {Text.Count(checkpoint.OwnCount, "finished step")}")} on {Text.Count(run.Threads, "thread")}"
            );
            BatchFolder.WriteWhole(
                folder.PathOf(task, "result"),
                folder.Sealed(task, job.Run(task, run with { Checkpoint = checkpoint }))
            );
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
        catch (Exception full) when (full is IOException or UnauthorizedAccessException) { }
    }

    private static Session Reopen(Invocation call, BatchFolder folder)
    {
        if (!Directory.Exists(folder.Plan.WorkingFolder))
            throw new InputException(
                $"The batch was planned in {folder.Plan.WorkingFolder}, from which its files are found, but there is no such folder here."
            );
        Environment.CurrentDirectory = folder.Plan.WorkingFolder;
        var planned = call with { Arguments = folder.Plan.Arguments };
        return new(planned, CommandLine.Parse(planned), folder.Location);
    }

    private static Job JobOf(BatchFolder folder, Session session, bool keep)
    {
        var data = DataOf(folder.Plan.Kind, session, keep);
        return folder.Plan.IsOf(FingerprintOf(folder.Plan.Kind, session))
            ? Job.Of(folder.Plan, session, data, () => PointEstimate(folder.Plan, session, data!))
            : throw new InputException(
                $"The model, the data or the back end has changed since {folder.Location} was planned. Restore it, or plan again in another folder."
            );
    }

    private static Targets? DataOf(JobKind kind, Session session, bool keep)
    {
        if (kind is JobKind.Bootstrap or JobKind.Multistart)
            return session.ReadData(keep);
        session.StartFromData();
        return null;
    }

    private static Fingerprint FingerprintOf(JobKind kind, Session session)
    {
        int tasks = session.Parsed.Find(BatchCommand.Tasks) ?? 0;
        int people = session.Parsed.GetValue(MonteCarloCommand.People);
        return session.Parsed.Find(MonteCarloCommand.WithEffects)
            ? session.FingerprintOf(Text.Name(kind), tasks, people, MonteCarloCommand.WithEffects.Name)
            : session.FingerprintOf(Text.Name(kind), tasks, people);
    }

    private static Estimate PointEstimate(Plan plan, Session session, Targets data)
    {
        if (plan.Release != Release.Current)
            return PlannedEstimate.Of(plan, session, data);
        string path = BatchFolder.PathIn(session.Output.Location, "estimate.checkpoint");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var inputs = FingerprintOf(plan.Kind, session);
        using var checkpoint = new CheckpointFile(
            path,
            inputs with
            {
                OfFirstRelease = Cli.Plan.Seal(Release.First, inputs),
            }
        );
        return Job.PointEstimate(session, data, session.Run with { Checkpoint = checkpoint });
    }
}
