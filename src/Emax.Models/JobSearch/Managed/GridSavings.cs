namespace Emax.Models.JobSearch.Managed;

/// <summary>
/// Savings chosen among grid points. The choice never falls as wealth rises, so the best choice at the middle point
/// bounds those on either side, and divide and conquer finds the exhaustive search's answer (Gordon and Qiu 2018).
/// </summary>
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
        int middle = (points.From + points.To) / 2;
        int best = choices.From;
        double bestValue = double.NegativeInfinity;
        for (int choice = choices.From; choice <= choices.To; choice++)
        {
            double candidate = budget.Objective(middle, budget.Next[choice], expected.Values[choice]);
            if (candidate > bestValue)
            {
                best = choice;
                bestValue = candidate;
            }
        }
        value.Values[middle] = bestValue;
        savings[middle] = budget.Next[best];
        Choose(budget, expected, value, savings, (points.From, middle - 1), (choices.From, best));
        Choose(budget, expected, value, savings, (middle + 1, points.To), (best, choices.To));
    }
}
