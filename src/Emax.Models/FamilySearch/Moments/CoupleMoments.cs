using System.Runtime.CompilerServices;
using Sums = Emax.ClusteredRatios.Sums;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The moments of couples, pooled over months. The exact distribution, simulated couples and a user's panel all report
/// to it, so that they cannot differ in what a moment means.
/// </summary>
internal sealed class CoupleMoments
{
    /// <summary>The monthly rates that each spouse has.</summary>
    public static readonly string[] Flows = ["job_finding", "separation", "job_to_job"];

    /// <summary>The cells of a flow: the other spouse's status in the two months, and all of those together.</summary>
    public static readonly string[] SpouseMoves = ["u_u", "u_e", "e_u", "e_e", "any"];

    /// <summary>The first cells of nonemployment and wages. The other spouse's wage segments follow them.</summary>
    public static readonly string[] SpouseStatuses = ["nonemployed", "employed"];

    // Positions in those cells.
    private const int AnySpouseMove = 4;
    private const int SpouseNonemployed = 0;
    private const int SpouseEmployed = 1;
    private const int SpouseInLowestSegment = 2;

    private readonly WageSegments segments;
    private readonly Dictionary<string, Timing> timingsBySeries;
    private readonly double[][] factorsByMonth;

    // The numbers under which variables are reported. A mean has one for each cell, and a distribution one in all.
    private readonly int statusShares;
    private readonly BySpouse<int[]> nonemployment;
    private readonly BySpouse<int[]> wage;
    private readonly int[] wealth;
    private readonly BySpouse<int[]>? wageSquare;
    private readonly int[]? wealthSquare;
    private readonly int higherSegment;
    private readonly int[] transitionsFrom;
    private readonly BySpouse<int[]> jobFinding;
    private readonly BySpouse<int[]> separation;
    private readonly BySpouse<int[]> jobToJob;
    private readonly BySpouse<int> quitShare;

    /// <summary>
    /// Standard deviations are optional, since they are not ratios and so have no errors.
    /// With <paramref name="timings"/>, by series, a model's months are weighted as some data observes them.
    /// </summary>
    public CoupleMoments(
        string group,
        FamilySettings settings,
        bool withStandardDeviations,
        Dictionary<string, Timing>? timings = null
    )
    {
        Ratios = new(group);
        segments = new(settings);

        // Moments are written in the order in which they are declared here.
        string[] spouseConditions = [.. SpouseStatuses, .. segments.Names()];
        statusShares = Ratios.Shares("status", 0, JointStatuses.Names);
        nonemployment = DeclareMeansBySpouse("nonemployment", spouseConditions);
        wage = DeclareMeansBySpouse("wage", spouseConditions);
        wealth = DeclareMeans("wealth", JointStatuses.Names);
        if (withStandardDeviations)
        {
            wageSquare = DeclareMeansBySpouse("wage", SpouseStatuses, MeanSquares.Suffix);
            wealthSquare = DeclareMeans("wealth" + MeanSquares.Suffix, JointStatuses.Names);
        }
        higherSegment = Ratios.Shares("higher_segment", 0, "same", "husband", "wife");
        transitionsFrom =
        [
            .. JointStatuses.Names.Select(from => Ratios.Shares($"from_{from}", 0, JointStatuses.Names)),
        ];
        jobFinding = DeclareMeansBySpouse("job_finding", SpouseMoves);
        separation = DeclareMeansBySpouse("separation", SpouseMoves);
        jobToJob = DeclareMeansBySpouse("job_to_job", SpouseMoves);
        quitShare = Spouses.Each(spouse => Ratios.Mean("quit_share", 0, spouse.Name()));

        timingsBySeries = timings ?? [];
        Timings = [.. Ratios.VariableKeys.Select(TimingOf)];
        factorsByMonth = FactorsByMonth();
    }

    /// <summary>The cells of <c>higher_segment</c>.</summary>
    private enum HigherEarner
    {
        Neither,
        Husband,
        Wife,
    }

    public ClusteredRatios Ratios { get; }

    /// <summary>By variable; null counts every month alike.</summary>
    public IReadOnlyList<Timing?> Timings { get; }

    /// <summary>Each variable's weight in a month, counted from 0; null if there are no timings.</summary>
    public double[]? FactorsIn(int month) =>
        factorsByMonth.Length == 0 ? null : factorsByMonth[Math.Min(month, factorsByMonth.Length - 1)];

    /// <summary>
    /// Reports couples with the same wages, by the mean and the mean square of their wealth, which may be NaN.
    /// </summary>
    public void AddMonth(Sums sums, double hisWage, double herWage, double meanWealth, double meanSquare, double weight)
    {
        var status = JointStatuses.Of(hisWage > 0, herWage > 0);
        sums.Count(statusShares, (int)status, weight);
        if (!double.IsNaN(meanWealth))
            sums.Average(wealth[(int)status], meanWealth, weight);
        if (wealthSquare is not null)
            sums.Average(wealthSquare[(int)status], meanSquare, weight);

        int hisSegment = segments.IndexOf(hisWage);
        int herSegment = segments.IndexOf(herWage);
        if (status == JointStatus.Both)
            sums.Count(higherSegment, (int)HigherOf(hisSegment, herSegment), weight);
        AddJob(sums, Spouse.Husband, hisWage, otherWorks: herWage > 0, herSegment, weight);
        AddJob(sums, Spouse.Wife, herWage, otherWorks: hisWage > 0, hisSegment, weight);
    }

