using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Estimates or calibrates, and reports the fit at the result.</summary>
internal static class FittingStep
{
    public const string ModelFileName = "model.toml";

    /// <summary>What a fit writes. It is reserved first, so a clash with an input shows before the search.</summary>
    public static readonly string[] Files =
    [
        "estimates.csv",
        ModelFileName,
        "moments.csv",
        "covariance.csv",
        "fit.csv",
    ];

    public static Results Run(Session session)
    {
        var data = session.ReadData();
        session.Output.Folder.Reserve(Files);
        var estimate = session.Fitting.Fit(session, data);
        return ReportFit(session, estimate, data);
    }

    /// <summary>Ends as <see cref="Run"/> does, with an estimate that a batch has made.</summary>
    public static Results Conclude(Session session, Estimate estimate, Targets data)
    {
        MomentEstimation.Keep(session, estimate, data);
        return ReportFit(session, estimate, data);
    }

    /// <summary>Reports the fit at an estimate that is itself reported and written already.</summary>
    public static Results ReportFit(Session session, Estimate estimate, Targets data)
    {
        var (moments, fit) = SolveStep.Report(session, estimate.Parameters, data, Basis.Estimated);
        SolveStep.JudgeSolver(session, estimate.Parameters);
        session.Write(ResultFiles.Fit([(Basis.Estimated, fit!)]));
        return new(session.Model)
        {
            Estimate = estimate,
            Moments = moments,
            Fit = fit,
            Decompositions = session.Draws is null ? [] : ReportIntervals(session, estimate.Parameters),
        };
    }

    /// <summary>A calibration's replicates are not stored, so the profiles and gaps get their intervals now.</summary>
    private static Decomposition[] ReportIntervals(Session session, ParameterSet parameters)
    {
        session.Report.Show(session.Describe(parameters).Sections);
        var decompositions = DecompositionStep.OfFile(session, parameters);
        DecompositionStep.Report(session, decompositions, parameters, Evidence.None, Basis.Only);
        if (decompositions.Length > 0)
            session.Write(ResultFiles.Decompositions(decompositions.Select(gaps => (Basis.Only, gaps))));
        return decompositions;
    }
}
