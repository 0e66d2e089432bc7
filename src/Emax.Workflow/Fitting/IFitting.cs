using Emax.Data;

namespace Emax.Workflow;

/// <summary>How a kind of model is brought to data, and all that follows from that for the commands.</summary>
internal interface IFitting
{
    /// <summary>The one place where the commands ask whether a model calibrates.</summary>
    static IFitting Of(ModelKind kind) => kind is ICalibrates ? new ExactCalibration() : new MomentEstimation();

    /// <summary>Fits the model to the data, and reports and writes the parameters.</summary>
    Estimate Fit(Session session, Targets data);

    /// <summary>The fit that a whole run must make before anything else, if there is one.</summary>
    Estimate? FitBeforeRun(Session session, Targets data);

    /// <summary>Gives the session the draws of a decomposition, unless a stored covariance serves.</summary>
    void Resample(Session session, string from, string to);

    /// <summary>Warnings of data that no group of the model is compared with.</summary>
    IEnumerable<string> UnusedDataWarnings(Model model, Targets data);

    /// <summary>Whether a paper's figures under this name are shown beside the run's.</summary>
    bool ShowsPublished(Model model, string group);

    /// <summary>Refuses a batch that repeats the estimator, if there is no estimator to repeat.</summary>
    void RequireEstimator(Model model, BatchKind kind);
}
