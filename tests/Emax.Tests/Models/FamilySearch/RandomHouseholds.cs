using CsCheck;
using Emax.Models.FamilySearch;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>Households over the ranges that an estimation may try.</summary>
internal static class RandomHouseholds
{
    private static readonly Gen<Searcher> Searchers = Gen.Select(
            Gen.Double[0, 0.42],
            Gen.Double[0, 0.2],
            Gen.Double[0, 0.04],
            Gen.Double[4, 8],
            Gen.Double[0.3, 1.2],
            Gen.Double[20, 290],
            Gen.Double[0, 1]
        )
        .Select(
            (offer, employed, layoff, mean, sd, transfers, leisure) =>
                new Searcher(offer, employed, layoff, mean, sd, transfers, leisure)
        );

    public static readonly Gen<Household> All = Gen.Select(Searchers, Searchers, Gen.Double[0.5, 3], Gen.Double[0, 0.5])
        .Select(HouseholdOf);

    /// <summary>
    /// Leisure is scaled to the utility of money, which risk aversion changes by orders of magnitude.
    /// </summary>
    private static Household HouseholdOf(Searcher husband, Searcher wife, double riskAversion, double borrowingShare)
    {
        double utilityOfMoney = Math.Pow(2000, 1 - riskAversion);
        return Published with
        {
            Husband = husband with { Leisure = 0.3 * husband.Leisure * utilityOfMoney },
            Wife = wife with { Leisure = 0.3 * wife.Leisure * utilityOfMoney },
            RiskAversion = riskAversion,
            BorrowingShare = borrowingShare,
            JointLeisure = 0,
        };
    }
}
