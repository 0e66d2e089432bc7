using JobChanges = System.Collections.Generic.Dictionary<int, Emax.PartlyKnownShare>;

namespace Emax.Models.JobSearch;

/// <summary>The data's counterparts of <see cref="YearlyMoments"/>.</summary>
internal sealed class CareerMoments
{
    private readonly JobSearchSettings settings;
    private readonly PanelDesign design;
    private readonly ClusteredRatios ratios;
    private readonly SpreadMoments spreads;
    private readonly Year[] years;

    private CareerMoments(string group, JobSearchSettings settings, PanelDesign design)
    {
        this.settings = settings;
        this.design = design;
        ratios = new(group);
        spreads = new(settings, ratios);
        years = new Year[settings.Years];
        for (int year = 1; year <= years.Length; year++)
        {
            years[year - 1] = Declare(year);
            spreads.Declare(year);
        }
    }

    // The positions of cells, as Declare lists them.
    private enum StatusCell
    {
        Unemployed,
        Employed,
    }

    private enum SearchCell
    {
        Employed,
        Unemployed,
    }

    private enum JobCell
    {
        Unemployed,

        /// <summary>In a panel without employers, any job.</summary>
        NewJob,
        SameJob,
    }

    private enum ReasonCell
    {
        Layoff,
        Quit,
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
        new(ratios, panel.People, people => ObserverAmong(panel, people))
        {
            Like = like,
            LeavesOut = IsBlurredByTopCode,
            UpperEdgeOf = key => BinEdges.UpperOf(key, settings),
            TimingAmong = people => TimingAmong(panel, people).Of,
        };

    private Action<int, ClusteredRatios.Sums> ObserverAmong(CareerPanel panel, int[] people)
    {
        var changes = design.LacksSomeEmployers ? KnownJobChanges(panel, people) : null;
        var observeSpreads = settings.NeedsDistributions ? spreads.Among(panel, people) : null;
        return (person, sums) =>
        {
            Observe(panel.Career(person).Span, sums, changes);
            observeSpreads?.Invoke(person, sums);
        };
    }

    /// <summary>
    /// A top-code within the bins moves people out of the highest. Those from its own bin up are left out, which loses
    /// no more than merging them, since their sum follows from the rest. Means, quantiles and variances go too.
    /// </summary>
    private bool IsBlurredByTopCode(MomentKey key)
    {
        string variable = MomentNames.LagOf(key.Variable) is null ? key.Variable : MomentNames.Wage;
        if (!design.TopCodes.TryGetValue(variable, out double topCode))
            return false;
        int firstBlurred = Tally.BinOf(settings.BinsOf(variable), topCode) + 1;
        return !int.TryParse(key.Cell, out int bin) || bin >= firstBlurred;
    }

    /// <summary>
    /// How moves from job to job split among those with known employers, in each year and over each gap.
    /// </summary>
    private JobChanges KnownJobChanges(CareerPanel panel, int[] people)
    {
        var variables = years.SelectMany(year => year.FromEmployment);
        var changes = variables.ToDictionary(variable => variable, _ => new PartlyKnownShare());
        foreach (int person in people)
        {
            var career = panel.Career(person).Span;
            for (int i = 0; i + 1 < career.Length && career[i].Quarter <= settings.ObservedQuarters; i++)
            {
                var (now, next) = (career[i], career[i + 1]);
                int gapIndex = Array.IndexOf(design.Gaps, next.Quarter - now.Quarter);
                if (gapIndex >= 0 && now.Employed && next.Employed)
                    changes[YearOf(now).FromEmployment[gapIndex]].Add(design.ChangesJob(now, next), now.Weight);
            }
        }
        return changes;
    }

    private Year YearOf(in Observation now) => years[(now.Quarter - 1) / QuarterWeights.PerYear];

    private CareerTiming TimingAmong(CareerPanel panel, IEnumerable<int> people)
    {
        var timing = new CareerTiming(design, settings.ObservedQuarters, settings.WageLags);
        foreach (int person in people)
            timing.Add(panel.Career(person).Span);
        return timing;
    }

    /// <summary>Declares a year's variables, in the order of the rows of a moments file.</summary>
    private Year Declare(int year) =>
        new(
            Status: ratios.Shares(MomentNames.Status, year, "unemployed", "employed"),
            FromUnemployment: Array.ConvertAll(design.Gaps, gap => DeclareFromUnemployment(year, gap)),
            FromEmployment: Array.ConvertAll(design.Gaps, gap => DeclareFromEmployment(year, gap)),
            SeparationReason: ratios.Shares(MomentNames.SeparationReason, year, "layoff", "quit"),
            ChangeReason: ratios.Shares(MomentNames.JobChangeReason, year, "layoff", "quit"),
            WealthBins: DeclareBins(MomentNames.Wealth, year, settings.WealthBins),
            WageBins: DeclareBins(MomentNames.Wage, year, settings.WageBins),
            MeanWealth: ratios.Mean(MomentNames.Wealth, year),
            MeanWage: ratios.Mean(MomentNames.Wage, year)
        );

