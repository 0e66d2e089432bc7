namespace Emax.Models.Custom;

/// <summary>What one type expects of its whole life, before its first period.</summary>
internal static class LifetimeUtility
{
    public static double Of(Policy policy)
    {
        var life = policy.Life;
        var start = new double[life.Shape.LengthFor(1)];
        ForwardPass.PlaceAtStart(life, start);
        double value = policy.StartValues.Select((own, point) => start[point] > 0 ? start[point] * own : 0).Sum();
        return life.KeepsUtilityConstant ? value : value + life.Tastes.UtilityConstant * TotalWeight(life);
    }

    /// <summary>What it gains by a small share more of all its consumption: the discounted sum of c u'(c).</summary>
    public static double StakeInConsumption(Policy policy)
    {
        var life = policy.Life;
        var utility = life.Tastes.Utility;
        double stake = 0;
        using var pass = new DiscountedPass(policy, discount: null);
        foreach (var crowd in pass.Crowds())
        {
            foreach (var (state, own) in crowd.Rules.Stage.States.Index())
            {
                var masses = life.Shape.Row(crowd.Mass, state);
                for (int point = 0; point < masses.Length; point++)
                {
                    double consumption = ConsumptionAt(life, crowd.Rules, state, point);
                    if (masses[point] > 0 && consumption > 0)
                        stake += masses[point] * own.consumption_weight * consumption * utility.Marginal(consumption);
                }
            }
        }
        return stake;
    }

    /// <summary>The parameters that set the scale of its utility. Welfare is not compared across them.</summary>
    public static string UnitOf(ModelDefinition model, PersonType type)
    {
        var economy = model.Economy;
        ModelFormula?[] tastes =
        [
            economy.RiskAversion,
            economy.MoneyUnit,
            economy.ConsumptionWeight,
            economy.DiscountFactor,
            economy.TasteShock,
            model.Wealth?.Bequest,
            model.Wealth?.BequestShift,
        ];
        bool IsTaste(int parameter) =>
            tastes.Any(formula => formula?.Expression.Reads(model.Slots.FirstParameter + parameter) == true);
        return string.Join(' ', type.Values.Where((_, parameter) => IsTaste(parameter)).Select(Text.Exact));
    }

    private static double ConsumptionAt(Life life, Rules rules, int state, int point)
    {
        double income = rules.Stage.States[state].income;
        if (life.Model.Wealth is null)
            return income;
        return rules.Stage.Now[point]
            + income
            - life.Shape.Row(rules.Savings, state)[point] / life.Tastes.GrossInterest;
    }

    /// <summary>
    /// The discounted sum of the weights of consumption and the bequest, where no state changes them.
    /// </summary>
    private static double TotalWeight(Life life)
    {
        var last = life.Stages[^1].States[0];
        double total = life.Model.Horizon.IsInfinite
            ? last.consumption_weight / (1 - last.discount)
            : life.Tastes.Bequest;
        foreach (var stage in Enumerable.Reverse(life.Stages))
            total = stage.States[0].consumption_weight + stage.States[0].discount * total;
        return total;
    }
}
