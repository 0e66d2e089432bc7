using System.Text.Json;
using System.Text.Json.Serialization;

namespace Emax.Workflow;

/// <summary>The tasks of a batch.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Run">A pure function of a task's number, with its result as text.</param>
/// <param name="Conclude">Given all results in order, ends as the command would have in one process.</param>
internal sealed record BatchTasks(
    int Count,
    Func<int, RunOptions, string> Run,
    Func<IEnumerable<string>, Results> Conclude
)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <summary><paramref name="data"/> is present where the job fits data.</summary>
    public static BatchTasks Of(BatchJob job, BatchPlan plan, Session session, Targets? data)
    {
        job.Check(session);
        return job.Kind switch
        {
            BatchKind.Bootstrap when session.Fitting is ExactCalibration => OfCalibrations(job, session, data!),
            BatchKind.Bootstrap => OfBootstrap(job, plan, session, data!),
            BatchKind.Multistart => OfStarts(job, session, data!),
            BatchKind.Montecarlo => OfSamples(job, session),
            BatchKind.Experiment => OfExperiments(session),
            _ => throw new InputException($"There is no kind of batch {job.Kind}."),
        };
    }

    private static BatchTasks OfBootstrap(BatchJob job, BatchPlan plan, Session session, Targets data)
    {
        var model = session.Model;
        var planned = model.Parameters.WithStored(plan.Estimate);
        var replicates = Bootstrap.Replicates(model, data, job.OptionsIn(session), planned);
        Results Conclude(double[][] results)
        {
            var pointEstimate = BootstrapEstimate.Of(job, plan, session, data);
            return FittingStep.Conclude(session, Bootstrap.Gather(pointEstimate, results), data);
        }
        return AsText<double[]>(replicates.Count, replicates.Run, Conclude);
    }

    /// <summary>A calibration is quick, so each process makes its own, and the plan stores none.</summary>
    private static BatchTasks OfCalibrations(BatchJob job, Session session, Targets data)
    {
        var calibrated = new CalibratedFile(session, data);
        var replicates = calibrated.Bootstrap().Replicates(job.OptionsIn(session));
        Results Conclude(double[][] results) =>
            FittingStep.ReportFit(session, ExactCalibration.Keep(session, calibrated, results), data);
        return AsText<double[]>(replicates.Count, replicates.Run, Conclude);
    }

    private static BatchTasks OfStarts(BatchJob job, Session session, Targets data)
    {
        var options = job.OptionsIn(session);
        var starts = IndependentStarts.Replicates(session.Model, data, options);
        Results Conclude(double[][] results)
        {
            var estimate = IndependentStarts.Gather(session.Model, data, options, results, session.Run);
            return FittingStep.Conclude(session, estimate, data);
        }
        return AsText<double[]>(starts.Count, starts.Run, Conclude);
    }

    private static BatchTasks OfSamples(BatchJob job, Session session)
    {
        var study = MonteCarloStep.StudyOf(session, job.Design);
        var samples = study.Replicates(job.Tasks ?? Commands.DefaultSamples);
        Results Conclude(double[][] results) => MonteCarloStep.Conclude(session, study.Gather(results));
        return AsText<double[]>(samples.Count, samples.Run, Conclude);
    }

    private static BatchTasks OfExperiments(Session session)
    {
        var model = session.Model;
        var cases = ExperimentCase.Apart(ExperimentStep.Cases(session, model.Parameters));
        Effects RunCase(int index, RunOptions run) =>
            Effects.Of(model, cases[index], model.Parameters, session.File.Covariance, run);
        Results Conclude(Effects[] results) =>
            ExperimentStep.Conclude(session, Effects.Join(session.File.Experiments, results));
        return AsText<Effects>(cases.Length, RunCase, Conclude);
    }

    private static BatchTasks AsText<T>(int count, Func<int, RunOptions, T> task, Func<T[], Results> conclude)
    {
        static T Parse(string text) => JsonSerializer.Deserialize<T>(text, Json)!;
        return new(
            count,
            (index, run) => JsonSerializer.Serialize(task(index, run), Json),
            texts => conclude([.. texts.Select(Parse)])
        );
    }
}
