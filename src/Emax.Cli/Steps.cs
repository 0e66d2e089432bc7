using Emax.Data;
using Emax.Reports;

namespace Emax.Cli;

/// <summary>The steps that <c>emax run</c> shares with the commands that take them one at a time.</summary>
internal static class Steps
{
    public static readonly string[] EstimateFiles = ["estimates.csv", "model.toml", "moments.csv", "covariance.csv", "fit.csv"];

    /// <summary>Solves every group, and reports its moments, beside the data if there is any.</summary>
    public static (MomentSet Moments, Fit? Fit) Solve(this Session session, ParameterSet parameters, Targets? data, Basis basis)
    {
        var warnings = new List<string>();
        var moments = session.Model.Moments(parameters, session.Model.Selected, session.Run, warnings);
        var fit = data is null ? null : Fit.Of(moments, data);
        session.Add(report => (fit is null ? report.With([FitSection.Of(moments, session.Model.Vocabulary)], []) : report.With(fit, moments, basis)).With([], warnings));
        session.Write(MomentsFile.ToTable(moments));
        return (moments, fit);
    }

    public static void WritePolicyRules(this Session session, ParameterSet parameters)
    {
        foreach (var table in session.Model.PolicyRules(parameters, session.Run))
            session.Write(table);
    }

    /// <summary>Reports an estimate, and writes it with a model file that starts from it.</summary>
    public static void Keep(this Session session, Estimate estimate, Targets data)
    {
        session.Add(report => report.With(estimate));
        session.Note(estimate.Notes);
        foreach (var table in ResultFiles.Of(estimate))
            session.Write(table);
        if (estimate.Covariance is { } covariance)
            session.WriteCsv(new("covariance", "", ["parameter", "parameter2", "value"], MatrixEntries.Rows(covariance.Paths.Count, (i, j) => covariance[i, j], i => [covariance.Paths[i]])));
        session.Output.Write("model.toml", session.File.AtEstimate(estimate, session.Estimation, data, session.Parsed.Find(Options.Data), session.Output.Location));
    }
}
