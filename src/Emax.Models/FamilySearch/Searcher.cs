using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>One spouse's labor market and tastes. Rates are monthly.</summary>
/// <param name="OfferRateNonemployed">λ</param>
/// <param name="OfferRateEmployed">π</param>
/// <param name="LayoffRate">θ</param>
/// <param name="LogWageMean">μ</param>
/// <param name="LogWageSd">σ</param>
/// <param name="Transfers">b</param>
/// <param name="Leisure">ϑ</param>
internal readonly record struct Searcher(
    double OfferRateNonemployed,
    double OfferRateEmployed,
    double LayoffRate,
    double LogWageMean,
    double LogWageSd,
    double Transfers,
    double Leisure
)
{
    /// <summary>The spouse as the kernel takes one. Job 0 is nonemployment, and the others are wage cells.</summary>
    /// <param name="wages">The wage cells.</param>
    /// <param name="taxRate">On earnings. The kernel sees incomes after tax.</param>
    /// <param name="leisurePerUtil">The leisure value that makes one of the solver's utils.</param>
    public FamilyProblem.Spouse On(WageGrid wages, double taxRate, double leisurePerUtil) =>
        new(
            [Transfers, .. wages.Midpoints.Select(wage => (1 - taxRate) * wage)],
            EventsByJob(wages),
            Leisure / leisurePerUtil
        );

    /// <summary>An offer that is no better than the job in hand counts as keeping that job.</summary>
    private emax_family_events[] EventsByJob(WageGrid wages)
    {
        double[] offers = wages.OfferProbabilities(LogWageMean, LogWageSd);
        var events = new emax_family_events[wages.Count + 1];
        events[0] = new() { keep = 1 - OfferRateNonemployed, search = OfferRateNonemployed };

        double shareOfBetterOffers = 0;
        for (int job = wages.Count; job > 0; job--)
        {
            events[job] = new()
            {
                offered = offers[job - 1],
                lose = LayoffRate,
                keep = Math.Max(0, 1 - LayoffRate - OfferRateEmployed * shareOfBetterOffers),
                search = OfferRateEmployed,
            };
            shareOfBetterOffers += offers[job - 1];
        }
        return events;
    }
}
