using Emax.Native;
using Sums = Emax.ClusteredRatios.Sums;

namespace Emax.Models.FamilySearch;

/// <summary>
/// Follows single couples of one type, with wealth between the grid's points. A couple's draws are the same under every
/// type.
/// </summary>
internal sealed class CoupleSimulator(CoupleRules rules, WageGrid wages)
{
    /// <summary>Sums are taken by fixed chunks, so that they do not depend on the number of threads.</summary>
    private const int HistoriesPerChunk = 2048;

    // The keys of a spouse's two draws in a month.
    private const int EventDraw = 0;
    private const int OfferDraw = 1;

    private readonly Lottery hisOffers = OffersTo(rules.Problem.Husband);
    private readonly Lottery herOffers = OffersTo(rules.Problem.Wife);

    /// <summary>The first month is the starting state. Then a couple saves, draws events and chooses jobs.</summary>
    public CoupleMonth[] Follow(StartingCouple start, KeyedRandom couple)
    {
        var husband = Holding(FamilySettings.JobOf(wages, start.HisWage), laidOff: null);
        var wife = Holding(FamilySettings.JobOf(wages, start.HerWage), laidOff: null);
        double position = rules.PositionOf(start.Wealth);
        var history = new CoupleMonth[start.Months];
        history[0] = new(Month: 1, husband, wife, rules.WealthAt(position), start.Weight);

        for (int month = 1; month < start.Months; month++)
        {
            position = rules.PositionOf(rules.NextWealth(position, husband.Job, wife.Job));

            var draws = couple.For(month);
            int hisInHand = JobInHand(rules.Problem.Husband, hisOffers, husband.Job, draws.For((int)Spouse.Husband));
            int hersInHand = JobInHand(rules.Problem.Wife, herOffers, wife.Job, draws.For((int)Spouse.Wife));

            var (his, hers) = rules.Choose(position, hisInHand, hersInHand);
            husband = Holding(his, laidOff: husband.Job > 0 && hisInHand == 0);
            wife = Holding(hers, laidOff: wife.Job > 0 && hersInHand == 0);
            history[month] = new(month + 1, husband, wife, rules.WealthAt(position), start.Weight);
        }
        return history;
    }

    /// <summary>Every starting couple, followed <paramref name="copies"/> times.</summary>
    public Sums Tally(
        IReadOnlyList<StartingCouple> couples,
        int copies,
        KeyedRandom random,
        CoupleMoments moments,
        RunOptions run
    )
    {
        int couplesPerChunk = Math.Max(1, HistoriesPerChunk / copies);
        int chunks = (couples.Count + couplesPerChunk - 1) / couplesPerChunk;

        Sums TallyChunk(int chunk)
        {
            var sums = new Sums(moments.Ratios);
            int first = chunk * couplesPerChunk;
            int end = Math.Min(couples.Count, first + couplesPerChunk);
            for (int couple = first; couple < end; couple++)
            {
                for (int copy = 0; copy < copies; copy++)
                {
                    run.Cancellation.ThrowIfCancellationRequested();
                    moments.AddHistory(sums, Follow(couples[couple], random.For(couple).For(copy)));
                }
            }
            return sums;
        }

        var total = new Sums(moments.Ratios);
        foreach (var part in run.Map(chunks, TallyChunk, "Simulating couples"))
            total.Add(part, 1.0 / copies);
        return total;
    }

    private static Lottery OffersTo(FamilyProblem.Spouse spouse) => new(spouse.Events.Select(chance => chance.offered));

    /// <summary>The best job that a spouse could hold after the month's event: an offer, a layoff or nothing.</summary>
    private static int JobInHand(FamilyProblem.Spouse spouse, Lottery offers, int job, KeyedRandom draws)
    {
        double draw = draws.Uniform(EventDraw);
        if (draw < spouse.Events[job].search)
            return Math.Max(job, offers.Pick(draws.Uniform(OfferDraw)));
        bool isLaidOff = draw >= 1 - spouse.Events[job].lose;
        return isLaidOff ? 0 : job;
    }

    private SpouseMonth Holding(int job, bool? laidOff) => new(job == 0 ? 0 : wages.Midpoints[job - 1], job, laidOff);
}
