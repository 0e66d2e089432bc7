using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>All that a couple's decision rules depend on: equal households share one solution.</summary>
internal readonly record struct Household(
    Searcher Husband,
    Searcher Wife,
    double RiskAversion,
    double BorrowingShare,
    double JointLeisure,
    double TaxRate,
    double InterestRate,
    double DiscountFactor,
    bool HasWealth
)
{
    /// <summary>The wealth above the limit at which the curved grid's steps have doubled.</summary>
    private const double GridBend = 1000;

    public Utility Utility => new(RiskAversion, CoupleSolver.MoneyUnit);

    public Searcher this[Spouse spouse] => spouse == Spouse.Husband ? Husband : Wife;

    /// <summary>The household on the grids of some settings, as the kernel takes it.</summary>
    public FamilyProblem On(FamilySettings settings)
    {
        var wages = settings.Wages();
        double leisurePerUtil = new Utility(RiskAversion, CoupleSolver.MoneyUnit / settings.LeisureUnit).PaperUtils;
        return new(
            WealthGrid(settings),
            Husband.On(wages, TaxRate, leisurePerUtil),
            Wife.On(wages, TaxRate, leisurePerUtil),
            JointLeisure / leisurePerUtil,
            GrossInterest: 1 + InterestRate,
            DiscountFactor,
            RiskAversion,
            CoupleSolver.MoneyUnit
        );
    }

    public void Check(FamilySettings settings, string group)
    {
        foreach (var spouse in Spouses.Both)
            CheckEventsAreExclusive(this[spouse], $"{group}.{spouse.Name()}");
        Checks.That(
            Husband.Transfers + Wife.Transfers > 0,
            $"{group}.husband.transfers",
            "and the wife's are both 0, so a couple without work could consume nothing."
        );
        bool mayBeRiskNeutral = !HasWealth && settings.Mode == FamilyMode.Converged;
        Checks.That(
            RiskAversion > 0 || mayBeRiskNeutral,
            $"{group}.couple.risk_aversion",
            "is 0, which needs has_wealth = 0 and the converged mode."
        );
        CheckInterestIsPayable(settings, group);
    }

    private static void CheckEventsAreExclusive(Searcher searcher, string block) =>
        Checks.That(
            searcher.OfferRateEmployed + searcher.LayoffRate <= 1,
            $"{block}.layoff_rate",
            $"is {Text.Number(searcher.LayoffRate)} and offer_rate_employed is "
                + $"{Text.Number(searcher.OfferRateEmployed)}, but they are exclusive events and must sum to at most 1."
        );

    private void CheckInterestIsPayable(FamilySettings settings, string group)
    {
        double lowestWage = (1 - TaxRate) * settings.Wages().Midpoints[0];
        double leastIncome = Math.Min(Husband.Transfers, lowestWage) + Math.Min(Wife.Transfers, lowestWage);
        double interestAtLimit = BorrowingLimit(settings) * InterestRate / (1 + InterestRate);
        string afterTax = TaxRate == 0 ? "" : $", taxed at {Text.Number(TaxRate)},";
        Checks.That(
            leastIncome + interestAtLimit > 0,
            $"{group}.couple.borrowing_share",
            $"is {Text.Number(BorrowingShare)}, so a couple on the lowest wages{afterTax} could not pay the "
                + "interest on its debt. Lower it, or raise solver.wage_min."
        );
    }

    /// <summary>The lowest wealth, B: a couple may owe a share of the present value of its transfers.</summary>
    private double BorrowingLimit(FamilySettings settings)
    {
        if (!HasWealth)
            return 0;
        double transfers = Husband.Transfers + Wife.Transfers;
        double limit = -BorrowingShare * (1 + InterestRate) * transfers / InterestRate;
        return Math.Max(limit, -settings.DebtMax);
    }

    /// <summary>The curved grid is densest at the borrowing limit, where consumption bends most.</summary>
    private double[] WealthGrid(FamilySettings settings)
    {
        if (!HasWealth)
            return [0];
        double limit = BorrowingLimit(settings);
        double range = settings.WealthMax - limit;
        var grid = new double[settings.WealthPoints];
        for (int point = 0; point < grid.Length; point++)
        {
            double along = point / (grid.Length - 1.0);
            double aboveLimit = settings.UniformWealth
                ? along * range
                : GridBend * (Math.Pow(1 + range / GridBend, along) - 1);
            grid[point] = limit + aboveLimit;
        }
        return grid;
    }
}

/// <summary>A household, named by the husband's and the wife's level, and its share of the group.</summary>
internal sealed record CoupleType(string Label, double Share, Household Household);
