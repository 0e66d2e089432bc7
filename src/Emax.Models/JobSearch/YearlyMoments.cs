namespace Emax.Models.JobSearch;

/// <summary>The moments of Rendon (2006), Table 1, and any further ones, from a tally.</summary>
internal static class YearlyMoments
{
    /// <summary>
    /// With simulated moments, <paramref name="people"/> is the sample size that gives each its count. Without
    /// <paramref name="weights"/>, a year's four quarters count alike. <paramref name="population"/> is needed for
    /// quantiles, variances and errors in reports.
    /// </summary>
    public static MomentSet From(
        string group,
        Tally quarterly,
        JobSearchSettings settings,
        double? people,
        QuarterWeights? weights = null,
        Population? population = null
    )
    {
        var moments = new List<Moment>();
        for (int year = 1; year <= settings.Years; year++)
            new Year(group, year, quarterly, settings, people, weights, population, moments).Report();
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
        Population? population,
        List<Moment> moments
    )
    {
        private readonly Tally evenly = quarterly.Year(settings, year, [1, 1, 1, 1]);

        private ReportingErrors Errors => population?.Errors ?? default;

        private int FirstQuarter => QuarterWeights.PerYear * (year - 1);

        public void Report()
        {
            Shares(MomentNames.Status, sum => [("unemployed", Unemployed(sum)), ("employed", sum.Employed(0))]);
            ReportQuarterlyMoves();
            foreach (int gap in settings.TransitionGaps.Distinct())
                ReportMovesOver(gap);
            Bins(MomentNames.Wealth, Errors.HasWealthErrors, sum => sum.WealthBins(0));
            Bins(MomentNames.Wage, Errors.HasWageErrors, sum => sum.WageBins(0));
            ReportMeans();
            if (population is null)
                return;
            ReportQuantiles(MomentNames.Wealth);
            ReportQuantiles(MomentNames.Wage);
            foreach (int lag in settings.WageLags)
                ReportWageCovariance(lag);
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

        private void ReportMeans()
        {
            var ofWealth = TimingOf(MomentNames.Wealth, MomentNames.Mean);
            var holders = SumUnder(ofWealth);
            double unreported = Errors.HasWealthErrors ? WealthUnder(ofWealth).Unreported() : 0;
            AddRatio(MomentNames.Wealth, MomentNames.Mean, holders.Wealth(0) - unreported, holders.Population(0));

            var earners = SumUnder(TimingOf(MomentNames.Wage, MomentNames.Mean));
            AddRatio(
                MomentNames.Wage,
                MomentNames.Mean,
                earners.Earnings(0) * Errors.MeanWageFactor,
                earners.Employed(0)
            );
        }

        private void ReportQuantiles(string variable)
        {
            var cells = settings
                .QuantilesOf(variable)
                .Select(share => (Share: share, Name: MomentNames.QuantileCell(share)));
            foreach (var sameTiming in cells.GroupBy(cell => TimingOf(variable, cell.Name)))
            {
                var reports = Reported(variable, sameTiming.Key);
                foreach (var (share, name) in sameTiming)
                    Add(variable, name, reports.Quantile(share), reports.Total);
            }
        }

        /// <summary>Errors are drawn afresh for each report, and so add to the variance alone.</summary>
        private void ReportWageCovariance(int lag)
        {
            string variable = MomentNames.AtLag(lag);
            string cell = MomentNames.CellAtLag(lag);
            var timing = TimingOf(variable, cell);
            if (lag == 0)
            {
                var wages = WagesUnder(timing);
                AddRatio(variable, cell, wages.SquaredDeviations(), wages.Total);
                return;
            }
            var pairs = SumUnder(timing).WagePairs(0, lag);
            AddRatio(variable, cell, pairs.CentredProducts, pairs.Mass);
        }

        private void Bins(string variable, bool hasErrors, Func<Tally, Span<double>> trueBins)
        {
            var timing = TimingOf(variable, QuarterWeights.AllShares);
            var bins = hasErrors
                ? Reported(variable, timing).Bins(settings.BinsOf(variable))
                : trueBins(SumUnder(timing));
            AddShares(variable, Numbered(bins));
        }

        private void Shares(string variable, Func<Tally, (string Cell, double Mass)[]> cellsOf) =>
            AddShares(variable, cellsOf(SumUnder(TimingOf(variable, QuarterWeights.AllShares))));

        /// <summary>The data's; or else even, over the quarters for which the model can make the moment.</summary>
        private Timing TimingOf(string variable, string cell) =>
            weights?.Of(new(group, variable, year, cell))
            ?? (MomentNames.NeedsCohort(variable) ? settings.FollowedQuarters : QuarterWeights.Even);

        private Tally SumUnder(Timing timing) =>
            timing.IsEven ? evenly : quarterly.Year(settings, year, timing.Weights());

        private ReportedWealth WealthUnder(Timing timing) => population!.Wealth(FirstQuarter, timing.Weights());

        private ReportedWages WagesUnder(Timing timing) => population!.Wages(FirstQuarter, timing.Weights());

        private Distribution Reported(string variable, Timing timing) =>
            variable == MomentNames.Wealth ? WealthUnder(timing) : WagesUnder(timing);

        private void AddShares(string variable, (string Cell, double Mass)[] cells)
        {
            // A cell that is a difference of masses may fall below zero by rounding.
            double total = 0;
            foreach (var cell in cells)
                total += Math.Max(0, cell.Mass);
            foreach (var cell in cells)
                AddRatio(variable, cell.Cell, Math.Max(0, cell.Mass), total);
        }

        private void AddRatio(string variable, string cell, double sum, double mass) =>
            Add(variable, cell, mass > 0 ? sum / mass : null, mass);

        private void Add(string variable, string cell, double? value, double mass)
        {
            var key = new MomentKey(group, variable, year, cell);
            bool isShare = MomentNames.IsShareCell(cell);
            moments.Add(
                new(key, value)
                {
                    IsShare = isShare,
                    IsAskedFor = !isShare && cell != MomentNames.Mean,
                    N = people * mass,
                    Timing = weights?.Of(isShare ? key with { Cell = QuarterWeights.AllShares } : key),
                }
            );
        }
    }
}
