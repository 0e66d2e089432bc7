using Emax.Data;

namespace Emax.Workflow;

/// <summary>Plans a batch, and gathers it. In between, <see cref="BatchWorker"/> runs its tasks.</summary>
internal static class Batch
{
    /// <summary>Returns the number of tasks.</summary>
    public static int Plan(Request request, BatchJob job)
    {
        using var session = job.OpenSession(request);
        var output = session.Output.Folder;
        job.Check(session);
        var data = DataOf(job, session, reportData: false);
        if (job.FitsData)
            output.Reserve(FittingStep.Files);

        // Planning the same again keeps what is done, and so the release and the estimate that it was done for.
        var inputs = job.FingerprintIn(session);
        var plan = BatchFolder.Planned(output.Location, inputs)?.Plan ?? NewPlan(job, session, data, inputs);
        plan = plan with
        {
            Arguments = session.Arguments,
            WorkingFolder = Environment.CurrentDirectory,
            Tasks = BatchTasks.Of(job, plan, session, data).Count,
        };
        BatchFolder.Create(output.Location, plan, inputs);
        return plan.Tasks;
    }

    /// <summary>Refuses if anything has changed since the plan, before any task is queued for nothing.</summary>
    public static void Verify(Request request, BatchJob job)
    {
        var folder = BatchFolder.Open(request.OutputFolder);
        using var session = job.OpenSession(request);
        PlannedTasks(job, folder, session, reportData: false);
        NoteMixedReleases(folder.Plan, session);
    }

    public static Results Gather(Request request, BatchJob job)
    {
        var folder = BatchFolder.Open(request.OutputFolder);
        var results = AllResults(folder);
        using var session = job.OpenSession(request);
        var tasks = PlannedTasks(job, folder, session, reportData: true);
        NoteMixedReleases(folder.Plan, session);
        return session.Finish(tasks.Conclude(results));
    }

    /// <summary>The tasks that were planned, provided that all they depend on is as it was.</summary>
    public static BatchTasks PlannedTasks(BatchJob job, BatchFolder folder, Session session, bool reportData)
    {
        var data = DataOf(job, session, reportData);
        if (!folder.Plan.IsOf(job.FingerprintIn(session)))
        {
            throw new InputException(
                $"The model, the data or the back end has changed since {folder.Location} was planned. "
                    + "Restore it, or plan again in another folder."
            );
        }
        return BatchTasks.Of(job, folder.Plan, session, data);
    }

    private static BatchPlan NewPlan(BatchJob job, Session session, Targets? data, Fingerprint inputs)
    {
        string seal = BatchPlan.Seal(Release.Current, inputs);
        var plan = new BatchPlan(BatchPlan.CurrentFormat, job.Kind, [], "", seal, Tasks: 0, Estimate: null)
        {
            Release = Release.Current,
        };
        if (job.Kind != BatchKind.Bootstrap || session.Fitting is ExactCalibration)
            return plan;
        var estimate = BootstrapEstimate.Of(job, plan, session, data!);
        return plan with { Estimate = estimate.Parameters.ToStored() };
    }

    private static Targets? DataOf(BatchJob job, Session session, bool reportData)
    {
        if (job.FitsData)
            return reportData ? session.ReadData() : session.ReadDataQuietly();
        session.StartFromData();
        return null;
    }

    /// <summary>They are read one by one, since the text of all might not fit in memory.</summary>
    private static IEnumerable<string> AllResults(BatchFolder folder)
    {
        var states = folder.States();
        int done = states[TaskState.Done].Count();
        if (done == folder.Plan.Tasks)
            return folder.AllTasks.Select(task => folder.Result(task) ?? throw Vanished(task));
        string shortfall = string.Join("; ", folder.Shortfall(states));
        throw new SolveException(
            $"Only {done} of {Text.Count(folder.Plan.Tasks, "task")} are done, so nothing is gathered. "
                + $"'emax batch submit' runs the rest. Tasks {shortfall}"
        );
    }

    private static SolveException Vanished(int task) =>
        new($"The result of task {task} was lost during the gathering. 'emax batch submit' runs it again.");

    private static void NoteMixedReleases(BatchPlan plan, Session session)
    {
        if (plan.Release == Release.Current)
            return;
        string note =
            $"Releases are mixed: Emax {plan.Release} planned this batch, and the tasks that it finished are "
            + $"kept. Emax {Release.Current}, whose numbers may differ, runs any others and gathers them.";
        session.Report.Note([note]);
    }
}
