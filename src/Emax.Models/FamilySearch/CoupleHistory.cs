namespace Emax.Models.FamilySearch;

/// <summary>A spouse in one month. A wage of 0 is nonemployment, a job of 0 is unknown, and <paramref name="LaidOff"/> is of last month's job.</summary>
internal readonly record struct SpouseMonth(double Wage, int Job, bool? LaidOff);

/// <summary>A couple seen at the start of a month. Unknown wealth is NaN.</summary>
internal readonly record struct CoupleMonth(int Month, SpouseMonth Husband, SpouseMonth Wife, double Wealth, double Weight)
{
    public int Status => CoupleMoments.StatusOf(Husband.Wage > 0, Wife.Wage > 0);
}

/// <summary>Couples month by month, real or simulated, as moments.</summary>
internal static class CoupleHistory
{
    public static void Observe(this CoupleMoments moments, ClusteredRatios.Sums sums, ReadOnlySpan<CoupleMonth> history)
    {
        for (int i = 0; i < history.Length; i++)
        {
            var now = history[i];
            moments.Month(sums, now.Husband.Wage, now.Wife.Wage, now.Wealth, now.Wealth * now.Wealth, now.Weight);
            if (i + 1 == history.Length || history[i + 1].Month != now.Month + 1)
                continue;
            var next = history[i + 1];
            static double Changed(SpouseMonth before, SpouseMonth after) => after.Wage == 0 ? 0 : before.Job == 0 || after.Job == 0 ? double.NaN : before.Job == after.Job ? 0 : 1;
            moments.Move(sums, now.Status, next.Status, [Changed(now.Husband, next.Husband), Changed(now.Wife, next.Wife)], now.Weight);
            for (int spouse = 0; spouse < 2; spouse++)
            {
                if (CoupleMoments.Works(now.Status & ~next.Status, spouse) == 1 && (spouse == 0 ? next.Husband : next.Wife).LaidOff is { } laidOff)
                    moments.Separation(sums, spouse, laidOff ? 0 : 1, now.Weight);
            }
        }
    }

    /// <summary>Data moments by group, which also make a model start from these couples' first months.</summary>
    public static Targets ToTargets(IReadOnlyList<(string Group, IReadOnlyList<CoupleMonth[]> Couples)> groups, FamilySettings settings, RunOptions run)
    {
        var starts = groups.Where(group => group.Couples.Count > 0).ToDictionary(group => group.Group, group => group.Couples.Select(months =>
            new StartingCouple(double.IsNaN(months[0].Wealth) ? 0 : months[0].Wealth, months[0].Husband.Wage, months[0].Wife.Wage, months[^1].Month - months[0].Month + 1, months[0].Weight)).ToArray());
        var table = new Table("couples", "", ["group", "wealth", "wage_husband", "wage_wife", "months", "weight"],
            starts.SelectMany(group => group.Value.Select(couple => new Cell[] { group.Key, couple.Wealth, couple.HisWage, couple.HerWage, couple.Months, couple.Weight })));
        return PanelGroup.Collect([.. groups.Select(group =>
        {
            var moments = new CoupleMoments(group.Group, settings, spreads: false);
            return new PanelGroup(moments.Ratios, group.Couples.Count, (couple, sums) => moments.Observe(sums, group.Couples[couple]));
        })], run) with
        { Starts = [new("settings.couples", table, model => ((FamilySearchModel)model).StartingFrom(starts))] };
    }
}
