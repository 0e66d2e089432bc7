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
    public FamilyProblem.Spouse On(WageGrid wages, double paperUtils)
    {
        double[] offers = wages.OfferProbabilities(LogWageMean, LogWageSd);
        var events = new emax_family_events[wages.Count + 1];
        events[0] = new() { keep = 1 - OfferRateNonemployed, search = OfferRateNonemployed };
        double better = 0;
        for (int job = wages.Count; job > 0; better += offers[--job])
            events[job] = new()
            {
                offered = offers[job - 1],
                lose = LayoffRate,
                keep = Math.Max(0, 1 - LayoffRate - OfferRateEmployed * better),
                search = OfferRateEmployed,
            };
        return new([Transfers, .. wages.Midpoints], events, Leisure / paperUtils);
    }
}

/// <summary>All that a couple's decision rules depend on: equal households share one solution.</summary>
internal readonly record struct Household(
    Searcher Husband,
    Searcher Wife,
    double RiskAversion,
    double BorrowingShare,
    double JointLeisure,
    double InterestRate,
    double DiscountFactor,
    bool HasWealth
)
{
    /// <summary>The wealth above the limit at which the curved grid's steps have doubled.</summary>
    private const double GridBend = 1000;

    public Utility Utility => new(RiskAversion, CoupleSolver.MoneyUnit);

    public double BorrowingLimit(FamilySettings settings) =>
        HasWealth
            ? Math.Max(
                -BorrowingShare * (1 + InterestRate) * (Husband.Transfers + Wife.Transfers) / InterestRate,
                -settings.DebtMax
            )
            : 0;

    public FamilyProblem On(FamilySettings settings)
    {
        var (wages, utils, limit) = (settings.Wages(), Utility.PaperUtils, BorrowingLimit(settings));
        double Point(int i)
        {
            double along = i / (settings.WealthPoints - 1.0),
                range = settings.WealthMax - limit;
            return limit
                + (settings.UniformWealth ? along * range : GridBend * (Math.Pow(1 + range / GridBend, along) - 1));
        }

        return new(
            HasWealth ? [.. Enumerable.Range(0, settings.WealthPoints).Select(Point)] : [0],
            Husband.On(wages, utils),
            Wife.On(wages, utils),
            JointLeisure / utils,
            1 + InterestRate,
            DiscountFactor,
            RiskAversion,
            CoupleSolver.MoneyUnit
        );
    }

    public void Check(FamilySettings settings, string group)
    {
        foreach (var (name, spouse) in new[] { ("husband", Husband), ("wife", Wife) })
        {
            Checks.That(
                spouse.OfferRateEmployed + spouse.LayoffRate <= 1,
                $"{group}.{name}.layoff_rate",
                $"is {Text.Number(spouse.LayoffRate)} and offer_rate_employed is {Text.Number(spouse.OfferRateEmployed)}, but they are exclusive events and must sum to at most 1."
            );
        }
        Checks.That(
            Husband.Transfers + Wife.Transfers > 0,
            $"{group}.husband.transfers",
            "and the wife's are both 0, so a couple without work could consume nothing."
        );
        Checks.That(
            RiskAversion > 0 || (!HasWealth && settings.Mode == FamilyMode.Converged),
            $"{group}.couple.risk_aversion",
            "is 0, which needs has_wealth = 0 and the converged mode."
        );
        double lowestWage = settings.Wages().Midpoints[0],
            leastIncome = Math.Min(Husband.Transfers, lowestWage) + Math.Min(Wife.Transfers, lowestWage);
        Checks.That(
            leastIncome + BorrowingLimit(settings) * InterestRate / (1 + InterestRate) > 0,
            $"{group}.couple.borrowing_share",
            $"is {Text.Number(BorrowingShare)}, so a couple on the lowest wages could not pay the interest on its debt. Lower it, or raise solver.wage_min."
        );
    }
}

/// <summary>A household, named by the husband's and the wife's level, and its share of the group.</summary>
internal sealed record CoupleType(string Label, double Share, Household Household);
