namespace Emax.Models.JobSearch.Managed;

/// <summary>
/// Savings by endogenous grid points (Carroll 2006). The Euler equation gives the resources at which each point of next
/// period's grid is the choice, and savings are interpolated between those. They are ironed where they would jump.
/// </summary>
internal static class ContinuousSavings
{
    public static void Choose(in Budget budget, Curve expected, Curve value, Span<double> savings)
    {
        var next = budget.Next;
        expected = expected with { Slopes = Ironing.FlattenRises(expected.Slopes) };
        double[] thresholds = Thresholds(budget, expected);
        int lower = 0;
        for (int point = 0; point < budget.Now.Count; point++)
        {
            double resources = budget.Resources(point);
            while (lower + 2 < next.Count && resources >= thresholds[lower + 1])
                lower++;
            double weight = PositionBetween(thresholds[lower], thresholds[lower + 1], resources);
            double width = next[lower + 1] - next[lower];
            savings[point] = next[lower] + weight * width;
            double continuation = Interpolate(expected, lower, width, weight);
            value.Values[point] = budget.Objective(point, savings[point], continuation);
        }
        SetSlopes(budget, value, savings);
    }

    /// <summary>
    /// Retirement is worth minus infinity at zero wealth, which cannot be interpolated; but this choice has a closed
    /// form.
    /// </summary>
    public static void ChooseBeforeRetirement(in Budget budget, Curve value, Span<double> savings)
    {
        var life = budget.Life;
        var period = budget.Period;
        double patience = period.Discount / (period.UtilityWeight * period.SavingsPrice);
        double savingsPerConsumption = life.RetirementAnnuity * Math.Pow(patience, 1 / life.Utility.RiskAversion);
        for (int point = 0; point < budget.Now.Count; point++)
        {
            double wanted = budget.Resources(point) / (1 / savingsPerConsumption + period.SavingsPrice);
            savings[point] = Math.Clamp(wanted, 0, life.WealthMax);
            value.Values[point] = budget.Objective(point, savings[point], life.RetirementValue(savings[point]));
        }
        SetSlopes(budget, value, savings);
    }

    /// <summary>The resources at which each point of next period's grid is the choice. They never fall.</summary>
    private static double[] Thresholds(in Budget budget, Curve expected)
    {
        var period = budget.Period;
        var next = budget.Next;
        var consumption = new double[next.Count];
        for (int choice = 0; choice < next.Count; choice++)
        {
            double marginal = period.Discount * expected.Slopes[choice] / (period.UtilityWeight * period.SavingsPrice);
            consumption[choice] = budget.Life.Utility.ConsumptionAtMarginal(marginal);
        }
        double[] ironed = Ironing.Iron(budget, expected.Slopes, consumption);
        return [.. ironed.Select((consumed, choice) => consumed + period.SavingsPrice * next[choice])];
    }

    /// <summary>Below the first threshold the borrowing limit binds, and above the last the top of the grid.</summary>
    private static double PositionBetween(double lower, double upper, double resources)
    {
        if (resources < lower)
            return 0;
        return resources >= upper ? 1 : (resources - lower) / (upper - lower);
    }

    /// <summary>
    /// The cubic through two points' values and slopes. Slopes of at most three times the rise keep it monotone
    /// (Fritsch and Carlson 1980).
    /// </summary>
    private static double Interpolate(Curve curve, int lower, double width, double weight)
    {
        double rise = curve.Values[lower + 1] - curve.Values[lower];
        double startSlope = Math.Min(curve.Slopes[lower] * width, 3 * rise);
        double endSlope = Math.Min(curve.Slopes[lower + 1] * width, 3 * rise);
        double quadratic = 3 * rise - 2 * startSlope - endSlope;
        double cubic = startSlope + endSlope - 2 * rise;
        return curve.Values[lower] + weight * (startSlope + weight * (quadratic + weight * cubic));
    }

    /// <summary>
    /// By the envelope theorem, wealth is worth the marginal utility of the consumption that it buys.
    /// </summary>
    private static void SetSlopes(in Budget budget, Curve value, Span<double> savings)
    {
        double weight = budget.Period.UtilityWeight * budget.Period.Annuity;
        for (int point = 0; point < budget.Now.Count; point++)
        {
            double consumption = budget.Consumption(point, savings[point]);
            value.Slopes[point] = consumption > 0 ? weight * budget.Life.Utility.Marginal(consumption) : 0;
        }
    }
}
