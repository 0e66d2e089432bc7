using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>A solved household. The tables are laid out as emax.h says, and never change.</summary>
internal sealed record CoupleRules(
    Household Household,
    FamilyProblem Problem,
    double[] Values,
    double[] Savings,
    int Rounds
)
{
    /// <summary>The position of some wealth on the grid, clamped to it.</summary>
    public double PositionOf(double wealth)
    {
        double[] grid = Problem.Wealth;
        int found = Array.BinarySearch(grid, wealth),
            above = ~found;
        return found >= 0 ? found
            : above == 0 ? 0
            : above == grid.Length ? grid.Length - 1
            : above - 1 + (wealth - grid[above - 1]) / (grid[above] - grid[above - 1]);
    }

    public double WealthAt(double position) => Between(Problem.Wealth, 0, position);

    public double Value(double position, int his, int hers) => Between(Values, Problem.Column(his, hers), position);

    /// <summary>In the paper's utils, for the converged mode.</summary>
    public double PaperValue(double position, int his, int hers)
    {
        var (utility, power) = (Household.Utility, 1 - Household.RiskAversion);
        double constant = utility.Shift == 1 ? Utility.GrowthOver(power, Math.Log(utility.MoneyUnit)) : -1 / power;
        return utility.PaperUtils * Value(position, his, hers) + constant / (1 - Household.DiscountFactor);
    }

    public double NextWealth(double position, int his, int hers)
    {
        int point = (int)position,
            at = Problem.Column(his, hers) + point;
        return position == point
            ? WealthAt(Savings[at])
            : double.Lerp(WealthAt(Savings[at]), WealthAt(Savings[at + 1]), position - point);
    }

    public double Consumption(double position, int his, int hers) =>
        WealthAt(position) + Problem.Income(his, hers) - NextWealth(position, his, hers) / Problem.GrossInterest;

    /// <summary>The jobs that a couple keeps of those in hand. Ties go to both working, then to him, then to her.</summary>
    public (int His, int Hers) Choose(double position, int his, int hers)
    {
        var (best, highest) = ((his, hers), Value(position, his, hers));
        foreach (var (j, k) in (ReadOnlySpan<(int, int)>)[(his, 0), (0, hers), (0, 0)])
        {
            if (Value(position, j, k) is var value && value > highest)
                (best, highest) = ((j, k), value);
        }
        return best;
    }

    /// <summary>The lowest wage that the husband, or else the wife, would take beside the other's job; null if none.</summary>
    public double? ReservationWage(bool ofHusband, double position, int spouseJob)
    {
        double Best(int own) =>
            ofHusband
                ? Math.Max(Value(position, own, spouseJob), Value(position, own, 0))
                : Math.Max(Value(position, spouseJob, own), Value(position, 0, own));
        double idle = Best(0);
        for (int job = 1; job < Problem.Jobs; job++)
        {
            if (Best(job) >= idle)
                return Problem.Husband.Incomes[job];
        }
        return null;
    }

    private static double Between(double[] table, int start, double position)
    {
        int point = (int)position;
        return position == point
            ? table[start + point]
            : table[start + point] + (position - point) * (table[start + point + 1] - table[start + point]);
    }
}
