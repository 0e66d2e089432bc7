namespace Emax.Models.JobSearch;

/// <summary>Turns the forward pass's distributions into a tally.</summary>
internal static class ExactTally
{
    public static Tally From(LifeCycle life, Marginals marginals)
    {
        var tally = new Tally(life.Settings, marginals.Periods);
        for (int p = 0; p < marginals.Periods; p++)
        {
            var period = life.Periods[p];
            for (var total = Total.Unemployed; total <= Total.ChangedByChoice; total++)
                tally[p, total] = marginals[p, total];
            var wages = marginals.Wages(p);
            for (int cell = 0; cell < wages.Length; cell++)
            {
                tally.Employed(p) += wages[cell];
                tally.Earnings(p) += wages[cell] * life.Income(p, cell + 1);
            }
            tally.Transfers(p) = tally[p, Total.Unemployed] * life.Income(p, 0);
            tally.Consumption(p, employed: false) =
                period.Annuity * tally[p, Total.WealthUnemployed] + tally.Transfers(p) - period.SavingsPrice * tally[p, Total.NextWealthUnemployed];
            tally.Consumption(p, employed: true) =
                period.Annuity * tally[p, Total.WealthEmployed] + tally.Earnings(p) - period.SavingsPrice * tally[p, Total.NextWealthEmployed];
            tally.AtTop(p) = marginals.Wealth(p)[^1];

            var grid = life.Grids[p];
            Split(marginals.Wealth(p), life.Settings.WealthBins.Select(edge => WealthPosition(grid, edge)), tally.WealthBins(p));
            Split(wages, life.Settings.WageBins.Select(edge => WagePosition(life, edge / period.WageFactor)), tally.WageBins(p));
        }
        return tally;
    }

    /// <summary>How many wealth points' masses lie at or below an edge. The lowest point is a true atom; the others stand for the stretch halfway to their neighbours.</summary>
    private static double WealthPosition(WealthGrid grid, double edge)
    {
        if (edge < grid[0] || edge >= grid[grid.Count - 1])
            return edge < grid[0] ? 0 : grid.Count;
        var (point, weight) = grid.Locate(edge);
        if (grid.IsFixed)
            return point + (edge < grid[point] ? 0 : edge < grid[point + 1] ? 1 : 2);
        return point == 0 ? 1 + 0.5 * weight : point + 0.5 + weight;
    }

    private static double WagePosition(LifeCycle life, double baseWage)
    {
        double position = Math.Clamp(life.Wages.PositionOf(baseWage), 0, life.Wages.Count);
        return life.IsContinuous ? position : Math.Floor(position + 0.5);
    }

    /// <summary>Shares out masses among bins, where mass i spans the positions i to i + 1.</summary>
    private static void Split(ReadOnlySpan<double> masses, IEnumerable<double> edges, Span<double> bins)
    {
        double from = 0;
        int bin = 0;
        foreach (double to in edges.Append(masses.Length))
        {
            for (int i = (int)from; i < to; i++)
                bins[bin] += masses[i] * ((i + 1 < to ? i + 1 : to) - (i > from ? i : from));
            (from, bin) = (to, bin + 1);
        }
    }
}
