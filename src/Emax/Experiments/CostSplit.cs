namespace Emax;

/// <summary>
/// Splits a reform's effect on a budget into what it would be if nobody responded, what the adjusted instrument would
/// bring in if nobody responded, and the rest, which is due to changed behaviour.
/// </summary>
internal static class CostSplit
{
    public const string Mechanical = "_mechanical";
    public const string Financing = "_financing";
    public const string Behavioral = "_behavioral";

    /// <summary>The budget of an experiment that balances none.</summary>
    public static OutcomeKey UsualBudget { get; } = new("surplus", 0);

    /// <summary>
    /// Rows that sum to the effect on the budget. They are empty if the model cannot hold behaviour fixed.
    /// </summary>
    public static Effect[] Of(OutcomeKey budget, ExperimentCase item, Baseline baseline, IEnumerable<Effect> effects)
    {
        var whole = effects.FirstOrDefault(row => row.Outcome == budget);
        double? WithoutResponse(ExperimentCase reform) =>
            baseline.Solution.WithoutResponse(budget, reform.At(baseline.Parameters));
        if (whole is null || item.Experiment.Swap is not null)
            return [];

        var experiment = item.Experiment;
        bool isMoreThanAdjustment =
            experiment.Changes.Count + experiment.Sweeps.Count > 0 || experiment.Goal is not null;
        bool isFinanced = item.Adjustment is not null && isMoreThanAdjustment;
        double? financed = WithoutResponse(item);
        double? unfinanced = isFinanced ? WithoutResponse(item with { Adjustment = null }) : financed;
        Effect Part(string suffix, double? amount) =>
            item.EffectOn(budget with { Name = budget.Name + suffix }, 0, amount);
        Effect[] ofInstrument = isFinanced ? [Part(Financing, financed - unfinanced)] : [];
        return
        [
            Part(Mechanical, unfinanced - whole.Baseline),
            .. ofInstrument,
            Part(Behavioral, whole.Value - financed),
        ];
    }
}