    /// <summary>
    /// Reports moves between two statuses, with the fraction of them in which each spouse changed job. NaN, if that
    /// is unknown, leaves the moment out.
    /// </summary>
    public void AddMove(Sums sums, JointStatus before, JointStatus after, BySpouse<double> changedJob, double weight)
    {
        sums.Count(transitionsFrom[(int)before], (int)after, weight);
        AddFlows(sums, Spouse.Husband, before, after, changedJob.Husband, weight);
        AddFlows(sums, Spouse.Wife, before, after, changedJob.Wife, weight);
    }

    /// <summary>Reports separations, with the fraction of them that were quits.</summary>
    public void AddSeparation(Sums sums, Spouse spouse, double quits, double weight) =>
        sums.Average(quitShare[spouse], quits, weight);

    /// <summary>
    /// A model's moments. <paramref name="countPerWeight"/> gives simulated ones their number of observations.
    /// </summary>
    public MomentSet Of(Sums sums, double? countPerWeight)
    {
        var timed = Ratios
            .ModelMoments(sums, countPerWeight)
            .Select(moment => moment with { Timing = TimingOf(moment.Key) });
        return MeanSquares.ToStandardDeviations(new(timed));
    }

    private static HigherEarner HigherOf(int hisSegment, int herSegment)
    {
        if (hisSegment == herSegment)
            return HigherEarner.Neither;
        return hisSegment > herSegment ? HigherEarner.Husband : HigherEarner.Wife;
    }

    /// <summary>The position of a spouse's move in <see cref="SpouseMoves"/>.</summary>
    private static int MoveOf(Spouse spouse, JointStatus before, JointStatus after)
    {
        int row = before.Employs(spouse) ? 1 : 0;
        int column = after.Employs(spouse) ? 1 : 0;
        return 2 * row + column;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddJob(Sums sums, Spouse spouse, double pay, bool otherWorks, int otherSegment, double weight)
    {
        int otherStatus = otherWorks ? SpouseEmployed : SpouseNonemployed;
        AddJobToCell(sums, spouse, otherStatus, pay, weight);
        if (otherWorks)
            AddJobToCell(sums, spouse, SpouseInLowestSegment + otherSegment, pay, weight);
        if (pay > 0 && wageSquare is { } squares)
            sums.Average(squares[spouse][otherStatus], pay * pay, weight);
    }

    private void AddJobToCell(Sums sums, Spouse spouse, int cell, double pay, double weight)
    {
        sums.Average(nonemployment[spouse][cell], pay > 0 ? 0 : 1, weight);
        if (pay > 0)
            sums.Average(wage[spouse][cell], pay, weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddFlows(
        Sums sums,
        Spouse spouse,
        JointStatus before,
        JointStatus after,
        double changedJob,
        double weight
    )
    {
        bool worked = before.Employs(spouse);
        int[] leavingStatus = worked ? separation[spouse] : jobFinding[spouse];
        int left = after.Employs(spouse) == worked ? 0 : 1;
        int otherMove = MoveOf(spouse.Other(), before, after);
        sums.Average(leavingStatus[otherMove], left, weight);
        sums.Average(leavingStatus[AnySpouseMove], left, weight);
        if (worked)
        {
            sums.Average(jobToJob[spouse][otherMove], changedJob, weight);
            sums.Average(jobToJob[spouse][AnySpouseMove], changedJob, weight);
        }
    }

    private int[] DeclareMeans(string variable, string[] cells) =>
        [.. cells.Select(cell => Ratios.Mean(variable, 0, cell))];

    private BySpouse<int[]> DeclareMeansBySpouse(string variable, string[] cells, string suffix = "") =>
        Spouses.Each(spouse => DeclareMeans($"{variable}_{spouse.Name()}{suffix}", cells));

    /// <summary>A square is observed when its mean is.</summary>
    private Timing? TimingOf(MomentKey key)
    {
        if (timingsBySeries.Count == 0)
            return null;
        string series = CoupleTiming.SeriesOf(key).Replace(MeanSquares.Suffix, "", StringComparison.Ordinal);
        return timingsBySeries.GetValueOrDefault(series);
    }

    /// <summary>The last of these serves for every month after the data's.</summary>
    private double[][] FactorsByMonth()
    {
        if (timingsBySeries.Count == 0)
            return [];
        int monthsObserved = timingsBySeries.Values.Max(timing => timing.Count);
        var factors = new double[monthsObserved + 1][];
        for (int month = 0; month < factors.Length; month++)
            factors[month] = [.. Timings.Select(timing => timing?[month] ?? 1)];
        return factors;
    }
}
