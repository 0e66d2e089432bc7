namespace Emax.Models.JobSearch;

/// <summary>A tally of simulated careers, as the paper makes its moments.</summary>
internal static class SimulatedTally
{
    /// <summary>The same careers are added to any <paramref name="masses"/>.</summary>
    public static Tally From(
        CareerSimulator simulator,
        KeyedRandom random,
        int people,
        GridMasses? masses,
        RunOptions run
    )
    {
        var settings = simulator.Life.Settings;
        var counts = new Tally(settings, settings.ObservedQuarters);
        var career = new Quarter[settings.NeededQuarters];
        for (int person = 0; person < people; person++)
        {
            simulator.Simulate(random.For(person), career);
            for (int p = 0; p < counts.Periods; p++)
            {
                CountQuarter(counts, p, career[p], simulator.Life);
                CountMoves(counts, p, career);
                CountWagePairs(counts, p, career, settings.WageLags);
                masses?.Add(p, career[p], 1.0 / people);
            }
            run.Reach("Simulating careers", person + 1, people);
        }
        var shares = new Tally(settings, counts.Periods);
        shares.Add(counts, 1.0 / people);
        return shares;
    }

    private static void CountQuarter(Tally tally, int p, in Quarter now, LifeCycle life)
    {
        if (now.Employed)
        {
            tally.Employed(p)++;
            tally.Earnings(p) += now.Income;
            tally.Taxes(p) += life.Circumstances.TaxRate * now.Income;
            tally[p, Total.WealthEmployed] += now.Wealth;
            tally[p, Total.NextWealthEmployed] += now.NextWealth;
            tally.WageBins(p)[Tally.BinOf(life.Settings.WageBins, now.Income)]++;
        }
        else
        {
            tally[p, Total.Unemployed]++;
            tally.Transfers(p) += now.Income;
            tally[p, Total.WealthUnemployed] += now.Wealth;
            tally[p, Total.NextWealthUnemployed] += now.NextWealth;
        }
        tally.Consumption(p, now.Employed) += now.Consumption;
        tally.WealthBins(p)[Tally.BinOf(life.Settings.WealthBins, now.Wealth)]++;
        if (IsNearestTopPoint(life.Grids[p], now.Wealth))
            tally.AtTop(p)++;
    }

    private static void CountWagePairs(Tally tally, int p, Quarter[] career, IReadOnlyList<int> lags)
    {
        for (int k = 0; k < lags.Count && career[p].Employed; k++)
        {
            ref readonly var later = ref career[p + lags[k]];
            if (lags[k] > 0 && later.Employed)
                tally.WagePairs(p, lags[k]).Add(1, Math.Log(career[p].Income), Math.Log(later.Income));
        }
    }

    private static bool IsNearestTopPoint(WealthGrid grid, double wealth) =>
        2 * wealth > grid[grid.Count - 2] + grid[grid.Count - 1];

    /// <summary>Counts the move out of a quarter, and where the person stands each gap later.</summary>
    private static void CountMoves(Tally tally, int p, Quarter[] career)
    {
        ref readonly var now = ref career[p];
        if (now.Move is { } move)
            tally[p, move]++;
        for (int gap = 1; gap <= tally.LongestGap; gap++)
        {
            ref readonly var later = ref career[p + gap];
            switch (now.TransitionTo(later))
            {
                case Transition.StaysUnemployed:
                    tally.UnemployedAgain(p, gap)++;
                    break;
                case Transition.LosesJob:
                    tally.LostWork(p, gap)++;
                    break;
                case Transition.KeepsJob:
                    tally.SameJob(p, gap)++;
                    break;
            }
        }
    }
}
