using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>
/// Savings that are continuous in the parameters. Where the option to quit makes the expected value convex, the best
/// savings jump at a threshold, and all the couples of a wealth point would jump at once. Here a couple instead saves
/// its way through every segment of the grid as far as that segment's Euler equation allows. Where the expected value
/// is concave this is the best choice, and elsewhere it is a ramp across the jump.
/// </summary>
internal static class IronedSavings
{
    /// <summary>A table of positions on the wealth grid, against the values of the fixed point.</summary>
    public static double[] Of(FamilyProblem problem, double[] values)
    {
        var savings = new double[problem.TableLength];
        double[] expected = new FixedPoint(problem, values, savings).Expect();
        for (int his = 0; his < problem.Jobs; his++)
        {
            for (int hers = 0; hers < problem.Jobs; hers++)
            {
                int column = problem.Column(his, hers);
                Iron(
                    problem,
                    problem.Income(his, hers),
                    expected.AsSpan(column, problem.Points),
                    savings.AsSpan(column, problem.Points)
                );
            }
        }
        return savings;
    }

    private static void Iron(FamilyProblem problem, double income, ReadOnlySpan<double> expected, Span<double> savings)
    {
        double[] wealth = problem.Wealth;

        // By wealth point, the segments that it is the first to fill.
        Span<int> newlyFilled = new int[wealth.Length + 1];
        int point = 0;
        for (int lower = 0; lower < wealth.Length - 1; lower++)
        {
            double width = wealth[lower + 1] - wealth[lower];
            double consumption = SavingsStep.EulerConsumption(problem, (expected[lower + 1] - expected[lower]) / width);
            double rangeStart = consumption + wealth[lower] / problem.GrossInterest - income;
            double rangeWidth = width / problem.GrossInterest;

            while (point > 0 && wealth[point - 1] > rangeStart)
                point--;
            for (; point < wealth.Length && wealth[point] < rangeStart + rangeWidth; point++)
                savings[point] += Math.Clamp((wealth[point] - rangeStart) / rangeWidth, 0, 1);
            newlyFilled[point]++;
        }

        int filled = 0;
        double highest = 0;
        for (point = 0; point < wealth.Length; point++)
        {
            filled += newlyFilled[point];

            // Savings never fall as wealth rises, and rounding must not make them.
            highest = Math.Max(highest, filled + savings[point]);
            savings[point] = highest;
        }
    }
}
