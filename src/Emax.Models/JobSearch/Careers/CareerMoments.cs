namespace Emax.Models.JobSearch;

/// <summary>Why the job held at an observation ended.</summary>
internal enum Reason : byte
{
    Unknown,
    Layoff,
    Quit,
}

/// <summary>A person seen in one quarter of their career, counted from 1. Unknown amounts are NaN, and an unknown employer is 0.</summary>
internal readonly record struct Observation(short Quarter, bool Employed, Reason Reason, int Employer, double Wage, double Wealth, double Weight);

/// <summary>The people of one group, each with observations in order of time.</summary>
internal sealed record CareerPanel(string Group, int People, Func<int, ReadOnlyMemory<Observation>> Career);

/// <summary>The data's counterparts of <see cref="YearlyMoments"/>.</summary>
internal sealed class CareerMoments
{
    private readonly JobSearchSettings settings;
    private readonly int[] gaps;
    private readonly bool hasEmployers;
    private readonly Year[] years;
    private readonly ClusteredRatios ratios;

    private CareerMoments(string group, JobSearchSettings settings, int[] gaps, bool hasEmployers)
    {
        (this.settings, this.gaps, this.hasEmployers, ratios) = (settings, gaps, hasEmployers, new(group));
        years = [.. Enumerable.Range(1, settings.Years).Select(Declare)];
    }

    /// <summary>Moves are taken between a person's successive observations, where these are one of <paramref name="gaps"/> apart (by default a quarter).</summary>
    public static Targets From(IEnumerable<CareerPanel> panels, JobSearchSettings settings, RunOptions run, int[]? gaps = null, bool hasEmployers = true) =>
        ClusteredRatios.Collect([.. panels.Select(panel => new CareerMoments(panel.Group, settings, gaps ?? [1], hasEmployers).Of(panel))], run);

    private (ClusteredRatios, int, Action<int, ClusteredRatios.Sums>) Of(CareerPanel panel) =>
        (ratios, panel.People, (person, sums) => Observe(panel.Career(person).Span, sums));

    private Year Declare(int year)
    {
        static string Name(string variable, int gap) => gap == 1 ? variable : YearlyMoments.AtGap(variable, gap);
        int Bins(string variable, IReadOnlyList<double> edges) => ratios.Shares(variable, year, Enumerable.Range(1, edges.Count + 1).Select(bin => $"{bin}"));
        return new(
            ratios.Shares("status", year, "unemployed", "employed"),
            [.. gaps.Select(gap => ratios.Shares(Name("from_unemployment", gap), year, "employed", "unemployed"))],
            [.. gaps.Select(gap => hasEmployers
                ? ratios.Shares(Name("from_employment", gap), year, "unemployed", "new_job", "same_job")
                : ratios.Shares(YearlyMoments.AtGap("from_work", gap), year, "unemployed", "employed"))],
            ratios.Shares("separation_reason", year, "layoff", "quit"),
            ratios.Shares("job_change_reason", year, "layoff", "quit"),
            Bins("wealth", settings.WealthBins), Bins("wage", settings.WageBins), ratios.Mean("wealth", year), ratios.Mean("wage", year));
    }

    private void Observe(ReadOnlySpan<Observation> career, ClusteredRatios.Sums sums)
    {
        for (int i = 0; i < career.Length && career[i].Quarter <= settings.ObservedQuarters; i++)
        {
            ref readonly var now = ref career[i];
            var year = years[(now.Quarter - 1) / 4];
            sums.Count(year.Status, now.Employed ? 1 : 0, now.Weight);
            if (!double.IsNaN(now.Wealth))
            {
                sums.Count(year.Wealth, Tally.BinOf(settings.WealthBins, now.Wealth), now.Weight);
                sums.Average(year.MeanWealth, now.Wealth, now.Weight);
            }
            if (now.Employed && !double.IsNaN(now.Wage))
            {
                sums.Count(year.Wage, Tally.BinOf(settings.WageBins, now.Wage), now.Weight);
                sums.Average(year.MeanWage, now.Wage, now.Weight);
            }
            if (i + 1 < career.Length && Array.IndexOf(gaps, career[i + 1].Quarter - now.Quarter) is var gap and >= 0)
                ObserveMove(now, career[i + 1], year, gap, sums);
        }
    }

    private void ObserveMove(in Observation now, in Observation next, Year year, int gap, ClusteredRatios.Sums sums)
    {
        if (!now.Employed)
        {
            sums.Count(year.FromUnemployment[gap], next.Employed ? 0 : 1, now.Weight);
            return;
        }
        if (hasEmployers && (now.Employer == 0 || (next.Employed && next.Employer == 0)))
            return;
        bool sameJob = hasEmployers && next.Employed && next.Employer == now.Employer;
        sums.Count(year.FromEmployment[gap], !next.Employed ? 0 : sameJob ? 2 : 1, now.Weight);
        if (gaps[gap] == 1 && now.Reason != Reason.Unknown && !sameJob)
            sums.Count(next.Employed ? year.ChangeReason : year.SeparationReason, (int)now.Reason - 1, now.Weight);
    }

    private sealed record Year(int Status, int[] FromUnemployment, int[] FromEmployment, int SeparationReason, int ChangeReason, int Wealth, int Wage, int MeanWealth, int MeanWage);
}
