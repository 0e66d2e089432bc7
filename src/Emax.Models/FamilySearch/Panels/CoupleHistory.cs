using Sums = Emax.ClusteredRatios.Sums;

namespace Emax.Models.FamilySearch;

/// <summary>A group's couples, each as the months in which it is seen.</summary>
internal sealed record GroupHistories(string Group, IReadOnlyList<CoupleMonth[]> Couples);

/// <summary>Couples month by month, real or simulated, as moments.</summary>
internal static class CoupleHistory
{
    private static readonly string[] StartColumns =
    [
        "group",
        "wealth",
        "wage_husband",
        "wage_wife",
        "months",
        "weight",
    ];

    public static int MonthsSpanned(CoupleMonth[] history) => history[^1].Month - history[0].Month + 1;

    /// <summary>Whether the month after the one at <paramref name="index"/> is seen too, so that a move is.</summary>
    public static bool HasNextMonth(CoupleMonth[] history, int index) =>
        index + 1 < history.Length && history[index + 1].Month == history[index].Month + 1;

    /// <summary>
    /// Reports a history, under the timings that <paramref name="moments"/> has, if any. Where employers may be
    /// missing, <paramref name="changes"/> stands in for them.
    /// </summary>
    public static void AddHistory(
        this CoupleMoments moments,
        Sums sums,
        CoupleMonth[] history,
        BySpouse<PartlyKnownShare>? changes = null
    )
    {
        for (int i = 0; i < history.Length; i++)
        {
            var now = history[i];
            sums.Factors = moments.FactorsIn(i);
            moments.AddMonth(sums, now.Husband.Wage, now.Wife.Wage, now.Wealth, now.Wealth * now.Wealth, now.Weight);
            if (!HasNextMonth(history, i))
                continue;

            // A move counts in the month in which it ends.
            sums.Factors = moments.FactorsIn(i + 1);
            AddMove(moments, sums, now, history[i + 1], changes);
        }
    }

    /// <summary>Data moments by group, which also make a model start from these couples' first months.</summary>
    public static Targets ToTargets(
        IReadOnlyList<GroupHistories> groups,
        FamilySettings settings,
        RunOptions run,
        MomentSet? like = null
    )
    {
        PanelGroup[] panelGroups = [.. groups.Select(group => PanelGroupOf(group, settings, like))];
        return PanelGroup.Collect(panelGroups, run, membersByGroup => StartAmong(groups, membersByGroup));
    }

    /// <summary>Starting couples by group, as data hands them to a model.</summary>
    public static ObservedStart StartFrom(Dictionary<string, StartingCouple[]> starts)
    {
        var table = new Table("couples", "", StartColumns, StartRows(starts));
        return new("settings.couples", table, model => ((FamilySearchModel)model).StartingFrom(starts));
    }

    private static void AddMove(
        CoupleMoments moments,
        Sums sums,
        in CoupleMonth now,
        in CoupleMonth next,
        BySpouse<PartlyKnownShare>? changes
    )
    {
        var changedJob = new BySpouse<double>(
            JobChange(now.Husband, next.Husband, changes?.Husband),
            JobChange(now.Wife, next.Wife, changes?.Wife)
        );
        moments.AddMove(sums, now.Status, next.Status, changedJob, now.Weight);
        if (HasSeparated(now.Husband, next.Husband) && next.Husband.LaidOff is { } heWasLaidOff)
            moments.AddSeparation(sums, Spouse.Husband, quits: heWasLaidOff ? 0 : 1, now.Weight);
        if (HasSeparated(now.Wife, next.Wife) && next.Wife.LaidOff is { } sheWasLaidOff)
            moments.AddSeparation(sums, Spouse.Wife, quits: sheWasLaidOff ? 0 : 1, now.Weight);
    }

    private static double JobChange(SpouseMonth before, SpouseMonth after, PartlyKnownShare? changes)
    {
        double changed = after.ChangedJobSince(before);
        return changes is not null && WorksInBoth(before, after) ? changes.ValueOf(changed) : changed;
    }

    /// <summary>How often each spouse changed job, among some couples.</summary>
    private static BySpouse<PartlyKnownShare> JobChangesAmong(IEnumerable<CoupleMonth[]> couples)
    {
        static void Note(PartlyKnownShare changes, SpouseMonth before, SpouseMonth after, double weight)
        {
            if (WorksInBoth(before, after))
                changes.Add(after.ChangedJobSince(before), weight);
        }

        var changes = Spouses.Each(_ => new PartlyKnownShare());
        foreach (var history in couples)
        {
            for (int i = 0; i < history.Length; i++)
            {
                if (!HasNextMonth(history, i))
                    continue;
                Note(changes.Husband, history[i].Husband, history[i + 1].Husband, history[i].Weight);
                Note(changes.Wife, history[i].Wife, history[i + 1].Wife, history[i].Weight);
            }
        }
        return changes;
    }

    private static bool WorksInBoth(SpouseMonth before, SpouseMonth after) => before.Wage > 0 && after.Wage > 0;

    private static bool HasSeparated(SpouseMonth before, SpouseMonth after) => before.Wage > 0 && after.Wage == 0;

    private static PanelGroup PanelGroupOf(GroupHistories group, FamilySettings settings, MomentSet? like)
    {
        var couples = group.Couples;
        var moments = new CoupleMoments(group.Group, settings, withStandardDeviations: false);
        CoupleTiming TimingAmong(int[] members) => new(Array.ConvertAll(members, couple => couples[couple]));
        Action<int, Sums> ObserveAmong(int[] members)
        {
            var changes = JobChangesAmong(members.Select(couple => couples[couple]));
            return (couple, sums) => moments.AddHistory(sums, couples[couple], changes);
        }

        return new(moments.Ratios, couples.Count, ObserveAmong)
        {
            Like = like,
            TimingAmong = members => TimingAmong(members).Of,
        };
    }

    /// <summary>The first months of some of each group's couples: all of them, or those of a resample.</summary>
    private static ObservedStart StartAmong(IReadOnlyList<GroupHistories> groups, int[][] membersByGroup)
    {
        var starts = new Dictionary<string, StartingCouple[]>();
        foreach (var (group, members) in groups.Zip(membersByGroup))
        {
            if (members.Length > 0)
                starts.Add(group.Group, Array.ConvertAll(members, couple => StartOf(group.Couples[couple])));
        }
        return StartFrom(starts);
    }

    private static StartingCouple StartOf(CoupleMonth[] history)
    {
        var first = history[0];
        double wealth = double.IsNaN(first.Wealth) ? 0 : first.Wealth;
        return new(wealth, first.Husband.Wage, first.Wife.Wage, MonthsSpanned(history), first.Weight);
    }

    private static IEnumerable<Cell[]> StartRows(Dictionary<string, StartingCouple[]> starts)
    {
        foreach (var (group, couples) in starts)
        {
            foreach (var couple in couples)
                yield return [group, couple.Wealth, couple.HisWage, couple.HerWage, couple.Months, couple.Weight];
        }
    }
}
