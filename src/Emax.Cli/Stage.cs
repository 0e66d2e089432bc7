using Emax.Data;
using Emax.Reports;

namespace Emax.Cli;

/// <summary>All that <c>emax run</c> computes at one set of parameters.</summary>
internal sealed record Stage(
    Basis Basis,
    ParameterSet Parameters,
    Fit? Fit,
    Decomposition[] Decompositions,
    Effects Effects
)
{
    public static Stage At(Session session, Basis basis, ParameterSet parameters, Targets? data, bool describe)
    {
        var (model, file, run) = (session.Model, session.File, session.Run);
        var covariance = session.History.Covariance;
        var (moments, fit) = session.Solve(parameters, data, basis);
        var description = describe ? model.Describe(parameters, run) : new([], []);
        session.Add(report => report.With(description.Sections, []), show: false);

        Decomposition[] decompositions =
        [
            .. file.Decompositions.Select(pair =>
                Decomposition.Of(model, pair.From, pair.To, parameters, covariance, run)
            ),
        ];
        var compared = session.Show(decompositions, parameters, basis);
        var effects = Effects.Of(model, file.Experiments, parameters, covariance, run);
        if (file.Experiments.Count > 0)
            session.Show(effects, parameters, basis);

        bool otherEstimation = session.Parsed.Find(Options.Free) is { Length: > 0 };
        var paper = describe ? file.PaperAsRun(otherEstimation) : null;
        if (paper is not null && paper.Figures.Any(figure => model.Selected.Contains(figure.Group)))
        {
            paper = paper with
            {
                Figures =
                [
                    .. paper.Figures.Where(figure =>
                        model.Selected.Contains(figure.Group)
                        || (file.Kind is not ICalibrates && !model.Groups.Contains(figure.Group))
                    ),
                ],
            };
            var ours = new OwnFigures(
                model,
                parameters,
                run,
                moments,
                fit,
                description with
                {
                    Figures = [.. description.Figures, .. compared.Figures],
                },
                decompositions,
                effects
            );
            (string, Func<PublishedFigure, double?>)? other = (model as IHasAlternativeSolver)?.Alternative
                is var (name, variant)
                ? (
                    name,
                    new OwnFigures(
                        variant,
                        parameters,
                        run,
                        variant.Moments(parameters, variant.Selected, run, []),
                        null,
                        new([], []),
                        [],
                        Effects.Of(variant, file.Experiments, parameters, null, run)
                    ).Find
                )
                : null;
            var section = PublishedSection.Of(paper, ours.Find, other, model.Vocabulary);
            session.Add(report => report.With([section], []), show: false);
            session.Terminal.Show(section.Tables[0]);
        }
        return new(basis, parameters, fit, decompositions, effects);
    }
}
