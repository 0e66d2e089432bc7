using Emax.Data;
using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Fitting by a search over the free parameters of groups that the model file gives.</summary>
internal sealed class MomentEstimation : IFitting
{
    public Estimate Fit(Session session, Targets data) => Search(session, data, Resumable(session));

    /// <summary>A run reports the given parameters first, and estimates afterwards.</summary>
    public Estimate? FitBeforeRun(Session session, Targets data) => null;

    /// <summary>An estimate's covariance is stored beside its model file.</summary>
    public void Resample(Session session, string from, string to) { }

    public IEnumerable<string> UnusedDataWarnings(Model model, Targets data) => MatchedTargets.Strangers(model, data);

    /// <summary>A name that is no group's belongs to figures of the model as a whole.</summary>
    public bool ShowsPublished(Model model, string group) =>
        model.Selected.Contains(group) || !model.Groups.Contains(group);

    public void RequireEstimator(Model model, BatchKind kind) { }

    /// <summary>The run's options, with a checkpoint for the search.</summary>
    public static RunOptions Resumable(Session session) =>
        session.Run with
        {
            Checkpoint = session.Checkpoint.Open(session.FingerprintOf()),
        };

    /// <summary>Estimates, and keeps the estimate.</summary>
    public static Estimate Search(Session session, Targets data, RunOptions resumable)
    {
        var estimate = Estimator.Estimate(session.Model, data, session.Estimation, resumable);
        Keep(session, estimate, data);
        return estimate;
    }

    /// <summary>Reports an estimate, and writes it with a model file that starts from it.</summary>
    public static void Keep(Session session, Estimate estimate, Targets data)
    {
        session.Report.Show(report => report.With(estimate));
        RelabelEstimatedGroups(session, estimate);
        session.Report.Note(estimate.Notes);
        foreach (var table in ResultFiles.Of(estimate))
            session.Write(table);

        session.History = session.File.History.After(estimate, session.Model, data);
        session.Report.Warn(session.History.Warnings(session.Model, session.Model.Groups));
        WriteModelFile(session, estimate, data);
    }

    private static void RelabelEstimatedGroups(Session session, Estimate estimate)
    {
        var labels = session.File.Labels;
        var freePaths = estimate.Free.Select(row => row.Path);
        foreach (string group in session.Model.GroupsAffectedBy(freePaths))
        {
            if (labels.TryGetValue(group, out string? label))
                labels[group] = $"estimated in this run, starting from {label}";
        }
    }

    /// <summary>Writes the model file at the estimate, after the tables that it names.</summary>
    private static void WriteModelFile(Session session, Estimate estimate, Targets data)
    {
        if (EstimatesSection.CovarianceTable(session.History) is { } covariance)
            session.Output.WriteCsv(covariance);
        if (data.Starts.Count > 0 && session.Model is IStartsFromPeople started)
            session.Output.WriteCsv(started.StartingPeople);

        var folder = session.Output.Folder;
        string text = session.File.AtEstimate(
            estimate,
            session.Estimation,
            data,
            session.Request.Data,
            folder.Location
        );
        folder.Write(FittingStep.ModelFileName, text);
    }
}
