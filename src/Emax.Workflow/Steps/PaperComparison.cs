using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Sets a run's figures beside those that the model file's paper printed.</summary>
internal static class PaperComparison
{
    public static void Report(Session session, Stage stage, Description description)
    {
        var model = session.Model;
        var paper = session.File.PaperAsRun(otherEstimation: session.Request.HasOwnFree);
        if (paper is null || !paper.Figures.Any(figure => model.Selected.Contains(figure.Group)))
            return;

        var shown = paper.Figures.Where(figure => session.Fitting.ShowsPublished(model, figure.Group));
        paper = paper with { Figures = [.. shown] };
        var ours = new OwnFigures(
            model,
            stage.Parameters,
            session.Run,
            stage.Moments,
            stage.Fit,
            description,
            stage.Decompositions,
            stage.Effects
        );
        var alternative = OfAlternativeSolver(session, stage.Parameters);
        var section = PublishedSection.Of(paper, ours.Find, alternative, model.Vocabulary);
        session.Report.Show([section]);
    }

    /// <summary>The moments and effects under the model's second solver, if it has one.</summary>
    private static (string Name, Func<PublishedFigure, double?> Find)? OfAlternativeSolver(
        Session session,
        ParameterSet parameters
    )
    {
        if (session.Model is not IHasAlternativeSolver { Alternative: var (name, model) })
            return null;
        var run = session.Run;
        var moments = model.Moments(parameters, model.Selected, run, []);

        // No paper prints a balanced or best policy, and the other solver may lack its outcome.
        var plain = session.File.Experiments.Where(experiment => !experiment.IsDesigned);
        var effects = Effects.Of(model, plain, parameters, covariance: null, run);
        var figures = new OwnFigures(model, parameters, run, moments, null, new Description([], []), [], effects);
        return (name, figures.Find);
    }
}
