namespace Emax.Models.Custom;

/// <summary>
/// By position, the parameters that each part of a solve depends on. A change of others leaves it as it is.
/// </summary>
internal sealed class ParameterUses
{
    public ParameterUses(ModelDefinition model)
    {
        var (slots, economy, wealth) = (model.Slots, model.Economy, model.Wealth);
        int[] In(IEnumerable<ModelFormula?> formulas) => slots.PositionsIn(Inputs.Parameter, formulas);

        ModelFormula[] chances = [.. model.Shocks.SelectMany(shock => shock.Formulas)];
        ModelFormula[] utilities = [.. model.Choices.Select(choice => choice.Utility)];
        ModelFormula?[] states = [.. economy.OfState, economy.RiskAversion, economy.MoneyUnit];
        ModelFormula?[] budget = [wealth?.InterestRate, wealth?.DebtLimit, wealth?.Bequest, wealth?.BequestShift];
        ModelFormula?[] rules = [.. chances, .. utilities, .. states, .. budget, economy.TasteShock];
        InChances = In(chances);
        InChoiceUtilities = In(utilities);
        InStates = In(states);
        InRules = In(rules);
        HasOthers = InRules.Length < slots.Names.Length - slots.FirstParameter;

        var parts = rules.Append(wealth?.Start.Level).SelectMany(formula => formula?.Expression.Parts() ?? []);
        var switched = parts.SelectMany(SlotsThatSwitch).Where(slot => slots.KindOf(slot) == Inputs.Parameter);
        InSwitches = [.. switched.Distinct().Select(slot => slot - slots.FirstParameter)];
    }

    public int[] InChances { get; }

    public int[] InChoiceUtilities { get; }

    /// <summary>In what each lived state brings.</summary>
    public int[] InStates { get; }

    /// <summary>In anything that the backward pass reads.</summary>
    public int[] InRules { get; }

    /// <summary>Whether some parameter enters no rule, but at most starting wealth and the moments.</summary>
    public bool HasOthers { get; }

    /// <summary>In a comparison or the like, through which they may make the problem jump.</summary>
    public int[] InSwitches { get; }

    private static int[] SlotsThatSwitch(Expression part)
    {
        if (part.Operator == Operator.If)
            return part.Arguments[0].Slots;
        return Operators.Jumps(part.Operator) ? part.Slots : [];
    }
}
