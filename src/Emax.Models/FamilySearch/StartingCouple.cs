namespace Emax.Models.FamilySearch;

/// <summary>A couple in its first month, and the months for which it is followed. A wage of 0 is no job.</summary>
internal readonly record struct StartingCouple(double Wealth, double HisWage, double HerWage, int Months, double Weight)
{
    public const int MostMonths = 1200;
}
