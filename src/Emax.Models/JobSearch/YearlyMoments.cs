namespace Emax.Models.JobSearch;

/// <summary>The moments of Rendon (2006), Table 1, from a tally.</summary>
internal static class YearlyMoments
{
    /// <summary>
    /// With simulated moments, <paramref name="people"/> is the sample size that gives each its count. Without
    /// <paramref name="weights"/>, a year's four quarters count alike.
    /// </summary>
    public static MomentSet From(
        string group,
        Tally quarterly,
        JobSearchSettings settings,
        double? people,
        QuarterWeights? weights = null
    )
    {
        var moments = new List<Moment>();
        for (int year = 1; year <= settings.Years; year++)
            new Year(group, year, quarterly, settings, people, weights, moments).Report();
        return new MomentSet(moments);
    }

    /// <summary>
    /// Adds one year's moments to a list. Each variable is a function of <c>sum</c>, a tally of one period that pools
    /// the year's quarters with the weights that the data gives to that variable.
    /// </summary>
    private sealed class Year(
        string group,
        int year,
        Tally quarterly,
        JobSearchSettings settings,
        double? people,
        QuarterWeights? weights,
        List<Moment> moments
    )
    {
        private readonly Tally evenly = quarterly.Year(settings, year, [1, 1, 1, 1]);

        public void Report()
        {
            Shares(MomentNames.Status, sum => [("unemployed", Unemployed(sum)), ("employed", sum.Employed(0))]);
            ReportQuarterlyMoves();
            foreach (int gap in settings.TransitionGaps.Distinct())
                ReportMovesOver(gap);
            Shares(MomentNames.Wealth, sum => Numbered(sum.WealthBins(0)));
            Shares(MomentNames.Wage, sum => Numbered(sum.WageBins(0)));
            Mean(MomentNames.Wealth, sum => (sum.Wealth(0), sum.Population(0)));
            Mean(MomentNames.Wage, sum => (sum.Earnings(0), sum.Employed(0)));
        }

        private static double Unemployed(Tally sum) => sum[0, Total.Unemployed];

        private static (string, double)[] Numbered(Span<double> bins) =>
            [.. bins.ToArray().Select((mass, bin) => ($"{bin + 1}", mass))];

        private void ReportQuarterlyMoves()
        {
            Shares(MomentNames.FromUnemployment, sum =>
                [("employed", sum[0, Total.Hired]), ("unemployed", Unemployed(sum) - sum[0, Total.Hired])]
            );
            Shares(MomentNames.FromEmployment, sum =>
            {
                double separated = sum[0, Total.LaidOff] + sum[0, Total.Quit];
                double changed = sum[0, Total.ChangedAfterLayoff] + sum[0, Total.ChangedByChoice];
                double stayed = sum.Employed(0) - separated - changed;
                return [("unemployed", separated), ("new_job", changed), ("same_job", stayed)];
            });
            Shares(MomentNames.SeparationReason, sum =>
                [("layoff", sum[0, Total.LaidOff]), ("quit", sum[0, Total.Quit])]
            );
            Shares(MomentNames.JobChangeReason, sum =>
                [("layoff", sum[0, Total.ChangedAfterLayoff]), ("quit", sum[0, Total.ChangedByChoice])]
            );
        }

        private void ReportMovesOver(int gap)
        {
            Shares(MomentNames.AtGap(MomentNames.FromUnemployment, gap), sum =>
            {
                double again = sum.UnemployedAgain(0, gap);
                return [("employed", Unemployed(sum) - again), ("unemployed", again)];
            });
            Shares(MomentNames.AtGap(MomentNames.FromEmployment, gap), sum =>
            {
                double lost = sum.LostWork(0, gap);
                double same = sum.SameJob(0, gap);
                return [("unemployed", lost), ("new_job", sum.Employed(0) - lost - same), ("same_job", same)];
            });
            Shares(MomentNames.AtGap(MomentNames.FromWork, gap), sum =>
                [("unemployed", sum.LostWork(0, gap)), ("employed", sum.Employed(0) - sum.LostWork(0, gap))]
            );
        }

        private void Shares(string variable, Func<Tally, (string Cell, double Mass)[]> cellsOf)
        {
            var timing = weights?.Of(group, variable, year, isMean: false);
            var cells = cellsOf(SumUnder(timing));

            // A cell that is a difference of masses may fall below zero by rounding.
            double total = 0;
            foreach (var cell in cells)
                total += Math.Max(0, cell.Mass);
            foreach (var cell in cells)
                Add(variable, cell.Cell, Math.Max(0, cell.Mass), total, timing, isShare: true);
        }

        private void Mean(string variable, Func<Tally, (double Sum, double Mass)> ratioOf)
        {
            var timing = weights?.Of(group, variable, year, isMean: true);
            var (sum, mass) = ratioOf(SumUnder(timing));
            Add(variable, "mean", sum, mass, timing, isShare: false);
        }

        private Tally SumUnder(Timing? timing) =>
            timing is { IsEven: false } ? quarterly.Year(settings, year, timing.Weights()) : evenly;

        private void Add(string variable, string cell, double sum, double mass, Timing? timing, bool isShare)
        {
            var key = new MomentKey(group, variable, year, cell);
            double? value = mass > 0 ? sum / mass : null;
            moments.Add(
                new(key, value)
                {
                    IsShare = isShare,
                    N = people * mass,
                    Timing = timing,
                }
            );
        }
    }
}
