namespace Emax.Models.FamilySearch;

/// <summary>What taxes are levied on and transfers are paid for, as expected present values for a couple.</summary>
/// <param name="Earnings">Of both spouses, before tax.</param>
/// <param name="HisMonthsOut">The husband's months without a job.</param>
/// <param name="HerMonthsOut">The wife's.</param>
internal readonly record struct BudgetBase(double Earnings, double HisMonthsOut, double HerMonthsOut)
{
    /// <summary>Taxes less transfers, at a household's tax rate and transfers.</summary>
    public double SurplusUnder(Household household) =>
        household.TaxRate * Earnings
        - household.Husband.Transfers * HisMonthsOut
        - household.Wife.Transfers * HerMonthsOut;
}
