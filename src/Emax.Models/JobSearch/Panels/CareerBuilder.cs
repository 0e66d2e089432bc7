using System.Runtime.InteropServices;

namespace Emax.Models.JobSearch;

/// <summary>
/// Turns each person's rows, which are in the panel's own time, into a career in quarters since graduation. A panel
/// may have millions of rows, so this is done in place: a career is the positions of the rows that stand for quarters.
/// </summary>
internal sealed class CareerBuilder
{
    /// <summary>The usual gap between interviews is found from about this many people.</summary>
    private const int PeopleForUsualGap = 5000;

    /// <summary>An <see cref="Observation"/> holds its quarter as a short.</summary>
    private const int QuarterLimit = short.MaxValue;

    private readonly Panel<Observation> panel;
    private readonly CareerMapping mapping;
    private readonly int observedQuarters;
    private readonly int longestLag;

    /// <summary>13 for weeks, 3 for months, and otherwise 1.</summary>
    private readonly int periodsPerQuarter;

    /// <summary>4 for years, and otherwise 1.</summary>
    private readonly int quartersPerPeriod;

    private readonly Dictionary<string, long[]> peopleWithoutStart;
    private readonly long[] peopleWithoutQuarters;
    private readonly long[] earlyRows;
    private readonly long[] lateRows;
    private readonly long[] rowsWithinQuarters;

    public CareerBuilder(Panel<Observation> panel, CareerMapping mapping, JobSearchSettings settings, DropLog drops)
    {
        this.panel = panel;
        this.mapping = mapping;
        observedQuarters = settings.ObservedQuarters;
        longestLag = settings.LongestLag;
        periodsPerQuarter = mapping.Period switch
        {
            TimeUnit.Week => CareerMapping.WeeksPerQuarter,
            TimeUnit.Month => CareerMapping.MonthsPerQuarter,
            _ => 1,
        };
        quartersPerPeriod = mapping.Period == TimeUnit.Year ? QuarterWeights.PerYear : 1;

        peopleWithoutStart = CareerStart.Causes.ToDictionary(
            cause => cause,
            cause => drops.Counter("people", $"start of the career is not seen: {cause}")
        );
        peopleWithoutQuarters = drops.Counter("people", "not seen within the model's years");
        earlyRows = drops.Counter("rows", "before the start of the career");
        lateRows = drops.Counter("rows", "after the model's years");
        rowsWithinQuarters = drops.Counter("rows", "not the first week or month of a quarter");
        Reasons = new(panel, mapping.ReasonRow, drops);
    }

    /// <summary>By gap in quarters, the pairs of successive observations that start within the model's years.</summary>
    public long[] PairsByGap { get; } = new long[QuarterLimit];

    /// <summary>Empty unless the panel is weekly.</summary>
    public AggregationBias Bias { get; } = new();

    public ReasonRows Reasons { get; }

    /// <summary>The careers of each group. It rewrites the panel, and so can be called only once.</summary>
    /// <param name="commonStart">The time at which all careers start, if there is one.</param>
    public GroupCareers[] Build(int? commonStart)
    {
        GroupCareers[] groups = [.. mapping.Panel.Groups.Select(name => new GroupCareers(name, panel))];
        int usualGap = UsualGap();
        foreach (var (person, group) in panel.People)
        {
            var found = commonStart is null ? mapping.Start.Of(panel, person, usualGap) : new Start(commonStart);
            if (found.Time is not { } start)
            {
                peopleWithoutStart[found.WhyUnseen!][0]++;
                continue;
            }
            if (!panel.AdmitsAt(person, start))
                continue;
            var rows = panel.RowsOf(person);
            NumberJobs(rows.Span);
            Reasons.Place(rows.Span);
            if (mapping.Period == TimeUnit.Week)
                Bias.Add(panel, rows.Span, group, start);
            int quarters = KeepQuarters(rows.Span, start);
            if (quarters == 0)
                peopleWithoutQuarters[0]++;
            else
                groups[group].Add(rows[..quarters]);
        }
        return groups;
    }

    /// <summary>
    /// A quarter takes over any wealth, or reason for leaving its job, that is seen only later in it.
    /// </summary>
    private static Observation Absorb(in Observation quarter, in Observation later)
    {
        bool learnsReason = quarter.Reason == Reason.Unknown && later.Employer == quarter.Employer;
        return quarter with
        {
            Wealth = double.IsNaN(quarter.Wealth) ? later.Wealth : quarter.Wealth,
            Reason = learnsReason ? later.Reason : quarter.Reason,
        };
    }

