using Emax.Models;

namespace Emax.Workflow;

/// <summary>
/// The work of each <c>emax</c> command, as a call. It writes the same files as the command, whole or not at all, and
/// prints nothing. Bad input throws <see cref="InputException"/>, and a model without a solution
/// <see cref="SolveException"/>.
/// </summary>
public static class Commands
{
    internal const int DefaultPanelPeople = 1000;
    internal const int DefaultSamples = 200;
    internal const int DefaultSamplePeople = 2000;

    /// <summary>Does all that the model file asks for: fit, estimation, experiments and the report.</summary>
    public static Results Run(Request request)
    {
        using var session = new Session(request, ["run"], groupsFromData: request.Data is not null);
        return session.Finish(WholeRun.Run(session), renderReport: true);
    }

    /// <summary>Writes the bundled example that the request names, with its data, ready to edit.</summary>
    public static WrittenExample Init(Request request) => WrittenExample.Write(request);

    /// <summary>Describes the columns of a data file, and drafts a <c>[data]</c> for it. It writes no file.</summary>
    /// <param name="file">A table in any format.</param>
    /// <param name="overrides">How to read it, such as <c>data.sheet=Men</c>.</param>
    /// <param name="run">For progress and cancellation.</param>
    public static FileInspection Inspect(string file, IEnumerable<string>? overrides = null, RunOptions? run = null) =>
        FileInspection.Of(file, overrides ?? [], run ?? new());

    /// <summary>Finds the policy rules and the model's moments; with data, also the fit.</summary>
    public static Results Solve(Request request)
    {
        using var session = new Session(request, ["solve"]);
        return session.Finish(SolveStep.Run(session));
    }

    /// <summary>Simulates a panel of careers, with <paramref name="people"/> in each group.</summary>
    public static Results Simulate(Request request, int people = DefaultPanelPeople)
    {
        using var session = new Session(request, ["simulate", "--people", $"{people}"]);
        return session.Finish(SimulationStep.Run(session, people));
    }

    /// <summary>Makes data moments from a panel, with a covariance clustered by person.</summary>
    public static Results Moments(Request request)
    {
        using var session = new Session(request, ["moments"], groupsFromData: true);
        return session.Finish(DataMomentsStep.Run(session));
    }

    /// <summary>Estimates the free parameters, or calibrates a model that is calibrated exactly.</summary>
    public static Results Estimate(Request request)
    {
        using var session = new Session(request, ["estimate"], groupsFromData: true);
        return session.Finish(FittingStep.Run(session));
    }

    /// <summary>Runs the model file's counterfactuals and sweeps.</summary>
    public static Results Experiment(Request request)
    {
        using var session = new Session(request, ["experiment"]);
        return session.Finish(ExperimentStep.Run(session));
    }

    /// <summary>Finds what accounts for the gaps between two groups.</summary>
    /// <param name="request">The model file.</param>
    /// <param name="from">The group that takes the other's blocks of parameters.</param>
    /// <param name="to">The group that gives them.</param>
    public static Results Decompose(Request request, string from, string to)
    {
        using var session = new Session(request, ["decompose", "--from", from, "--to", to]);
        return session.Finish(DecompositionStep.Run(session, from, to));
    }

    /// <summary>Draws samples at the file's parameters, estimates each, and reports bias, RMSE and coverage.</summary>
    /// <param name="request">The model file.</param>
    /// <param name="samples">The samples to draw.</param>
    /// <param name="people">The people in each group of a sample.</param>
    /// <param name="withEffects">Whether to study the intervals of the experiments' main effects too.</param>
    public static Results MonteCarlo(
        Request request,
        int samples = DefaultSamples,
        int people = DefaultSamplePeople,
        bool withEffects = false
    )
    {
        var design = new SampleDesign(people, withEffects);
        using var session = new Session(request, ["montecarlo", "--samples", $"{samples}", .. design.Arguments]);
        return session.Finish(MonteCarloStep.Run(session, samples, design));
    }

    /// <summary>
    /// Checks a long job, plans it into the output folder, and returns its number of tasks. <c>emax batch submit</c>
    /// can take it from there, unless it needs the request's own <see cref="Request.Kinds"/>.
    /// </summary>
    public static int PlanBatch(Request request, BatchJob job) => Batch.Plan(request, job);

    /// <summary>Runs some tasks of a planned batch, and returns those that failed. Finished ones are skipped.</summary>
    /// <param name="request">As it was planned.</param>
    /// <param name="job">As it was planned.</param>
    /// <param name="tasks">Numbered from 0. Other processes may run other tasks at the same time.</param>
    /// <param name="log">Given a line when a task starts or fails.</param>
    public static IReadOnlyList<int> WorkOnBatch(
        Request request,
        BatchJob job,
        IEnumerable<int> tasks,
        Action<string>? log = null
    ) => BatchWorker.Work(request, job, tasks, log);

    /// <summary>Writes the results of a batch whose tasks are all done. Give it what was planned.</summary>
    public static Results GatherBatch(Request request, BatchJob job) => Batch.Gather(request, job);

    /// <summary>Writes the report of a finished run, and returns the path of its <c>report.html</c>.</summary>
    /// <param name="folder">The output folder of the run.</param>
    /// <param name="outputFolder">The folder for the report; by default the run's own.</param>
    /// <param name="run">The threads that draw the figures.</param>
    public static string Report(string folder, string? outputFolder = null, RunOptions? run = null) =>
        StoredReport.Render(folder, outputFolder ?? folder, run ?? new());

    /// <summary>Times this machine: solves and moments of all groups, with nothing cached. It writes no file.</summary>
    public static BenchResult Bench(Request request) => BenchResult.Measure(request);

    /// <summary>The version, and what it runs on here with <paramref name="backend"/>.</summary>
    public static Installation Info(Backend backend = Backend.Automatic) => new(Engine.For(backend));
}
