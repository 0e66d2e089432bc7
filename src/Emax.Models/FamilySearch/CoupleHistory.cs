namespace Emax.Models.FamilySearch;

/// <summary>A spouse in one month. A wage of 0 is nonemployment, a job of 0 is unknown, and <paramref name="LaidOff"/> is of last month's job.</summary>
internal readonly record struct SpouseMonth(double Wage, int Job, bool? LaidOff);

/// <summary>A couple seen at the start of a month. Unknown wealth is NaN.</summary>
internal readonly record struct CoupleMonth(
    int Month,
    SpouseMonth Husband,
    SpouseMonth Wife,
    double Wealth,
    double Weight
)
{
    public int Status => CoupleMoments.StatusOf(Husband.Wage > 0, Wife.Wage > 0);
}

/// <summary>Couples month by month, real or simulated, as moments.</summary>
internal static class CoupleHistory
{
    public static int MonthsSpanned(CoupleMonth[] history) => history[^1].Month - history[0].Month + 1;

    /// <summary>1 or 0, and NaN if that is not known.</summary>
    public static double ChangedJob(SpouseMonth before, SpouseMonth after) =>
        after.Wage == 0 ? 0
        : before.Job == 0 || after.Job == 0 ? double.NaN
        : before.Job == after.Job ? 0
        : 1;

    /// <summary>Reports a history, under the timings that <paramref name="moments"/> has, if any.</summary>
    public static void Observe(this CoupleMoments moments, ClusteredRatios.Sums sums, ReadOnlySpan<CoupleMonth> history)
    {
        for (int i = 0; i < history.Length; i++)
        {
            var now = history[i];
            sums.Factors = moments.FactorsIn(i);
            moments.Month(sums, now.Husband.Wage, now.Wife.Wage, now.Wealth, now.Wealth * now.Wealth, now.Weight);
            if (i + 1 == history.Length || history[i + 1].Month != now.Month + 1)
                continue;
            var next = history[i + 1];
            sums.Factors = moments.FactorsIn(i + 1);
            ReadOnlySpan<double> changed = [ChangedJob(now.Husband, next.Husband), ChangedJob(now.Wife, next.Wife)];
            moments.Move(sums, now.Status, next.Status, changed, now.Weight);
            for (int spouse = 0; spouse < 2; spouse++)
            {
                if (
                    CoupleMoments.Works(now.Status & ~next.Status, spouse) == 1
                    && (spouse == 0 ? next.Husband : next.Wife).LaidOff is { } laidOff
                )
                    moments.Separation(sums, spouse, laidOff ? 0 : 1, now.Weight);
            }
        }
    }

    /// <summary>Data moments by group, which also make a model start from these couples' first months.</summary>
    public static Targets ToTargets(
        IReadOnlyList<(string Group, IReadOnlyList<CoupleMonth[]> Couples)> groups,
        FamilySettings settings,
        RunOptions run,
        MomentSet? like = null
    )
    {
        PanelGroup Of(string group, IReadOnlyList<CoupleMonth[]> couples)
        {
            var moments = new CoupleMoments(group, settings, spreads: false);
            return new(moments.Ratios, couples.Count, (couple, sums) => moments.Observe(sums, couples[couple]))
            {
                Like = like,
                TimingAmong = members => new CoupleTiming(Array.ConvertAll(members, couple => couples[couple])).Of,
            };
        }

        ObservedStart StartAmong(int[][] members) =>
            StartFrom(
                groups
                    .Zip(members, (group, own) =>
                        (group.Group, Starts: Array.ConvertAll(own, i => StartOf(group.Couples[i])))
                    )
                    .Where(group => group.Starts.Length > 0)
                    .ToDictionary()
            );

        return PanelGroup.Collect([.. groups.Select(group => Of(group.Group, group.Couples))], run, StartAmong);
    }

    /// <summary>Starting couples by group, as data hands them to a model.</summary>
    public static ObservedStart StartFrom(Dictionary<string, StartingCouple[]> starts)
    {
        var rows =
            from own in starts
            from couple in own.Value
            select new Cell[] { own.Key, couple.Wealth, couple.HisWage, couple.HerWage, couple.Months, couple.Weight };
        string[] columns = ["group", "wealth", "wage_husband", "wage_wife", "months", "weight"];
        var table = new Table("couples", "", columns, rows);
        return new("settings.couples", table, model => ((FamilySearchModel)model).StartingFrom(starts));
    }

    private static StartingCouple StartOf(CoupleMonth[] history)
    {
        var first = history[0];
        double wealth = double.IsNaN(first.Wealth) ? 0 : first.Wealth;
        return new(wealth, first.Husband.Wage, first.Wife.Wage, MonthsSpanned(history), first.Weight);
    }
}
