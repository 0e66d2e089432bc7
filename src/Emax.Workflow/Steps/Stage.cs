using Emax.Reports;

namespace Emax.Workflow;

/// <summary>All that a whole run computes at one set of parameters.</summary>
internal sealed record Stage(
    Basis Basis,
    ParameterSet Parameters,
    MomentSet Moments,
    Fit? Fit,
    Decomposition[] Decompositions,
    Effects Effects
)
{
    /// <summary>Only the first stage of a run has the model's own sections, and is set beside the paper.</summary>
    public static Stage At(Session session, Basis basis, ParameterSet parameters, Targets? data, bool isFirst)
    {
        var model = session.Model;
        var file = session.File;
        var covariance = session.History.Covariance;

        var (moments, fit) = SolveStep.Report(session, parameters, data, basis);
        var description = isFirst ? model.Describe(parameters, session.Run) : new([], []);
        session.Report.AddOnly(description.Sections);

        Decomposition Decompose((string From, string To) pair) =>
            Decomposition.Of(model, pair.From, pair.To, parameters, covariance, session.Run);
        Decomposition[] decompositions = [.. file.Decompositions.Select(Decompose)];
        var ofGaps = DecompositionStep.Report(session, decompositions, parameters, basis);

        var effects = Effects.Of(model, file.Experiments, parameters, covariance, session.Run);
        if (file.Experiments.Count > 0)
            ExperimentStep.Report(session, effects, parameters, basis);

        var stage = new Stage(basis, parameters, moments, fit, decompositions, effects);
        if (isFirst)
        {
            var described = description with { Figures = [.. description.Figures, .. ofGaps.Figures] };
            PaperComparison.Report(session, stage, described);
        }
        return stage;
    }
}
