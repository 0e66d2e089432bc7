namespace Emax.Models.JobSearch.Managed;

/// <summary>Savings by endogenous grid points (Carroll 2006), with an upper envelope where the continuation value is not concave.</summary>
internal static class ContinuousSavings
{
    /// <summary>
    /// How far a jump is spread: about two wealth points either way, so less on finer grids. Chosen on the published types,
    /// where less leaves derivatives rough, and more makes them rough again.
    /// </summary>
    private const int FlatteningSweeps = 3;
    private const double FlatteningRate = 0.15;

    public static void Choose(in Budget budget, Curve expected, Curve value, Span<double> savings)
    {
        var (period, next) = (budget.Period, budget.Next);
        int top = next.Count - 1;

        // The resources at which the Euler equation makes each point the choice.
        var resources = new double[next.Count];
        for (int choice = 0; choice <= top; choice++)
        {
            double marginal = period.Discount * expected.Slopes[choice] / (period.UtilityWeight * period.SavingsPrice);
            resources[choice] = budget.Life.Utility.ConsumptionAtMarginal(marginal) + period.SavingsPrice * next[choice];
        }

        Array.Fill(value.Values, double.NegativeInfinity);
        savings.Fill(next[0]);
        int point = 0;
        // Segment -1 is the borrowing limit, and segment `top` the top of the grid. Segments overlap where resources fold back.
        for (int segment = -1; segment <= top; segment++)
        {
            double from = segment < 0 ? double.NegativeInfinity : resources[segment];
            double to = segment == top ? double.PositiveInfinity : resources[segment + 1];
            while (point > 0 && budget.Resources(point - 1) >= from)
                point--;
            for (; point < budget.Now.Count && budget.Resources(point) < to; point++)
            {
                int lower = Math.Clamp(segment, 0, top - 1);
                double weight = segment < 0 ? 0 : segment == top ? 1 : (budget.Resources(point) - from) / (to - from);
                double width = next[lower + 1] - next[lower], nextWealth = next[lower] + weight * width;
                double candidate = budget.Objective(point, nextWealth, Interpolate(expected, lower, width, weight));
                if (candidate > value.Values[point])
                    (value.Values[point], savings[point]) = (candidate, nextWealth);
            }
        }
        SetSlopes(budget, value, savings);
        SpreadJumps(budget, value, savings);
    }

    /// <summary>Retirement is worth minus infinity at zero wealth, which cannot be interpolated; but this choice has a closed form.</summary>
    public static void ChooseBeforeRetirement(in Budget budget, Curve value, Span<double> savings)
    {
        var (life, period) = (budget.Life, budget.Period);
        double patience = period.Discount / (period.UtilityWeight * period.SavingsPrice);
        double savingsPerConsumption = life.RetirementAnnuity * Math.Pow(patience, 1 / life.Utility.RiskAversion);
        for (int point = 0; point < budget.Now.Count; point++)
        {
            double wanted = budget.Resources(point) / (1 / savingsPerConsumption + period.SavingsPrice);
            savings[point] = Math.Clamp(wanted, 0, life.Settings.WealthMax);
            value.Values[point] = budget.Objective(point, savings[point], life.RetirementValue(savings[point]));
        }
        SetSlopes(budget, value, savings);
    }

    /// <summary>A cubic through two points' values and slopes. Capping the slopes keeps it monotone (Fritsch and Carlson 1980).</summary>
    private static double Interpolate(Curve curve, int lower, double width, double weight)
    {
        double rise = curve.Values[lower + 1] - curve.Values[lower];
        double start = Math.Min(curve.Slopes[lower] * width, 3 * rise), end = Math.Min(curve.Slopes[lower + 1] * width, 3 * rise);
        return curve.Values[lower] + weight * (start + weight * (3 * rise - 2 * start - end + weight * (start + end - 2 * rise)));
    }

    private static void SetSlopes(in Budget budget, Curve value, Span<double> savings)
    {
        for (int point = 0; point < budget.Now.Count; point++)
        {
            double consumption = budget.Consumption(point, savings[point]);
            value.Slopes[point] = consumption > 0 ? budget.Period.UtilityWeight * budget.Period.Annuity * budget.Life.Utility.Marginal(consumption) : 0;
        }
    }

    /// <summary>
    /// Where the envelope changes branch, savings jump, and so would the moments each time a parameter moved the jump across a
    /// point. The values are continuous, so there the slope is taken from them, as an average over the wealth that the point
    /// stands for, and savings follow from it. Where the value is concave nothing changes.
    /// </summary>
    private static void SpreadJumps(in Budget budget, Curve value, Span<double> savings)
    {
        var (now, values, exact) = (budget.Now, value.Values, value.Slopes);
        double[] limited = [.. exact];
        for (int point = 1; point + 1 < now.Count; point++)
        {
            double before = now[point] - now[point - 1], after = now[point + 1] - now[point];
            double left = (values[point] - values[point - 1]) / before, right = (values[point + 1] - values[point]) / after;
            if (left > 0 && right > 0 && double.IsFinite(left))
                limited[point] = right > left ? left + (right - left) * before / (before + after) : Math.Clamp(exact[point], right, left);
        }

        double RiseAfter(int point) => point >= 0 && point + 1 < now.Count && limited[point] > 0 ? Math.Max(0, limited[point + 1] - limited[point]) : 0;
        for (int sweep = 0; sweep < FlatteningSweeps; sweep++)
            limited = [.. Enumerable.Range(0, now.Count).Select(point => limited[point] + FlatteningRate * (RiseAfter(point) - RiseAfter(point - 1)))];
        for (int point = 0; point < now.Count; point++)
        {
            double slope = limited[point];
            if (slope == exact[point])
                continue;
            value.Slopes[point] = slope;
            double consumption = budget.Life.Utility.ConsumptionAtMarginal(slope / (budget.Period.UtilityWeight * budget.Period.Annuity));
            savings[point] = Math.Clamp((budget.Resources(point) - consumption) / budget.Period.SavingsPrice, budget.Next[0], budget.Next[budget.Next.Count - 1]);
        }
    }
}
