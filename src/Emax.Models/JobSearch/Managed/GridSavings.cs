namespace Emax.Models.JobSearch.Managed;

/// <summary>Savings chosen among grid points. The choice never falls as wealth rises, so divide and conquer finds the exhaustive search's answer.</summary>
internal static class GridSavings
{
    public static void Choose(in Budget budget, Curve expected, Curve value, Span<double> savings) =>
        Choose(budget, expected, value, savings, (0, budget.Now.Count - 1), (0, budget.Next.Count - 1));

    private static void Choose(
        in Budget budget,
        Curve expected,
        Curve value,
        Span<double> savings,
        (int From, int To) points,
        (int From, int To) choices
    )
    {
        if (points.From > points.To)
            return;
        int point = (points.From + points.To) / 2,
            best = choices.From;
        double bestValue = double.NegativeInfinity;
        for (int choice = choices.From; choice <= choices.To; choice++)
        {
            double candidate = budget.Objective(point, budget.Next[choice], expected.Values[choice]);
            if (candidate > bestValue)
                (best, bestValue) = (choice, candidate);
        }
        value.Values[point] = bestValue;
        savings[point] = budget.Next[best];
        Choose(budget, expected, value, savings, (points.From, point - 1), (choices.From, best));
        Choose(budget, expected, value, savings, (point + 1, points.To), (best, choices.To));
    }
}
