namespace Emax.Models.JobSearch;

/// <summary>Turns the forward pass's distributions into a tally.</summary>
internal static class ExactTally
{
    public static Tally From(LifeCycle life, Marginals marginals, int periods)
    {
        var tally = new Tally(life.Settings, periods);
        double[] wealthEdges = [.. life.Settings.WealthBins, 0],
            wageEdges = [.. life.Settings.WageBins, 0];
        for (int p = 0; p < periods; p++)
        {
            var period = life.Periods[p];
            for (var total = Total.Unemployed; total <= Total.ChangedByChoice; total++)
                tally[p, total] = marginals[p, total];
            var wages = marginals.Wages(p);
            double employed = 0,
                baseWages = 0;
            for (int cell = 0; cell < wages.Length; cell++)
                (employed, baseWages) = (employed + wages[cell], baseWages + wages[cell] * life.Wages.Midpoints[cell]);
            (tally.Employed(p), tally.Earnings(p)) = (employed, baseWages * period.WageFactor);
            tally.Transfers(p) = tally[p, Total.Unemployed] * life.Income(p, 0);
            tally.Consumption(p, employed: false) =
                period.Annuity * tally[p, Total.WealthUnemployed]
                + tally.Transfers(p)
                - period.SavingsPrice * tally[p, Total.NextWealthUnemployed];
            tally.Consumption(p, employed: true) =
                period.Annuity * tally[p, Total.WealthEmployed]
                + tally.Earnings(p)
                - period.SavingsPrice * tally[p, Total.NextWealthEmployed];
            tally.AtTop(p) = marginals.Wealth(p)[^1];

            for (int bin = 0; bin + 1 < wealthEdges.Length; bin++)
                wealthEdges[bin] = WealthPosition(life.Grids[p], life.Settings.WealthBins[bin]);
            for (int bin = 0; bin + 1 < wageEdges.Length; bin++)
                wageEdges[bin] = WagePosition(life, life.Settings.WageBins[bin] / period.WageFactor);
            Split(marginals.Wealth(p), wealthEdges, tally.WealthBins(p));
            Split(wages, wageEdges, tally.WageBins(p));

            for (int gap = 1; gap <= marginals.LongestGap; gap++)
            {
                tally.UnemployedAgain(p, gap) = marginals.UnemployedAgain[p * marginals.LongestGap + gap - 1];
                tally.LostWork(p, gap) = marginals[p + gap, Total.Unemployed] - tally.UnemployedAgain(p, gap);
                tally.SameJob(p, gap) = marginals.SameJob[p * marginals.LongestGap + gap - 1];
            }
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
            return point
                + (
                    edge < grid[point] ? 0
                    : edge < grid[point + 1] ? 1
                    : 2
                );
        return point == 0 ? 1 + 0.5 * weight : point + 0.5 + weight;
    }

    private static double WagePosition(LifeCycle life, double baseWage)
    {
        double position = Math.Clamp(life.Wages.PositionOf(baseWage), 0, life.Wages.Count);
        return life.IsContinuous ? position : Math.Floor(position + 0.5);
    }

    /// <summary>Shares out masses among bins, where mass i spans the positions i to i + 1. The last bin takes the rest.</summary>
    private static void Split(ReadOnlySpan<double> masses, double[] edges, Span<double> bins)
    {
        double from = 0;
        for (int bin = 0; bin < bins.Length; bin++)
        {
            double to = bin + 1 < bins.Length ? edges[bin] : masses.Length,
                sum = 0;
            int first = (int)from,
                last = (int)to;
            for (int i = first + 1; i < last; i++)
                sum += masses[i];
            if (first < masses.Length)
                sum += masses[first] * (Math.Min(to, first + 1) - from);
            if (last > first && last < masses.Length)
                sum += masses[last] * (to - last);
            (bins[bin], from) = (sum, to);
        }
    }
}
