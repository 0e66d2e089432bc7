using Emax.Data;

namespace Emax.Workflow;

/// <summary>The work that splits into independent tasks.</summary>
public enum BatchKind
{
    /// <summary>An estimation's bootstrap, with a task for each replicate.</summary>
    Bootstrap,

    /// <summary>An estimation, with a task for each start.</summary>
    Multistart,

    /// <summary>A Monte Carlo study, with a task for each sample.</summary>
    Montecarlo,

    /// <summary>
    /// The model file's experiments, with a task for each group and point of a sweep. Groups with one budget or goal
    /// share theirs.
    /// </summary>
    Experiment,
}

/// <summary>A long job, to be split into tasks that any process can run.</summary>
/// <param name="Kind">What the tasks are.</param>
public sealed record BatchJob(BatchKind Kind)
{
    /// <summary>The replicates, starts or samples, in place of the usual number (<c>--tasks</c>).</summary>
    public int? Tasks { get; init; }

    /// <summary>The people in each group of a Monte Carlo sample (<c>--people</c>).</summary>
    public int People { get; init; } = Commands.DefaultSamplePeople;

    /// <summary>Whether a Monte Carlo study covers the experiments' main effects too (<c>--effects</c>).</summary>
    public bool WithEffects { get; init; }

    internal SampleDesign Design => new(People, WithEffects);

    internal bool FitsData => Kind is BatchKind.Bootstrap or BatchKind.Multistart;

    internal Session OpenSession(Request request)
    {
        string[] tasks = Tasks is null ? [] : ["--tasks", $"{Tasks}"];
        return new(
            request,
            ["batch", "plan", Text.Name(Kind), .. tasks, .. Design.Arguments],
            groupsFromData: FitsData
        );
    }

    internal Fingerprint FingerprintIn(Session session) =>
        WithEffects
            ? session.FingerprintOf(Text.Name(Kind), Tasks ?? 0, People, SampleDesign.EffectsFlag)
            : session.FingerprintOf(Text.Name(Kind), Tasks ?? 0, People);

    /// <summary>The estimation's options, with <see cref="Tasks"/> as the number of replicates or starts.</summary>
    internal EstimationOptions OptionsIn(Session session)
    {
        var options = session.Estimation;
        return Kind switch
        {
            BatchKind.Bootstrap => options with { Bootstrap = Tasks ?? options.Bootstrap },
            BatchKind.Multistart => options with { Starts = Tasks ?? options.Starts },
            _ => options,
        };
    }

    /// <summary>Refuses a job that the model file cannot do.</summary>
    internal void Check(Session session)
    {
        var options = OptionsIn(session);
        options.Check();
        if (Kind != BatchKind.Experiment)
            session.Fitting.RequireEstimator(session.Model, Kind);

        string? complaint = Kind switch
        {
            BatchKind.Bootstrap when options.Bootstrap < 2 => "Give the number of replicates, 2 or more: --tasks N.",
            BatchKind.Multistart when options.Starts < 2 => "Give the number of starts, 2 or more: --tasks N.",
            BatchKind.Multistart when options.Bootstrap > 0 => "A batch does one thing. "
                + "Set estimation.bootstrap = 0 here, and bootstrap from the model.toml that it writes.",
            BatchKind.Experiment when Tasks is not null =>
                "Experiments have a task for each group and point of a sweep, and take no --tasks.",
            BatchKind.Experiment when session.File.Experiments.Count == 0 => "The model file has no [[experiments]].",
            _ => null,
        };
        if (complaint is not null)
            throw new InputException(complaint);
    }
}
