namespace Emax.Models.JobSearch;

/// <summary>The wealth grids of a life: one for each period, and a last one for wealth at retirement.</summary>
internal static class WealthGrids
{
    /// <summary>For the continuous method. Nobody may retire in debt.</summary>
    public static WealthGrid[] FromLimits(LifeCycle life)
    {
        var grids = new WealthGrid[life.Periods.Length + 1];
        for (int period = 0; period < life.Periods.Length; period++)
            grids[period] = WealthGrid.FromLimit(life, life.BorrowingLimit(life.Periods[period].First));
        grids[^1] = WealthGrid.FromLimit(life, 0);
        return grids;
    }

    /// <summary>
    /// Each period starts at the first point within the limit from which the unemployed can reach the next period's
    /// first.
    /// </summary>
    public static WealthGrid[] Fixed(LifeCycle life)
    {
        RequireLimitOnGrid(life);
        var grids = new WealthGrid[life.Periods.Length + 1];
        grids[^1] = FromFirstFeasible(life, wealth => wealth > 0);
        for (int p = life.Periods.Length - 1; p >= 0; p--)
        {
            var period = life.Periods[p];
            double limit = life.BorrowingLimit(period.First);
            double leftOver = life.Income(p, LifeCycle.UnemployedColumn) - period.SavingsPrice * grids[p + 1][0];
            grids[p] = FromFirstFeasible(life, wealth => wealth >= limit && period.Annuity * wealth + leftOver > 0);
        }
        return grids;
    }

    private static void RequireLimitOnGrid(LifeCycle life)
    {
        if (life.BorrowingLimit(1) >= life.Settings.WealthMin)
            return;
        throw new InputException(
            $"borrowing_share = {Text.Number(life.Circumstances.BorrowingShare)} "
                + $"and transfers = {Text.Number(life.Circumstances.Taste.Transfers)} "
                + $"give a borrowing limit of {Text.Number(life.BorrowingLimit(1), "0")}, "
                + $"below the bottom of the wealth grid ({Text.Number(life.Settings.WealthMin)}). "
                + "Lower solver.wealth_min, or use solver.method = \"continuous\"."
        );
    }

    /// <summary>By bisection, since all points above a feasible one are feasible.</summary>
    private static WealthGrid FromFirstFeasible(LifeCycle life, Func<double, bool> isFeasible)
    {
        var whole = WealthGrid.Fixed(life, 0);
        int low = 0;
        int high = whole.Count - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (isFeasible(whole[middle]))
                high = middle;
            else
                low = middle + 1;
        }
        if (low == whole.Count - 1)
        {
            throw new InputException(
                "Fewer than two points of the wealth grid are feasible. Raise solver.wealth_max or "
                    + "solver.wealth_points."
            );
        }
        return WealthGrid.Fixed(life, low);
    }
}
