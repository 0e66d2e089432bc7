namespace Emax.Models.JobSearch;

/// <summary>The moments of Rendon (2006), Table 1, from a tally.</summary>
internal static class YearlyMoments
{
    /// <summary>The name of a transition over some quarters: <c>from_work_4q</c>.</summary>
    public static string AtGap(string variable, int gap) => $"{variable}_{gap}q";

    /// <summary>The gap in such a name, if it has one.</summary>
    public static int? GapOf(string variable) =>
        variable.StartsWith("from_", StringComparison.Ordinal) && variable.EndsWith('q') && int.TryParse(variable[(variable.LastIndexOf('_') + 1)..^1], out int gap) ? gap : null;

    /// <summary>With simulated moments, <paramref name="people"/> is the sample size that gives each its count.</summary>
    public static MomentSet From(string group, Tally quarterly, JobSearchSettings settings, double? people)
    {
        var tally = quarterly.ByYear(settings, settings.Years);
        var moments = new List<Moment>();
        for (int y = 0; y < settings.Years; y++)
        {
            void Add(string variable, string cell, double sum, double mass, bool isShare) =>
                moments.Add(new Moment(new(group, variable, y + 1, cell), mass > 0 ? sum / mass : null) { IsShare = isShare, N = people * mass });

            void Shares(string variable, params ReadOnlySpan<(string Cell, double Mass)> cells)
            {
                double total = 0;
                foreach (var cell in cells)
                    total += Math.Max(0, cell.Mass);
                foreach (var cell in cells)
                    Add(variable, cell.Cell, Math.Max(0, cell.Mass), total, isShare: true);
            }

            void Bins(string variable, Span<double> bins) => Shares(variable, [.. bins.ToArray().Select((mass, bin) => ($"{bin + 1}", mass))]);

            double unemployed = tally[y, Total.Unemployed], employed = tally.Employed(y);
            double separated = tally[y, Total.LaidOff] + tally[y, Total.Quit];
            double changed = tally[y, Total.ChangedAfterLayoff] + tally[y, Total.ChangedByChoice];
            Shares("status", ("unemployed", unemployed), ("employed", employed));
            Shares("from_unemployment", ("employed", tally[y, Total.Hired]), ("unemployed", unemployed - tally[y, Total.Hired]));
            Shares("from_employment", ("unemployed", separated), ("new_job", changed), ("same_job", employed - separated - changed));
            Shares("separation_reason", ("layoff", tally[y, Total.LaidOff]), ("quit", tally[y, Total.Quit]));
            Shares("job_change_reason", ("layoff", tally[y, Total.ChangedAfterLayoff]), ("quit", tally[y, Total.ChangedByChoice]));
            foreach (int gap in settings.TransitionGaps.Distinct())
            {
                double again = tally.UnemployedAgain(y, gap), lost = tally.LostWork(y, gap), same = tally.SameJob(y, gap);
                Shares(AtGap("from_unemployment", gap), ("employed", unemployed - again), ("unemployed", again));
                Shares(AtGap("from_employment", gap), ("unemployed", lost), ("new_job", employed - lost - same), ("same_job", same));
                Shares(AtGap("from_work", gap), ("unemployed", lost), ("employed", employed - lost));
            }
            Bins("wealth", tally.WealthBins(y));
            Bins("wage", tally.WageBins(y));
            Add("wealth", "mean", tally.Wealth(y), tally.Population(y), isShare: false);
            Add("wage", "mean", tally.Earnings(y), employed, isShare: false);
        }
        return new MomentSet(moments);
    }
}
