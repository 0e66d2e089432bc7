namespace Emax;

/// <summary>Every result of a run, under the names by which a paper's figures ask for them.</summary>
internal sealed class OwnFigures
{
    private readonly Dictionary<(string Case, string Group, OutcomeKey Outcome), double?> values = [];

    public OwnFigures(Model model, ParameterSet parameters, RunOptions run, MomentSet moments, Fit? fit, Description description, IEnumerable<Decomposition> decompositions, Effects effects)
    {
        foreach (string group in model.Selected)
        {
            using var solution = model.Solve(new(parameters, group), new() { Threads = run.Threads });
            foreach (var outcome in solution.Outcomes(byType: true))
                values[("", group, outcome.Key)] = outcome.Value;
        }
        foreach (var (key, value) in moments)
            values[("", key.Group, new($"{key.Variable}.{key.Cell}", key.Period))] = value;
        foreach (var cells in fit?.Rows.GroupBy(row => row.Actual.Key.Distribution) ?? [])
            values[("", cells.Key.Group, new($"chi_square.{cells.Key.Variable}", cells.Key.Period))] = cells.Sum(row => row.ChiSquare);
        foreach (var (name, group, outcome) in description.Figures)
            values[(name, group, outcome.Key)] = outcome.Value;
        foreach (var (from, gap) in decompositions.SelectMany(result => result.Gaps.Select(gap => (result.From, gap))))
        {
            foreach (var part in gap.Contributions)
                values[(PublishedFigure.ShareOf + part.Block, from, gap.Outcome)] = part.Share;
        }
        foreach (var row in effects.Rows.Where(row => row.Amounts.Count == 0))
        {
            values[(row.Experiment, row.Group, row.Outcome)] = row.Value;
            values[(PublishedFigure.EffectOf + row.Experiment, row.Group, row.Outcome)] = row.Change;
        }
    }

    /// <summary>Null where this run has no such result, as when an experiment was taken out of the file.</summary>
    public double? Find(PublishedFigure figure) => values.GetValueOrDefault((figure.Case, figure.Group, figure.Outcome));
}
