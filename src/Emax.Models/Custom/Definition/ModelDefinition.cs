using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>All that a custom model file says of its economy, checked, and with its formulas compiled.</summary>
internal sealed record ModelDefinition
{
    public required Horizon Horizon { get; init; }

    public required Slots Slots { get; init; }

    public required StateSet States { get; init; }

    public required Shock[] Shocks { get; init; }

    public required Choice[] Choices { get; init; }

    public required Economy Economy { get; init; }

    /// <summary>Null in a model without wealth.</summary>
    public required WealthRules? Wealth { get; init; }

    public required MomentDefinition[] Moments { get; init; }

    /// <summary>The formulas that have names, as they were written. Income is among them.</summary>
    public required IReadOnlyDictionary<string, WrittenFormula> Named { get; init; }

    /// <summary>The named formulas that moments use and that a panel can show.</summary>
    public required (string Name, ModelFormula Formula)[] Shown { get; init; }

    /// <summary>Those that no formula depends on.</summary>
    public required string[] UnusedParameters { get; init; }

    /// <summary>The whole file, for complaints that are about no one formula.</summary>
    public required TomlNode File { get; init; }

    public RowShape Shape => new(Wealth?.Points ?? 1);

    public ParameterUses Uses => field ??= new(this);

    /// <summary>The options in a situation whose shocks are drawn, in the order in which they win ties.</summary>
    public void AddOptions(Situation situation, long entering, List<Option> options)
    {
        int before = options.Count;
        for (int choice = 0; choice < Choices.Length; choice++)
            Choices[choice].AddOptions(choice, States, situation, entering, options);
        if (options.Count > before)
            return;
        throw Choices[^1]
            .When.Written.Error(
                $"{situation.Describe(Inputs.State | Inputs.Shock)}there is no open choice: the when of "
                    + $"{Text.List(Choices.Select(choice => choice.Name))} fails."
            );
    }
}

/// <summary>How long a life is, and which part of it has moments.</summary>
/// <param name="Periods">Null if there is no end.</param>
/// <param name="Observed">The periods with moments; null for the long-run distribution.</param>
/// <param name="PanelPeriods">The length of a simulated panel.</param>
/// <param name="Unit">What a period is, if the file says.</param>
internal sealed record Horizon(int? Periods, int? Observed, int PanelPeriods, TimeUnit? Unit)
{
    public bool IsInfinite => Periods is null;

    public bool IsStationary => Observed is null;

    public string PeriodName => Unit is { } unit ? Text.Name(unit) : Slots.PeriodName;

    /// <summary>
    /// The first periods, whose rules the moments need. Without an end, every policy has those of all.
    /// </summary>
    public int PeriodsMeasured(bool makesSums) => IsInfinite ? 1 : (makesSums ? Periods : Observed)!.Value;

    /// <summary>Whether a life has such a period. In the long run any time will do.</summary>
    public bool Has(int period) => IsStationary || (period >= 1 && !(period > Periods));
}

/// <summary>The <c>[economy]</c>. A model without wealth may have no income, and then has no consumption.</summary>
internal sealed record Economy(
    ModelFormula? Income,
    ModelFormula Utility,
    ModelFormula ConsumptionWeight,
    ModelFormula DiscountFactor,
    ModelFormula RiskAversion,
    ModelFormula MoneyUnit,
    ModelFormula TasteShock
)
{
    /// <summary>Those that see the lived state.</summary>
    public IEnumerable<ModelFormula?> OfState => [Income, Utility, ConsumptionWeight, DiscountFactor];
}

/// <summary>The <c>[wealth]</c>, with its grid.</summary>
internal sealed record WealthRules(
    ModelFormula InterestRate,
    ModelFormula DebtLimit,
    ModelFormula Bequest,
    ModelFormula BequestShift,
    StartRule Start,
    double Most,
    int Points
);

/// <summary>Wealth in the first period: an amount, or the log mean of a lognormal with its log deviation.</summary>
internal sealed record StartRule(ModelFormula Level, ModelFormula? LogSd);
