namespace Emax.Models.FamilySearch;

/// <summary>
/// Finds the timing of a panel's moments: by month since a couple's first, the weight observed over the starting weight
/// of the couples that the model still follows. A move counts in the month in which it ends.
/// </summary>
internal sealed class CoupleTiming
{
    /// <summary>Rounding keeps a moments file short, and lets a complete panel have shares of exactly one.</summary>
    private const int Decimals = 6;

    private readonly double[] followed,
        seen,
        withWealth,
        moved;

    /// <summary>By spouse, among those who had a job, and among those who left one for none.</summary>
    private readonly ResponseRate[] jobChanges,
        reasons;

    public CoupleTiming(IReadOnlyList<CoupleMonth[]> couples)
    {
        int months = couples.Max(couple => CoupleHistory.MonthsSpanned(couple));
        (followed, seen) = (new double[months], new double[months]);
        (withWealth, moved) = (new double[months], new double[months]);
        jobChanges = [new(months), new(months)];
        reasons = [new(months), new(months)];
        foreach (var couple in couples)
            Add(couple);
    }

    /// <summary>
    /// What the moments that are observed together are called: their variable, but for each spouse's quits.
    /// </summary>
    public static string SeriesOf(MomentKey key) =>
        key.Variable == "quit_share" ? $"quit_share_{key.Cell}" : key.Variable;

    /// <summary>The timing of each of a group's series that has one in some data.</summary>
    public static Dictionary<string, Timing> In(MomentSet? data, string group)
    {
        var timings = new Dictionary<string, Timing?>();
        foreach (var moment in data?.Where(moment => moment.Key.Group == group && moment.Value is not null) ?? [])
        {
            string variable = SeriesOf(moment.Key);
            if (!timings.TryAdd(variable, moment.Timing) && !Equals(timings[variable], moment.Timing))
                throw new InputException(
                    $"The timing of {moment.Key} differs from that of the variable's other cells."
                );
        }
        return timings.Where(pair => pair.Value is not null).ToDictionary(pair => pair.Key, pair => pair.Value!);
    }

    /// <summary>
    /// What a survey with those timings sees of a whole history. It always sees the first month, and employers.
    /// </summary>
    public static CoupleMonth[] Seen(CoupleMonth[] history, Dictionary<string, Timing> timings, KeyedRandom couple)
    {
        const int MonthDraw = 0,
            WealthDraw = 1,
            ReasonDraw = 2;
        double Share(string variable, int time) => timings.GetValueOrDefault(variable)?[time] ?? 1;
        // Every move has the same timing, but the data may have only some of them, or none.
        var moves = timings.FirstOrDefault(pair => pair.Key.StartsWith("from_", StringComparison.Ordinal)).Value;
        double Linked(int time) => moves?[time] ?? Share("status", time - 1) * Share("status", time);
        var kept = new List<CoupleMonth> { history[0] };
        for (int time = 1; time < history.Length; time++)
        {
            var (now, random) = (history[time], couple.For(time));
            double before = Share("status", time - 1),
                present = Share("status", time),
                linked = Linked(time);
            bool wasSeen = kept[^1].Month == now.Month - 1;
            bool Happens(int purpose, double share, double among) => random.Uniform(purpose) * among < share;
            if (!(wasSeen ? Happens(MonthDraw, linked, before) : Happens(MonthDraw, present - linked, 1 - before)))
                continue;
            SpouseMonth Asked(SpouseMonth spouse, string series) =>
                Happens(ReasonDraw, Share(series, time), linked) ? spouse : spouse with { LaidOff = null };
            kept.Add(
                now with
                {
                    Wealth = Happens(WealthDraw, Share("wealth", time), present) ? now.Wealth : double.NaN,
                    Husband = Asked(now.Husband, "quit_share_husband"),
                    Wife = Asked(now.Wife, "quit_share_wife"),
                }
            );
        }
        return [.. kept];
    }

    /// <summary>Null where the moment is seen in every month of every couple.</summary>
    public Timing? Of(MomentKey key)
    {
        double Share(int time) => time == 0 ? 1 : Math.Round(Observed(key, time) / followed[time], Decimals);
        var timing = new Timing(Enumerable.Range(0, followed.Length).Select(Share));
        return timing.IsEven ? null : timing;
    }

    private double Observed(MomentKey key, int time) =>
        key.Variable.Split('_') switch
        {
            ["wealth"] => withWealth[time],
            ["job", "to", "job", var spouse] => moved[time]
                * jobChanges[Array.IndexOf(CoupleMoments.Spouses, spouse)].At(time),
            ["quit", "share"] => moved[time] * reasons[Array.IndexOf(CoupleMoments.Spouses, key.Cell)].At(time),
            ["from" or "job" or "separation", ..] => moved[time],
            _ => seen[time],
        };

    private void Add(CoupleMonth[] couple)
    {
        for (int time = 0; time < CoupleHistory.MonthsSpanned(couple); time++)
            followed[time] += couple[0].Weight;
        for (int i = 0; i < couple.Length; i++)
        {
            var now = couple[i];
            int time = now.Month - couple[0].Month;
            seen[time] += now.Weight;
            if (!double.IsNaN(now.Wealth))
                withWealth[time] += now.Weight;
            if (i + 1 == couple.Length || couple[i + 1].Month != now.Month + 1)
                continue;
            moved[time + 1] += now.Weight;
            AddMove(0, now.Husband, couple[i + 1].Husband, time + 1, now.Weight);
            AddMove(1, now.Wife, couple[i + 1].Wife, time + 1, now.Weight);
        }
    }

    private void AddMove(int spouse, SpouseMonth before, SpouseMonth after, int time, double weight)
    {
        if (before.Wage == 0)
            return;
        jobChanges[spouse].Add(time, !double.IsNaN(CoupleHistory.ChangedJob(before, after)), weight);
        if (after.Wage == 0)
            reasons[spouse].Add(time, after.LaidOff is not null, weight);
    }
}
