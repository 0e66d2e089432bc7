namespace Emax.Models.FamilySearch;

/// <summary>
/// Blanks out simulated histories as a survey with some timings, by series, would. Whether a month is seen is a Markov
/// chain, with the data's shares of months seen and of pairs of months seen in a row. The first month is always seen,
/// and so are employers. A time is a month counted from 0.
/// </summary>
internal sealed class SimulatedSurvey(Dictionary<string, Timing> timings)
{
    // The keys of a month's draws.
    private const int MonthDraw = 0;
    private const int WealthDraw = 1;
    private const int ReasonDraw = 2;

    /// <summary>Every move has the same timing, but the data may have only some of them, or none.</summary>
    private readonly Timing? moves = timings
        .FirstOrDefault(series => series.Key.StartsWith("from_", StringComparison.Ordinal))
        .Value;

    public CoupleMonth[] Observe(CoupleMonth[] history, KeyedRandom couple)
    {
        if (timings.Count == 0)
            return history;
        var seen = new List<CoupleMonth> { history[0] };
        for (int time = 1; time < history.Length; time++)
        {
            var draws = couple.For(time);
            bool wasSeenLastMonth = seen[^1].Month == history[time].Month - 1;
            if (IsInterviewed(time, wasSeenLastMonth, draws.Uniform(MonthDraw)))
                seen.Add(Answers(history[time], time, draws));
        }
        return [.. seen];
    }

    /// <summary>True with the chance share / among.</summary>
    private static bool Happens(double draw, double share, double among) => draw * among < share;

    private bool IsInterviewed(int time, bool wasSeenLastMonth, double draw)
    {
        double seenLastMonth = Share("status", time - 1);
        double seenInBoth = ShareSeenTwiceInARow(time);
        if (wasSeenLastMonth)
            return Happens(draw, seenInBoth, among: seenLastMonth);
        return Happens(draw, Share("status", time) - seenInBoth, among: 1 - seenLastMonth);
    }

    private CoupleMonth Answers(CoupleMonth truth, int time, KeyedRandom draws)
    {
        bool givesWealth = Happens(draws.Uniform(WealthDraw), Share("wealth", time), among: Share("status", time));
        double reasonDraw = draws.Uniform(ReasonDraw);
        return truth with
        {
            Wealth = givesWealth ? truth.Wealth : double.NaN,
            Husband = Answers(truth.Husband, "quit_share_husband", time, reasonDraw),
            Wife = Answers(truth.Wife, "quit_share_wife", time, reasonDraw),
        };
    }

    private SpouseMonth Answers(SpouseMonth truth, string reasonSeries, int time, double draw)
    {
        bool givesReason = Happens(draw, Share(reasonSeries, time), among: ShareSeenTwiceInARow(time));
        return givesReason ? truth : truth with { LaidOff = null };
    }

    private double Share(string series, int time) => timings.GetValueOrDefault(series)?[time] ?? 1;

    /// <summary>Without moves in the data, months are taken to be seen independently.</summary>
    private double ShareSeenTwiceInARow(int time) => moves?[time] ?? Share("status", time - 1) * Share("status", time);
}
