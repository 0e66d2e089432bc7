namespace Emax.Models.JobSearch;

/// <summary>Why the job held at an observation ended.</summary>
internal enum Reason : byte
{
    Unknown,
    Layoff,
    Quit,
}

/// <summary>A person seen in one quarter of their career, counted from 1. Unknown amounts are NaN, and an unknown employer is 0.</summary>
internal readonly record struct Observation(
    short Quarter,
    bool Employed,
    Reason Reason,
    int Employer,
    double Wage,
    double Wealth,
    double Weight
);

/// <summary>The people of one group, each with observations in order of time.</summary>
internal sealed record CareerPanel(string Group, int People, Func<int, ReadOnlyMemory<Observation>> Career);

/// <summary>The data's counterparts of <see cref="YearlyMoments"/>.</summary>
internal sealed class CareerMoments
{
    private readonly JobSearchSettings settings;
    private readonly PanelDesign design;
    private readonly Year[] years;
    private readonly ClusteredRatios ratios;

    private CareerMoments(string group, JobSearchSettings settings, PanelDesign design)
    {
        (this.settings, this.design, ratios) = (settings, design, new(group));
        years = [.. Enumerable.Range(1, settings.Years).Select(Declare)];
    }

    /// <summary>The panels' moments with their timing; with <paramref name="like"/>, only those that it has.</summary>
    public static Targets From(
        IEnumerable<CareerPanel> panels,
        JobSearchSettings settings,
        PanelDesign design,
        RunOptions run,
        MomentSet? like = null
    )
    {
        PanelGroup GroupOf(CareerPanel panel) => new CareerMoments(panel.Group, settings, design).Of(panel, like);
        return PanelGroup.Collect([.. panels.Select(GroupOf)], run);
    }

    private PanelGroup Of(CareerPanel panel, MomentSet? like) =>
        new(ratios, panel.People, (person, sums) => Observe(panel.Career(person).Span, sums))
        {
            Like = like,
            TimingAmong = people =>
            {
                var timing = new CareerTiming(design, settings.ObservedQuarters);
                foreach (int person in people)
                    timing.Add(panel.Career(person).Span);
                return timing.Of;
            },
        };

    private Year Declare(int year)
    {
        static string Name(string variable, int gap) => gap == 1 ? variable : YearlyMoments.AtGap(variable, gap);
        int Bins(string variable, IReadOnlyList<double> edges) =>
            ratios.Shares(variable, year, Enumerable.Range(1, edges.Count + 1).Select(bin => $"{bin}"));
        return new(
            ratios.Shares("status", year, "unemployed", "employed"),
            [
                .. design.Gaps.Select(gap =>
                    ratios.Shares(Name("from_unemployment", gap), year, "employed", "unemployed")
                ),
            ],
            [
                .. design.Gaps.Select(gap =>
                    design.HasEmployers
                        ? ratios.Shares(Name("from_employment", gap), year, "unemployed", "new_job", "same_job")
                        : ratios.Shares(YearlyMoments.AtGap("from_work", gap), year, "unemployed", "employed")
                ),
            ],
            ratios.Shares("separation_reason", year, "layoff", "quit"),
            ratios.Shares("job_change_reason", year, "layoff", "quit"),
            Bins("wealth", settings.WealthBins),
            Bins("wage", settings.WageBins),
            ratios.Mean("wealth", year),
            ratios.Mean("wage", year)
        );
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
            if (
                i + 1 < career.Length
                && Array.IndexOf(design.Gaps, career[i + 1].Quarter - now.Quarter) is var gap and >= 0
            )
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
        if (!design.SeesMove(now, next))
            return;
        bool sameJob = design.IsSameJob(now, next);
        sums.Count(
            year.FromEmployment[gap],
            !next.Employed ? 0
                : sameJob ? 2
                : 1,
            now.Weight
        );
        if (design.Gaps[gap] == 1 && now.Reason != Reason.Unknown && !sameJob)
            sums.Count(next.Employed ? year.ChangeReason : year.SeparationReason, (int)now.Reason - 1, now.Weight);
    }

    private sealed record Year(
        int Status,
        int[] FromUnemployment,
        int[] FromEmployment,
        int SeparationReason,
        int ChangeReason,
        int Wealth,
        int Wage,
        int MeanWealth,
        int MeanWage
    );
}
