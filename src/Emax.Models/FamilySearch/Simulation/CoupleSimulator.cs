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

    // The keys of a spouse's draws in a month.
    private const int EventDraw = 0;
    private const int OfferDraw = 1;
    private const int OffsetDraw = 2;

    private readonly Lottery hisOffers = OffersTo(rules.Problem.Husband);
    private readonly Lottery herOffers = OffersTo(rules.Problem.Wife);

    /// <summary>Null on the grid, where every wage is the middle of its cell.</summary>
    private readonly JobMargins? margins = rules.Choices is null ? null : new(rules);

    /// <summary>The first month is the starting state. Then a couple saves, draws events and chooses jobs.</summary>
    public CoupleMonth[] Follow(StartingCouple start, KeyedRandom couple)
    {
        var jobs = new BySpouse<WageInCell>(FirstJob(start.HisWage), FirstJob(start.HerWage));
        double position = rules.PositionOf(start.Wealth);
        var history = new CoupleMonth[start.Months];
        history[0] = new(
            Month: 1,
            FirstMonth(jobs.Husband),
            FirstMonth(jobs.Wife),
            rules.WealthAt(position),
            start.Weight
        );

        for (int month = 1; month < start.Months; month++)
        {
            position = rules.PositionOf(rules.NextWealth(position, jobs.Husband.Job, jobs.Wife.Job));

            var draws = couple.For(month);
            var hisInHand = JobInHand(rules.Problem.Husband, hisOffers, jobs.Husband, draws.For((int)Spouse.Husband));
            var hersInHand = JobInHand(rules.Problem.Wife, herOffers, jobs.Wife, draws.For((int)Spouse.Wife));

            var kept = Choose(position, hisInHand, hersInHand);
            var husband = NextMonth(history[month - 1].Husband, jobs.Husband, hisInHand, kept.Husband, month);
            var wife = NextMonth(history[month - 1].Wife, jobs.Wife, hersInHand, kept.Wife, month);
            history[month] = new(month + 1, husband, wife, rules.WealthAt(position), start.Weight);
            jobs = kept;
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

    private WageInCell FirstJob(double wage) =>
        margins is null ? new(FamilySettings.JobOf(wages, wage)) : WageInCell.Of(wages, wage);

    /// <summary>The best job that a spouse could hold after the month's event: an offer, a layoff or nothing.</summary>
    private WageInCell JobInHand(FamilyProblem.Spouse spouse, Lottery offers, WageInCell held, KeyedRandom draws)
    {
        double draw = draws.Uniform(EventDraw);
        if (draw < spouse.Events[held.Job].search)
        {
            double offset = margins is null ? 0 : draws.Uniform(OffsetDraw) - 0.5;
            var offer = new WageInCell(offers.Pick(draws.Uniform(OfferDraw)), offset);
            return offer.PaysMoreThan(held) ? offer : held;
        }
        bool isLaidOff = draw >= 1 - spouse.Events[held.Job].lose;
        return isLaidOff ? WageInCell.None : held;
    }

    private BySpouse<WageInCell> Choose(double position, WageInCell his, WageInCell hers)
    {
        if (margins is not null)
            return margins.Choose(position, his, hers);
        var (hisJob, herJob) = rules.Choose(position, his.Job, hers.Job);
        return new(new(hisJob), new(herJob));
    }

    private SpouseMonth FirstMonth(WageInCell job) => new(job.WageOn(wages), Job: 1, LaidOff: null);

    /// <summary>A job is numbered by the month in which it began.</summary>
    private SpouseMonth NextMonth(SpouseMonth last, WageInCell held, WageInCell inHand, WageInCell kept, int month)
    {
        bool laidOff = held.Job > 0 && inHand.Job == 0;
        return kept == held ? last with { LaidOff = laidOff } : new(kept.WageOn(wages), Job: month + 1, laidOff);
    }
}