    /// <summary>The commonest time between two interviews; of equally common ones, the shortest.</summary>
    private int UsualGap()
    {
        var counts = new Dictionary<long, int>();
        int stride = 1 + panel.People.Count / PeopleForUsualGap;
        for (int i = 0; i < panel.People.Count; i += stride)
        {
            var rows = panel.RowsOf(panel.People[i].Person).Span;
            for (int k = 1; k < rows.Length; k++)
            {
                long gap = (long)panel[rows[k]].Time - panel[rows[k - 1]].Time;
                CollectionsMarshal.GetValueRefOrAddDefault(counts, gap, out _)++;
            }
        }
        if (counts.Count == 0)
            return 1;
        long commonest = counts.Keys.MaxBy(gap => (counts[gap], -gap));
        return (int)Math.Min(int.MaxValue, commonest);
    }

    /// <summary>
    /// Replaces a person's employers by the numbers of their jobs, from 1. Going back to an old employer is a new job
    /// (Rendon 2006, section 2).
    /// </summary>
    private void NumberJobs(ReadOnlySpan<int> rows)
    {
        int employerBefore = Observation.NoEmployer;
        int job = 0;
        foreach (int index in rows)
        {
            ref var entry = ref panel[index];
            bool employerIsUnknown = entry.Payload is { Employed: true, Employer: Observation.NoEmployer };
            if (!entry.Kept || employerIsUnknown)
                continue;
            int employer = entry.Payload.Employer;
            if (employer != employerBefore)
                job++;
            if (employer != Observation.NoEmployer)
                entry.Payload = entry.Payload with { Employer = job };
            employerBefore = employer;
        }
    }

    /// <summary>
    /// Gives the rows that stand for quarters their quarter of the career, moves them to the front, and returns their
    /// number. Of weeks or months, the first of each calendar quarter stands for it.
    /// </summary>
    private int KeepQuarters(Span<int> rows, int start)
    {
        // A career that starts within a calendar quarter is followed from the next.
        long origin = CalendarStep(start + periodsPerQuarter - 1L);
        int kept = 0;
        int lastQuarter = 0;
        foreach (int index in rows)
        {
            ref var entry = ref panel[index];
            if (!entry.Kept)
                continue;
            long quarter = (CalendarStep(entry.Time) - origin) * quartersPerPeriod + entry.Payload.Quarter;
            if (quarter < 1)
            {
                earlyRows[0]++;
            }
            else if (IsTooLate(quarter, lastQuarter))
            {
                lateRows[0]++;
            }
            else if (!OpensQuarter(entry.Time))
            {
                rowsWithinQuarters[0]++;
                if (quarter == lastQuarter)
                {
                    ref var opening = ref panel[rows[kept - 1]];
                    opening.Payload = Absorb(opening.Payload, entry.Payload);
                }
            }
            else
            {
                if (kept > 0 && lastQuarter <= observedQuarters)
                    PairsByGap[quarter - lastQuarter]++;
                entry.Payload = entry.Payload with { Quarter = (short)quarter };
                rows[kept++] = index;
                lastQuarter = (int)quarter;
            }
        }
        return kept;
    }

    /// <summary>The calendar quarter of a week or month, both counted from 1; a quarter or a year is itself.</summary>
    private long CalendarStep(long time) =>
        periodsPerQuarter == 1 ? time : (long)Math.Floor((time - 1.0) / periodsPerQuarter);

    private bool OpensQuarter(int time) => periodsPerQuarter == 1 || (time - 1L) % periodsPerQuarter == 0;

    /// <summary>
    /// An observation past the model's years is kept if it may end a move, or a pair of wages, that began within them.
    /// </summary>
    private bool IsTooLate(long quarter, int lastQuarter)
    {
        bool endsObservedMove = lastQuarter >= 1 && lastQuarter <= observedQuarters;
        bool mayEndPair = lastQuarter >= 1 && quarter <= observedQuarters + longestLag;
        return quarter >= QuarterLimit || (quarter > observedQuarters && !endsObservedMove && !mayEndPair);
    }
}
