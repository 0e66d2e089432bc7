using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Decomposes the gaps between groups, and reports that.</summary>
internal static class DecompositionStep
{
    /// <summary>With more decompositions than this, only the first is reported in full.</summary>
    private const int MostInFull = 2;

    public static Results Run(Session session, string from, string to)
    {
        session.StartFromData();
        var covariance = session.File.Covariance;
        var decomposition = Decomposition.Of(session.Model, from, to, covariance: covariance, run: session.Run);
        session.Select([decomposition.From, decomposition.To]);
        var evidence = session.EvidenceOfOwnData(solved: session.Model.Selected);
        Report(session, [decomposition], session.Model.Parameters, evidence, Basis.Only);
        new RobustnessStep(session).Recalibrate([decomposition], session.Model.Parameters);
        session.Write(ResultFiles.Decompositions([(Basis.Only, decomposition)]));
        return new(session.Model) { Decompositions = [decomposition] };
    }

    /// <summary>Reports decompositions with what the model adds to them, and returns that addition.</summary>
    public static Description Report(
        Session session,
        IReadOnlyList<Decomposition> decompositions,
        ParameterSet parameters,
        Evidence evidence,
        Basis basis
    )
    {
        if (decompositions.Count == 0)
            return new([], []);

        foreach (var (index, decomposition) in decompositions.Index())
        {
            bool brief = index > 0 && decompositions.Count > MostInFull;
            string? caveat = PoorFit.CaveatOn(decomposition, session, parameters);
            session.Report.Show(report => report.With(decomposition, evidence, basis, brief, caveat));
            session.Report.Warn(session.History.Warnings(session.Model, [decomposition.From, decomposition.To]));
        }

        var addition = session.Model.Describe(decompositions, parameters, session.Run);
        session.Publish(addition);
        return addition;
    }
}
