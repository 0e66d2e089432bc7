namespace Emax.Models.Matching;

/// <summary>The intervals of a <see cref="FactorDecomposition"/>, from making it again in each replicate.</summary>
internal sealed class FactorIntervals
{
    private readonly FactorDecomposition gap;
    private readonly Effect[] effects;
    private readonly Dictionary<Effect, PercentileInterval?> intervals;

    public FactorIntervals(MatchingModel model, FactorDecomposition gap, ParameterDraws draws, RunOptions run)
    {
        this.gap = gap;
        effects =
        [
            .. from experience in gap.Levels
            from row in FactorDecomposition.Rows
            from outcome in OutcomeMeans.Headlines
            select new Effect(row, outcome, experience),
        ];
        double[] EffectsAt(ParameterSet parameters)
        {
            var again = new FactorDecomposition(model, parameters, gap.From, gap.To);
            return Array.ConvertAll(effects, effect => effect.In(again) ?? double.NaN);
        }

        var replicates = draws.Of(gap.From, gap.To);
        double[][] values = run.Map(replicates.Length, index => EffectsAt(replicates[index]));
        intervals = effects.Zip(PercentileInterval.OfEach(effects.Length, values)).ToDictionary();
    }

    /// <summary>Of an effect on a life-cycle mean, or with <paramref name="experience"/> on the mean there.</summary>
    public PercentileInterval? Of(string row, string outcome, int? experience = null) =>
        intervals[new(row, outcome, experience)];

    /// <summary>A row for each number of <c>factors.csv</c>.</summary>
    public static Table ToFile(IEnumerable<FactorIntervals> all) =>
        new(
            "factor_intervals",
            "",
            ["from", "to", "experience", "factor", "outcome", "effect", "se", "lower", "upper"],
            all.SelectMany(pair => pair.effects.Select(pair.FileRow))
        );

    private Cell[] FileRow(Effect effect)
    {
        var interval = intervals[effect];
        Cell[] key = [gap.From, gap.To, new(effect.Experience), effect.Row, effect.Outcome];
        return [.. key, effect.In(gap), interval?.Se, interval?.Lower, interval?.Upper];
    }

    private readonly record struct Effect(string Row, string Outcome, int? Experience)
    {
        public double? In(FactorDecomposition gap) => gap.Effect(Row, Outcome, Experience);
    }
}
