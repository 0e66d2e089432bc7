using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>The twin of savings.c: the exact maximum against an expected value that is linear between wealth points.</summary>
internal static class SavingsStep
{
    private const double LeastSlope = 1e-30;

    /// <summary>
    /// Staying at a point, and then saving inside the segment after it, are each best locally over a range of wealth. Where the
    /// expected value is convex the ranges overlap, and the better candidate is kept.
    /// </summary>
    public static void Choose(
        FamilyProblem problem,
        double income,
        ReadOnlySpan<double> expected,
        Span<double> savings,
        Span<double> flow
    )
    {
        var (wealth, gross, utility) = (
            problem.Wealth,
            problem.GrossInterest,
            new Utility(problem.RiskAversion, problem.MoneyUnit)
        );
        Span<double> highest = new double[wealth.Length];
        highest.Fill(double.NegativeInfinity);
        for (int point = 0, i = 0; point < wealth.Length; point++)
        {
            int next = Math.Min(point + 1, wealth.Length - 1);
            double step = wealth[next] - wealth[point],
                rise = expected[next] - expected[point];
            double consumption =
                next == point
                    ? double.PositiveInfinity
                    : utility.ConsumptionAtMarginal(problem.Discount * gross * Math.Max(rise / step, LeastSlope));
            double start = consumption + wealth[point] / gross - income,
                end = consumption + wealth[next] / gross - income;
            while (i > 0 && wealth[i - 1] >= start)
                i--;
            for (; i < wealth.Length && wealth[i] < end; i++)
            {
                double weight = wealth[i] <= start ? 0 : Math.Min(1, (wealth[i] - start) * gross / step);
                double now = utility.Of(wealth[i] + income - (wealth[point] + weight * step) / gross),
                    value = now + problem.Discount * (expected[point] + weight * rise);
                if (!(value <= highest[i]))
                    (highest[i], savings[i], flow[i]) = (value, point + weight, now);
            }
        }
    }
}
