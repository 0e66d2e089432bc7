using Emax.Data;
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
        var evidence = EvidenceOf(fit, model);
        var description = isFirst ? session.Describe(parameters) : new([], []);
        session.Report.Show(description.Sections);

        // Experiments need the decision rules of their baselines, and a decomposition only what is remembered of them.
        var effects = Effects.Of(model, file.Experiments, parameters, covariance, session.Run);
        var decompositions = DecompositionStep.OfFile(session, parameters);
        var ofGaps = DecompositionStep.Report(session, decompositions, parameters, evidence, basis);
        if (file.Experiments.Count > 0)
            ExperimentStep.Report(session, effects, parameters, evidence, basis);

        var stage = new Stage(basis, parameters, moments, fit, decompositions, effects);
        if (isFirst)
        {
            var described = description with { Figures = [.. description.Figures, .. ofGaps.Figures] };
            PaperComparison.Report(session, stage, described);
        }
        return stage;
    }

    /// <summary>
    /// The same results of another model or at other parameters, without intervals, and not reported.
    /// </summary>
    public Stage Again(ModelFile file, Model model, ParameterSet parameters, RunOptions run)
    {
        var effects = Effects.Of(model, file.Experiments, parameters, run: run);
        var decompositions = file.Decompositions.Select(pair =>
            Decomposition.Of(model, pair.From, pair.To, parameters, run: run)
        );
        return this with { Parameters = parameters, Decompositions = [.. decompositions], Effects = effects };
    }

    public KeyFigure[] KeyFigures(Model model) =>
        KeyFigure.Of(Decompositions, Effects, model.Vocabulary, EvidenceOf(Fit, model));

    private static Evidence EvidenceOf(Fit? fit, Model model) =>
        fit is null ? Evidence.None : new(fit.Rows, model.Vocabulary);
}
