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
        session.Fitting.Resample(session, from, to);
        var decomposition = Of(session, from, to, session.Model.Parameters);
        session.Select([decomposition.From, decomposition.To]);
        var evidence = session.EvidenceOfOwnData(solved: session.Model.Selected);
        Report(session, [decomposition], session.Model.Parameters, evidence, Basis.Only);
        new RobustnessStep(session).Recalibrate([decomposition], session.Model.Parameters);
        session.Write(ResultFiles.Decompositions([(Basis.Only, decomposition)]));
        return new(session.Model) { Decompositions = [decomposition] };
    }

    /// <summary>The decompositions that the model file lists.</summary>
    public static Decomposition[] OfFile(Session session, ParameterSet parameters) =>
        [.. session.File.Decompositions.Select(pair => Of(session, pair.From, pair.To, parameters))];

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

        var addition = session.Describe(decompositions, parameters);
        session.Publish(addition);
        return addition;
    }

    private static Decomposition Of(Session session, string from, string to, ParameterSet parameters)
    {
        var gaps = Decomposition.Of(session.Model, from, to, parameters, session.History.Covariance, session.Run);
        return session.Draws?.WithErrors(gaps) ?? gaps;
    }
}
