using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>Follows single couples of one type, with wealth between the grid's points. A couple's draws are the same under every type.</summary>
internal sealed class CoupleSimulator(CoupleRules rules, WageGrid wages)
{
    private const int PerChunk = 2048;

    private readonly double[] hisOffers = Cumulative(rules.Problem.Husband),
        herOffers = Cumulative(rules.Problem.Wife);

    public CoupleRules Rules => rules;

    /// <summary>The position of the first running total above a uniform draw.</summary>
    public static int Pick(double[] cumulative, double draw) =>
        Array.BinarySearch(cumulative, draw * cumulative[^1]) is var at && at < 0
            ? Math.Min(~at, cumulative.Length - 1)
            : at;

    public static double[] Cumulative(IEnumerable<double> weights)
    {
        double total = 0;
        return [.. weights.Select(weight => total += weight)];
    }

    public CoupleMonth[] Follow(StartingCouple start, KeyedRandom couple)
    {
        var history = new CoupleMonth[start.Months];
        var (his, hers, position) = (
            FamilySettings.JobOf(wages, start.HisWage),
            FamilySettings.JobOf(wages, start.HerWage),
            rules.PositionOf(start.Wealth)
        );
        (bool? Him, bool? Her) laidOff = default;
        for (int month = 1; ; month++)
        {
            SpouseMonth Seen(int job, bool? lost) => new(job == 0 ? 0 : wages.Midpoints[job - 1], job, lost);
            history[month - 1] = new(
                month,
                Seen(his, laidOff.Him),
                Seen(hers, laidOff.Her),
                rules.WealthAt(position),
                start.Weight
            );
            if (month == start.Months)
                return history;
            position = rules.PositionOf(rules.NextWealth(position, his, hers));
            var draws = couple.For(month);
            var inHand = (
                His: InHand(rules.Problem.Husband, hisOffers, his, draws.For(0)),
                Hers: InHand(rules.Problem.Wife, herOffers, hers, draws.For(1))
            );
            laidOff = (his > 0 && inHand.His == 0, hers > 0 && inHand.Hers == 0);
            (his, hers) = rules.Choose(position, inHand.His, inHand.Hers);
        }
    }

    /// <summary>Every starting couple, followed <paramref name="copies"/> times.</summary>
    public ClusteredRatios.Sums Tally(
        IReadOnlyList<StartingCouple> couples,
        int copies,
        KeyedRandom random,
        CoupleMoments moments,
        RunOptions run
    )
    {
        var total = new ClusteredRatios.Sums(moments.Ratios);
        int perChunk = Math.Max(1, PerChunk / copies);
        var parts = run.Map((couples.Count + perChunk - 1) / perChunk, chunk =>
        {
            var sums = new ClusteredRatios.Sums(moments.Ratios);
            for (int couple = chunk * perChunk; couple < Math.Min(couples.Count, (chunk + 1) * perChunk); couple++)
            {
                for (int copy = 0; copy < copies; copy++)
                    moments.Observe(sums, Follow(couples[couple], random.For(couple).For(copy)));
            }
            return sums;
        });
        foreach (var part in parts)
            total.Add(part, 1.0 / copies);
        return total;
    }

    private static double[] Cumulative(FamilyProblem.Spouse spouse) =>
        Cumulative(spouse.Events.Select(chance => chance.offered));

    private static int InHand(FamilyProblem.Spouse spouse, double[] offers, int job, KeyedRandom draws)
    {
        double draw = draws.Uniform(0);
        return draw < spouse.Events[job].search ? Math.Max(job, Pick(offers, draws.Uniform(1)))
            : draw >= 1 - spouse.Events[job].lose ? 0
            : job;
    }
}
