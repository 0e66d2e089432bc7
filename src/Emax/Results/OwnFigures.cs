namespace Emax;

/// <summary>Every result of a run, under the names by which a paper's figures ask for them.</summary>
internal sealed class OwnFigures
{
    private const string Baseline = "";

    private readonly Dictionary<(string Case, string Group, OutcomeKey Outcome), double?> values = [];

    public OwnFigures(
        Model model,
        ParameterSet parameters,
        RunOptions run,
        MomentSet moments,
        Fit? fit,
        Description description,
        IEnumerable<Decomposition> decompositions,
        Effects effects
    )
    {
        AddOutcomes(model, parameters, run);
        foreach (var (key, value) in moments)
            values[(Baseline, key.Group, new($"{key.Variable}.{key.Cell}", key.Period))] = value;
        if (fit is not null)
            AddChiSquares(fit);
        foreach (var (name, group, outcome) in description.Figures)
            values[(name, group, outcome.Key)] = outcome.Value;
        foreach (var decomposition in decompositions)
            AddShares(decomposition);
        AddEffects(effects);
    }

    /// <summary>Null where this run has no such result, as when an experiment was taken out of the file.</summary>
    public double? Find(PublishedFigure figure) =>
        values.GetValueOrDefault((figure.Case, figure.Group, figure.Outcome));

    private void AddOutcomes(Model model, ParameterSet parameters, RunOptions run)
    {
        foreach (string group in model.Selected)
        {
            using var solution = model.Solve(new(parameters, group), new() { Threads = run.Threads });
            foreach (var outcome in solution.Outcomes(byType: true))
                values[(Baseline, group, outcome.Key)] = outcome.Value;
        }
    }

    private void AddChiSquares(Fit fit)
    {
        foreach (var cells in fit.Rows.GroupBy(row => row.Actual.Key.Distribution))
        {
            var (group, variable, period) = cells.Key;
            values[(Baseline, group, new($"chi_square.{variable}", period))] = cells.Sum(row => row.ChiSquare);
        }
    }

    private void AddShares(Decomposition decomposition)
    {
        foreach (var gap in decomposition.Gaps)
        {
            foreach (var part in gap.Contributions)
                values[(PublishedFigure.ShareOf + part.Block, decomposition.From, gap.Outcome)] = part.Share;
        }
    }

    private void AddEffects(Effects effects)
    {
        var unswept = effects.Rows.Where(row => row.Amounts.Count == 0);
        foreach (var row in unswept)
        {
            values[(row.Experiment, row.Group, row.Outcome)] = row.Value;
            values[(PublishedFigure.EffectOf + row.Experiment, row.Group, row.Outcome)] = row.Change;
        }
    }
}
