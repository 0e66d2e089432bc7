namespace Emax.Models.JobSearch;

/// <summary>The moments of Rendon (2006), Table 1, from a tally.</summary>
internal static class YearlyMoments
{
    /// <summary>The name of a transition over some quarters: <c>from_work_4q</c>.</summary>
    public static string AtGap(string variable, int gap) => $"{variable}_{gap}q";

    /// <summary>The gap in such a name, if it has one.</summary>
    public static int? GapOf(string variable) =>
        IsMove(variable)
        && variable.EndsWith('q')
        && int.TryParse(variable[(variable.LastIndexOf('_') + 1)..^1], out int gap)
            ? gap
            : null;

    public static bool IsMove(string variable) => variable.StartsWith("from_", StringComparison.Ordinal);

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

    /// <summary>Adds one year's moments to a list.</summary>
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
            Shares("status", sum => [("unemployed", Unemployed(sum)), ("employed", sum.Employed(0))]);
            ReportQuarterlyMoves();
            foreach (int gap in settings.TransitionGaps.Distinct())
                ReportMovesOver(gap);
            Shares("wealth", sum => Numbered(sum.WealthBins(0)));
            Shares("wage", sum => Numbered(sum.WageBins(0)));
            Mean("wealth", sum => (sum.Wealth(0), sum.Population(0)));
            Mean("wage", sum => (sum.Earnings(0), sum.Employed(0)));
        }

        private static double Unemployed(Tally sum) => sum[0, Total.Unemployed];

        private static (string, double)[] Numbered(Span<double> bins) =>
            [.. bins.ToArray().Select((mass, bin) => ($"{bin + 1}", mass))];

        private void ReportQuarterlyMoves()
        {
            Shares("from_unemployment", sum =>
                [("employed", sum[0, Total.Hired]), ("unemployed", Unemployed(sum) - sum[0, Total.Hired])]
            );
            Shares("from_employment", sum =>
            {
                double separated = sum[0, Total.LaidOff] + sum[0, Total.Quit];
                double changed = sum[0, Total.ChangedAfterLayoff] + sum[0, Total.ChangedByChoice];
                double stayed = sum.Employed(0) - separated - changed;
                return [("unemployed", separated), ("new_job", changed), ("same_job", stayed)];
            });
            Shares("separation_reason", sum => [("layoff", sum[0, Total.LaidOff]), ("quit", sum[0, Total.Quit])]);
            Shares("job_change_reason", sum =>
                [("layoff", sum[0, Total.ChangedAfterLayoff]), ("quit", sum[0, Total.ChangedByChoice])]
            );
        }

        private void ReportMovesOver(int gap)
        {
            Shares(AtGap("from_unemployment", gap), sum =>
            {
                double again = sum.UnemployedAgain(0, gap);
                return [("employed", Unemployed(sum) - again), ("unemployed", again)];
            });
            Shares(AtGap("from_employment", gap), sum =>
            {
                double lost = sum.LostWork(0, gap),
                    same = sum.SameJob(0, gap);
                return [("unemployed", lost), ("new_job", sum.Employed(0) - lost - same), ("same_job", same)];
            });
            Shares(AtGap("from_work", gap), sum =>
                [("unemployed", sum.LostWork(0, gap)), ("employed", sum.Employed(0) - sum.LostWork(0, gap))]
            );
        }

        private void Shares(string variable, Func<Tally, (string Cell, double Mass)[]> cellsOf)
        {
            var timing = weights?.Of(group, variable, year, isMean: false);
            var cells = cellsOf(SumUnder(timing));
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

        private void Add(string variable, string cell, double sum, double mass, Timing? timing, bool isShare) =>
            moments.Add(
                new(new(group, variable, year, cell), mass > 0 ? sum / mass : null)
                {
                    IsShare = isShare,
                    N = people * mass,
                    Timing = timing,
                }
            );
    }
}
