namespace Emax.Models.JobSearch;

/// <summary>Turns the forward pass's distributions into a tally.</summary>
internal sealed class ExactTally(LifeCycle life, Marginals marginals, Tally tally)
{
    private readonly double[] wealthEdges = new double[life.Settings.WealthBins.Count];
    private readonly double[] wageEdges = new double[life.Settings.WageBins.Count];

    public static Tally From(LifeCycle life, Marginals marginals, int periods)
    {
        var tally = new Tally(life.Settings, periods);
        var counter = new ExactTally(life, marginals, tally);
        for (int period = 0; period < periods; period++)
        {
            counter.CopyTotals(period);
            counter.AddIncomes(period);
            counter.AddConsumption(period);
            counter.FillBins(period);
            if (!marginals.IsFollowed(period))
                continue;
            counter.AddMovesOverGaps(period);
            counter.AddWagePairs(period);
        }
        return tally;
    }

    /// <summary>
    /// How many wealth points' masses lie at or below an edge. The lowest point is a true atom; the others stand for
    /// the stretch halfway to their neighbours.
    /// </summary>
    private static double WealthPosition(WealthGrid grid, double edge)
    {
        if (edge < grid[0])
            return 0;
        if (edge >= grid[grid.Count - 1])
            return grid.Count;

        var (point, weight) = grid.Locate(edge);
        if (!grid.IsFixed)
            return point == 0 ? 1 + 0.5 * weight : point + 0.5 + weight;

        // On the fixed grid the point found is the nearest, which may lie on either side.
        if (edge < grid[point])
            return point;
        return edge < grid[point + 1] ? point + 1 : point + 2;
    }

    /// <summary>
    /// Shares out masses among bins, where mass i spans the positions i to i + 1. The last bin takes the rest.
    /// </summary>
    private static void Split(ReadOnlySpan<double> masses, double[] edges, Span<double> bins)
    {
        double from = 0;
        for (int bin = 0; bin < bins.Length; bin++)
        {
            double to = bin < edges.Length ? edges[bin] : masses.Length;
            bins[bin] = MassBetween(masses, from, to);
            from = to;
        }
    }

    private static double MassBetween(ReadOnlySpan<double> masses, double from, double to)
    {
        int first = (int)from;
        int last = (int)to;
        double sum = 0;
        for (int whole = first + 1; whole < last; whole++)
            sum += masses[whole];
        if (first < masses.Length)
            sum += masses[first] * (Math.Min(to, first + 1) - from);
        if (last > first && last < masses.Length)
            sum += masses[last] * (to - last);
        return sum;
    }

    private void CopyTotals(int period)
    {
        for (var total = Total.Unemployed; total <= Total.ChangedByChoice; total++)
            tally[period, total] = marginals[period, total];
        tally.AtTop(period) = marginals.Wealth(period)[^1];
    }

    private void AddIncomes(int period)
    {
        var massByWage = marginals.Wages(period);
        double employed = 0;
        double baseWages = 0;
        for (int cell = 0; cell < massByWage.Length; cell++)
        {
            employed += massByWage[cell];
            baseWages += massByWage[cell] * life.Wages.Midpoints[cell];
        }
        tally.Employed(period) = employed;
        tally.Earnings(period) = baseWages * life.Periods[period].WageFactor;
        tally.Taxes(period) = life.Circumstances.TaxRate * tally.Earnings(period);
        tally.Transfers(period) = tally[period, Total.Unemployed] * life.Income(period, LifeCycle.UnemployedColumn);
    }

    /// <summary>The budget is linear, so it holds for sums too.</summary>
    private void AddConsumption(int period)
    {
        var prices = life.Periods[period];
        double Consumption(Total wealth, double income, Total nextWealth) =>
            prices.Annuity * tally[period, wealth] + income - prices.SavingsPrice * tally[period, nextWealth];

        tally.Consumption(period, employed: false) = Consumption(
            Total.WealthUnemployed,
            tally.Transfers(period),
            Total.NextWealthUnemployed
        );
        tally.Consumption(period, employed: true) = Consumption(
            Total.WealthEmployed,
            tally.NetEarnings(period),
            Total.NextWealthEmployed
        );
    }

    private void FillBins(int period)
    {
        for (int bin = 0; bin < wealthEdges.Length; bin++)
            wealthEdges[bin] = WealthPosition(life.Grids[period], life.Settings.WealthBins[bin]);
        for (int bin = 0; bin < wageEdges.Length; bin++)
            wageEdges[bin] = WagePosition(life.Settings.WageBins[bin] / life.Periods[period].WageFactor);
        Split(marginals.Wealth(period), wealthEdges, tally.WealthBins(period));
        Split(marginals.Wages(period), wageEdges, tally.WageBins(period));
    }

    private double WagePosition(double baseWage)
    {
        double position = Math.Clamp(life.Wages.PositionOf(baseWage), 0, life.Wages.Count);
        return life.IsContinuous ? position : Math.Floor(position + 0.5);
    }

    private void AddMovesOverGaps(int period)
    {
        if (marginals is not { Unemployed: { } unemployed, JobKeepers: { } keepers })
            return;
        for (int gap = 1; gap <= keepers.Length; gap++)
        {
            double again = unemployed.After(period, gap)[LifeCycle.UnemployedColumn];
            tally.UnemployedAgain(period, gap) = again;
            tally.LostWork(period, gap) = marginals[period + gap, Total.Unemployed] - again;
            foreach (double mass in keepers.After(period, gap)[1..])
                tally.SameJob(period, gap) += mass;
        }
    }

    /// <summary>Those in a later job who were employed before are all who hold it, less those who were not.</summary>
    private void AddWagePairs(int period)
    {
        if (marginals is not { Unemployed: { } unemployed, WagePositions: { } positions })
            return;
        double lowestEarlier = life.LogWage(period, 0);
        foreach (int lag in life.Settings.WageLags.Where(lag => lag > 0))
        {
            var everyone = marginals.Wages(period + lag);
            double lowestLater = life.LogWage(period + lag, 0.5);
            for (int cell = 0; cell < everyone.Length; cell++)
            {
                double mass = everyone[cell] - unemployed.After(period, lag)[cell + 1];
                double sumOfEarlier = mass * lowestEarlier + positions.After(period, lag)[cell + 1] * life.Wages.Width;
                tally.WagePairs(period, lag).Add(mass, sumOfEarlier, later: lowestLater + cell * life.Wages.Width);
            }
        }
    }
}
