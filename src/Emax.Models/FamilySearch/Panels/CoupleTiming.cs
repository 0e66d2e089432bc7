namespace Emax.Models.FamilySearch;

/// <summary>
/// Finds the timing of a panel's moments: by month since a couple's first, the weight observed over the starting weight
/// of the couples that the model still follows. A move counts in the month in which it ends.
/// </summary>
internal sealed class CoupleTiming
{
    /// <summary>Rounding keeps a moments file short, and lets a complete panel have shares of exactly one.</summary>
    private const int Decimals = 6;

    // Weights of couples, by month since their first.
    private readonly double[] followed;
    private readonly double[] seen;
    private readonly double[] withWealth;
    private readonly double[] moved;

    /// <summary>Among those who left a job for none, how often it is known why.</summary>
    private readonly BySpouse<ResponseRate> reasons;

    public CoupleTiming(IReadOnlyList<CoupleMonth[]> couples)
    {
        int months = couples.Max(CoupleHistory.MonthsSpanned);
        followed = new double[months];
        seen = new double[months];
        withWealth = new double[months];
        moved = new double[months];
        reasons = Spouses.Each(_ => new ResponseRate(months));
        foreach (var history in couples)
            Add(history);
    }

    /// <summary>
    /// What the moments that are observed together are called: their variable, but for each spouse's quits.
    /// </summary>
    public static string SeriesOf(MomentKey key) =>
        key.Variable == "quit_share" ? $"quit_share_{key.Cell}" : key.Variable;

    /// <summary>The timing of each of a group's series that has one in some data.</summary>
    public static Dictionary<string, Timing> In(MomentSet? data, string group)
    {
        if (data is null)
            return [];
        var timings = new Dictionary<string, Timing>();
        var seriesMet = new HashSet<string>();
        foreach (var moment in data.Where(moment => moment.Key.Group == group && moment.Value is not null))
        {
            string series = SeriesOf(moment.Key);
            bool isFirstCell = seriesMet.Add(series);
            if (isFirstCell && moment.Timing is not null)
                timings.Add(series, moment.Timing);
            if (!Equals(timings.GetValueOrDefault(series), moment.Timing))
                throw new InputException(
                    $"The timing of {moment.Key} differs from that of the variable's other cells."
                );
        }
        return timings;
    }

    /// <summary>Null where the moment is seen in every month of every couple.</summary>
    public Timing? Of(MomentKey key)
    {
        var shares = new double[followed.Length];
        shares[0] = 1;
        for (int time = 1; time < shares.Length; time++)
            shares[time] = Math.Round(WeightObserved(key, time) / followed[time], Decimals);
        var timing = new Timing(shares);
        return timing.IsEven ? null : timing;
    }

    private double WeightObserved(MomentKey key, int time) =>
        key.Variable.Split('_') switch
        {
            ["wealth"] => withWealth[time],
            ["quit", "share"] => moved[time] * reasons[SpouseNamed(key.Cell)].At(time),
            ["from" or "job" or "separation", ..] => moved[time],
            _ => seen[time],
        };

    private static Spouse SpouseNamed(string name) => name == Spouse.Husband.Name() ? Spouse.Husband : Spouse.Wife;

    private void Add(CoupleMonth[] history)
    {
        var first = history[0];
        for (int time = 0; time < CoupleHistory.MonthsSpanned(history); time++)
            followed[time] += first.Weight;
        for (int i = 0; i < history.Length; i++)
        {
            var now = history[i];
            int time = now.Month - first.Month;
            seen[time] += now.Weight;
            if (!double.IsNaN(now.Wealth))
                withWealth[time] += now.Weight;
            if (!CoupleHistory.HasNextMonth(history, i))
                continue;

            var next = history[i + 1];
            moved[time + 1] += now.Weight;
            AddMove(Spouse.Husband, now.Husband, next.Husband, time + 1, now.Weight);
            AddMove(Spouse.Wife, now.Wife, next.Wife, time + 1, now.Weight);
        }
    }

    private void AddMove(Spouse spouse, SpouseMonth before, SpouseMonth after, int time, double weight)
    {
        if (before.Wage > 0 && after.Wage == 0)
            reasons[spouse].Add(time, after.LaidOff is not null, weight);
    }
}
