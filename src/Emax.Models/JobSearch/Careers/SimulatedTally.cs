namespace Emax.Models.JobSearch;

/// <summary>A tally of simulated careers, as the paper makes its moments.</summary>
internal static class SimulatedTally
{
    public static Tally From(CareerSimulator simulator, KeyedRandom random, int people)
    {
        var settings = simulator.Life.Settings;
        var counts = new Tally(settings, settings.ObservedQuarters);
        var career = new Quarter[settings.NeededQuarters];
        for (int person = 0; person < people; person++)
        {
            simulator.Simulate(random.For(person), career);
            for (int p = 0; p < counts.Periods; p++)
                Count(counts, simulator.Life, career, p);
        }
        var shares = new Tally(settings, counts.Periods);
        shares.Add(counts, 1.0 / people);
        return shares;
    }

    private static void Count(Tally tally, LifeCycle life, Quarter[] career, int p)
    {
        var (now, grid) = (career[p], life.Grids[p]);
        (now.Employed ? ref tally.Employed(p) : ref tally[p, Total.Unemployed])++;
        (now.Employed ? ref tally.Earnings(p) : ref tally.Transfers(p)) += now.Income;
        tally[p, now.Employed ? Total.WealthEmployed : Total.WealthUnemployed] += now.Wealth;
        tally[p, now.Employed ? Total.NextWealthEmployed : Total.NextWealthUnemployed] += now.NextWealth;
        tally.Consumption(p, now.Employed) += now.Consumption;
        tally.WealthBins(p)[Tally.BinOf(life.Settings.WealthBins, now.Wealth)]++;
        tally.AtTop(p) += 2 * now.Wealth > grid[grid.Count - 2] + grid[grid.Count - 1] ? 1 : 0;
        if (now.Employed)
            tally.WageBins(p)[Tally.BinOf(life.Settings.WageBins, now.Income)]++;
        if (now.Move is { } move)
            tally[p, move]++;
        for (int gap = 1; gap <= tally.LongestGap; gap++)
        {
            if (!career[p + gap].Employed)
                (now.Employed ? ref tally.LostWork(p, gap) : ref tally.UnemployedAgain(p, gap))++;
            else if (career[p + gap].Job == now.Job)
                tally.SameJob(p, gap)++;
        }
    }
}
