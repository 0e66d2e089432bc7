using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The twin of savings.c: the exact maximum against an expected value that is linear between wealth points, by
/// endogenous grid points and an upper envelope. The slope of a segment fixes consumption through the Euler equation,
/// and so the range of wealth from which a couple would save into that segment. Below that range it would save exactly
/// the segment's first point. Where the expected value is convex the ranges overlap, and the better candidate is kept.
/// </summary>
internal static class SavingsStep
{
    /// <summary>Keeps consumption finite where the expected value is flat.</summary>
    private const double LeastSlope = 1e-30;

    /// <summary>The consumption of a couple whose last dollar saved adds this slope to its expected value.</summary>
    public static double EulerConsumption(FamilyProblem problem, double slope)
    {
        double marginal = problem.Discount * problem.GrossInterest * Math.Max(slope, LeastSlope);
        return new Utility(problem.RiskAversion, problem.MoneyUnit).ConsumptionAtMarginal(marginal);
    }

    /// <summary>For one pair of jobs, fills in savings, as positions on the grid, and the month's utility.</summary>
    public static void Choose(
        FamilyProblem problem,
        double income,
        ReadOnlySpan<double> expected,
        Span<double> savings,
        Span<double> consumptionUtility
    )
    {
        double[] wealth = problem.Wealth;
        double gross = problem.GrossInterest;
        var utility = new Utility(problem.RiskAversion, problem.MoneyUnit);
        var highest = new double[wealth.Length];
        Array.Fill(highest, double.NegativeInfinity);

        // The point of this month's wealth, which follows the ranges up and, where they overlap, back down.
        int point = 0;
        for (int lower = 0; lower < wealth.Length; lower++)
        {
            int upper = Math.Min(lower + 1, wealth.Length - 1);
            double width = wealth[upper] - wealth[lower];
            double rise = expected[upper] - expected[lower];

            // Nobody saves beyond the top point, so its range has no end.
            double eulerConsumption =
                upper == lower ? double.PositiveInfinity : EulerConsumption(problem, rise / width);
            double rangeStart = eulerConsumption + wealth[lower] / gross - income;
            double rangeEnd = eulerConsumption + wealth[upper] / gross - income;

            while (point > 0 && wealth[point - 1] >= rangeStart)
                point--;
            for (; point < wealth.Length && wealth[point] < rangeEnd; point++)
            {
                double upperWeight =
                    wealth[point] <= rangeStart ? 0 : Math.Min(1, (wealth[point] - rangeStart) * gross / width);
                double nextWealth = wealth[lower] + upperWeight * width;
                double thisMonth = utility.Of(wealth[point] + income - nextWealth / gross);
                double value = thisMonth + problem.Discount * (expected[lower] + upperWeight * rise);

                // A NaN is never skipped here, and so reaches the residual, where it is reported.
                if (value <= highest[point])
                    continue;
                highest[point] = value;
                savings[point] = lower + upperWeight;
                consumptionUtility[point] = thisMonth;
            }
        }
    }
}