    private static string MoveName(string variable, int gap) => gap == 1 ? variable : MomentNames.AtGap(variable, gap);

    private int DeclareFromUnemployment(int year, int gap) =>
        ratios.Shares(MoveName(MomentNames.FromUnemployment, gap), year, "employed", "unemployed");

    private int DeclareFromEmployment(int year, int gap) =>
        design.HasEmployers
            ? ratios.Shares(MoveName(MomentNames.FromEmployment, gap), year, "unemployed", "new_job", "same_job")
            : ratios.Shares(MomentNames.AtGap(MomentNames.FromWork, gap), year, "unemployed", "employed");

    private int DeclareBins(string variable, int year, IReadOnlyList<double> edges) =>
        ratios.Shares(variable, year, Enumerable.Range(1, edges.Count + 1).Select(bin => $"{bin}"));

    private void Observe(ReadOnlySpan<Observation> career, ClusteredRatios.Sums sums, JobChanges? changes)
    {
        for (int i = 0; i < career.Length && career[i].Quarter <= settings.ObservedQuarters; i++)
        {
            ref readonly var now = ref career[i];
            var year = YearOf(now);
            ObserveState(now, year, sums);
            if (i + 1 < career.Length)
                ObserveMove(now, career[i + 1], year, sums, changes);
        }
    }

    private void ObserveState(in Observation now, Year year, ClusteredRatios.Sums sums)
    {
        var status = now.Employed ? StatusCell.Employed : StatusCell.Unemployed;
        sums.Count(year.Status, (int)status, now.Weight);
        if (!double.IsNaN(now.Wealth))
        {
            sums.Count(year.WealthBins, Tally.BinOf(settings.WealthBins, now.Wealth), now.Weight);
            sums.Average(year.MeanWealth, now.Wealth, now.Weight);
        }
        if (now.Employed && !double.IsNaN(now.Wage))
        {
            sums.Count(year.WageBins, Tally.BinOf(settings.WageBins, now.Wage), now.Weight);
            sums.Average(year.MeanWage, now.Wage, now.Weight);
        }
    }

    /// <summary>A move belongs to the year in which it starts.</summary>
    private void ObserveMove(
        in Observation now,
        in Observation next,
        Year year,
        ClusteredRatios.Sums sums,
        JobChanges? changes
    )
    {
        int gap = next.Quarter - now.Quarter;
        int gapIndex = Array.IndexOf(design.Gaps, gap);
        if (gapIndex < 0)
            return;
        if (!now.Employed)
        {
            var result = next.Employed ? SearchCell.Employed : SearchCell.Unemployed;
            sums.Count(year.FromUnemployment[gapIndex], (int)result, now.Weight);
            return;
        }

        int fromJob = year.FromEmployment[gapIndex];
        if (changes is not null && next.Employed)
            sums.Split(
                fromJob,
                (int)JobCell.NewJob,
                changes[fromJob].ValueOf(design.ChangesJob(now, next)),
                now.Weight
            );
        else
            sums.Count(fromJob, (int)DestinationOf(now, next), now.Weight);

        // Over a longer gap, other jobs may have come and gone since the one that the reason is about.
        if (gap == 1 && now.Reason != Reason.Unknown && design.EndsJob(now, next))
        {
            int variable = next.Employed ? year.ChangeReason : year.SeparationReason;
            var reason = now.Reason == Reason.Layoff ? ReasonCell.Layoff : ReasonCell.Quit;
            sums.Count(variable, (int)reason, now.Weight);
        }
    }

    private JobCell DestinationOf(in Observation now, in Observation next)
    {
        if (!next.Employed)
            return JobCell.Unemployed;
        return design.ChangesJob(now, next) == 1 ? JobCell.NewJob : JobCell.SameJob;
    }

    /// <summary>The numbers by which the ratios know a year's variables. Moves have one for each gap.</summary>
    private sealed record Year(
        int Status,
        int[] FromUnemployment,
        int[] FromEmployment,
        int SeparationReason,
        int ChangeReason,
        int WealthBins,
        int WageBins,
        int MeanWealth,
        int MeanWage
    );
}
