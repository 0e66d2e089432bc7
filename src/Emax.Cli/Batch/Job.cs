using System.Text.Json;
using System.Text.Json.Serialization;
using Emax.Data;

namespace Emax.Cli;

/// <summary>The work that splits into independent tasks.</summary>
internal enum JobKind
{
    Bootstrap,
    Multistart,
    Montecarlo,
    Experiment,
}

/// <summary>Tasks that are pure functions of their number, with results as text, and the command that all the results complete.</summary>
internal sealed record Job(int Count, Func<int, RunOptions, string> Run, Action<IReadOnlyList<string>> Conclude)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <summary>The model file's options, with <c>--tasks</c> as the number of replicates or starts.</summary>
    public static EstimationOptions OptionsOf(JobKind kind, Session session)
    {
        var (options, tasks) = (session.Estimation, session.Parsed.Find(BatchCommand.Tasks));
        options =
            kind == JobKind.Bootstrap ? options with { Bootstrap = tasks ?? options.Bootstrap }
            : kind == JobKind.Multistart ? options with { Starts = tasks ?? options.Starts }
            : options;
        string? complaint = kind switch
        {
            not JobKind.Experiment when session.File.Kind is ICalibrates =>
                $"The {session.Model.Name} model is calibrated exactly, and has no {Text.Name(kind)}.",
            JobKind.Bootstrap when options.Bootstrap < 2 => "Give the number of replicates, 2 or more: --tasks N.",
            JobKind.Multistart when options.Starts < 2 => "Give the number of starts, 2 or more: --tasks N.",
            JobKind.Multistart when options.Bootstrap > 0 =>
                "A batch does one thing. Set estimation.bootstrap = 0 here, and bootstrap from the model.toml that it writes.",
            JobKind.Experiment when tasks is not null =>
                "Experiments have a task for each group and point of a sweep, and take no --tasks.",
            JobKind.Experiment when session.File.Experiments.Count == 0 => "The model file has no [[experiments]].",
            _ => null,
        };
        options.Check();
        return complaint is null ? options : throw new InputException(complaint);
    }

    /// <summary>The estimate that a bootstrap resamples around. Its search is kept in <paramref name="run"/>'s checkpoint, so that gathering replays it.</summary>
    public static Estimate PointEstimate(Session session, Targets data, RunOptions run) =>
        Estimator.Estimate(session.Model, data, OptionsOf(JobKind.Bootstrap, session) with { Bootstrap = 0 }, run);

    /// <param name="plan">What is to be done.</param>
    /// <param name="session">On the plan's model file.</param>
    /// <param name="data">Present where the kind needs it.</param>
    /// <param name="pointEstimate">Gives a bootstrap's point estimate.</param>
    public static Job Of(Plan plan, Session session, Targets? data, Func<Estimate> pointEstimate)
    {
        var (model, options) = (session.Model, OptionsOf(plan.Kind, session));
        switch (plan.Kind)
        {
            case JobKind.Bootstrap:
                return Of(
                    Bootstrap.Replicates(model, data!, options, model.Parameters.WithValues(plan.Estimate!)),
                    all => EstimateCommand.Conclude(session, data!, Bootstrap.Gather(pointEstimate(), all))
                );
            case JobKind.Multistart:
                return Of(IndependentStarts.Replicates(model, data!, options), all =>
                    EstimateCommand.Conclude(
                        session,
                        data!,
                        IndependentStarts.Gather(model, data!, options, all, session.Run)
                    )
                );
            case JobKind.Montecarlo:
                var study = MonteCarloCommand.StudyOf(session, session.Parsed.GetValue(MonteCarloCommand.People));
                var samples = study.Replicates(
                    session.Parsed.Find(BatchCommand.Tasks) ?? MonteCarloCommand.UsualSamples
                );
                return Of(samples, all => MonteCarloCommand.Conclude(session, study.Gather(all)));
            default:
                ExperimentCase[] cases =
                [
                    .. session.File.Experiments.SelectMany(experiment => experiment.Cases(model, model.Parameters)),
                ];
                return Of<Effects>(
                    cases.Length,
                    (index, run) =>
                        Effects.Of(model, cases[index..(index + 1)], model.Parameters, session.File.Covariance, run),
                    all => ExperimentCommand.Conclude(session, Effects.Join(session.File.Experiments, all))
                );
        }
    }

    private static Job Of(Replicates replicates, Action<double[][]> conclude) =>
        Of<double[]>(replicates.Count, replicates.Run, conclude);

    private static Job Of<T>(int count, Func<int, RunOptions, T> task, Action<T[]> conclude) =>
        new(
            count,
            (index, run) => JsonSerializer.Serialize(task(index, run), Json),
            results => conclude([.. results.Select(text => JsonSerializer.Deserialize<T>(text, Json)!)])
        );
}
