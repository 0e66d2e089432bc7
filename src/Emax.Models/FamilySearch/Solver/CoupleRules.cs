using System.Runtime.CompilerServices;
using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>
/// A solved household. The tables are laid out as emax.h says, and never change. Wealth is given as a position on the
/// grid, in <c>Savings</c> too: 2.25 lies a quarter of the way from point 2 to point 3. Job 0 is nonemployment.
/// </summary>
internal sealed record CoupleRules(
    Household Household,
    WageGrid Wages,
    FamilyProblem Problem,
    double[] Values,
    double[] Savings,
    int Rounds
)
{
    /// <summary>How the couples of a wage cell divide, where wages are continuous; null on the grid.</summary>
    public CellChoices? Choices { get; private init; }

    /// <summary>The same solution, for couples whose wages are spread over their cells.</summary>
    public CoupleRules WithContinuousWages()
    {
        var ironed = this with { Savings = IronedSavings.Of(Problem, Values) };
        return ironed with { Choices = new(ironed) };
    }

    /// <summary>Before tax, and 0 without a job. Both spouses have the same wage cells.</summary>
    public double WageOf(int job) => job == 0 ? 0 : Wages.Midpoints[job - 1];

    /// <summary>The position of some wealth on the grid, clamped to it.</summary>
    public double PositionOf(double wealth)
    {
        double[] grid = Problem.Wealth;
        int found = Array.BinarySearch(grid, wealth);
        if (found >= 0)
            return found;
        int above = ~found;
        if (above == 0)
            return 0;
        int below = above - 1;
        if (above == grid.Length)
            return below;
        return below + (wealth - grid[below]) / (grid[above] - grid[below]);
    }

    public double WealthAt(double position) => Interpolate(Problem.Wealth, 0, position);

    /// <summary>In the solver's units of utility.</summary>
    public double Value(double position, int his, int hers) => Interpolate(Values, Problem.Column(his, hers), position);

    /// <summary>
    /// In the paper's utils, for the converged mode. Those differ by a factor and a monthly constant.
    /// </summary>
    public double PaperValue(double position, int his, int hers)
    {
        var utility = Household.Utility;
        double power = 1 - Household.RiskAversion;
        double constant = utility.Shift == 1 ? Utility.GrowthOver(power, Math.Log(utility.MoneyUnit)) : -1 / power;
        return utility.PaperUtils * Value(position, his, hers) + constant / (1 - Household.DiscountFactor);
    }

    public double NextWealth(double position, int his, int hers)
    {
        int point = (int)position;
        int entry = Problem.Column(his, hers) + point;
        double atPoint = WealthAt(Savings[entry]);
        if (position == point)
            return atPoint;
        return double.Lerp(atPoint, WealthAt(Savings[entry + 1]), position - point);
    }

    public double Consumption(double position, int his, int hers) =>
        WealthAt(position) + Problem.Income(his, hers) - NextWealth(position, his, hers) / Problem.GrossInterest;

    /// <summary>The jobs that a couple keeps of those in hand. Ties go to both working, then him, then her.</summary>
    public (int His, int Hers) Choose(double position, int his, int hers)
    {
        var best = (his, hers);
        double highest = Value(position, his, hers);
        ReadOnlySpan<(int His, int Hers)> afterQuits = [(his, 0), (0, hers), (0, 0)];
        foreach (var jobs in afterQuits)
        {
            double value = Value(position, jobs.His, jobs.Hers);
            if (value > highest)
            {
                best = jobs;
                highest = value;
            }
        }
        return best;
    }

    /// <summary>The lowest wage that a spouse would take beside the other's job; null if none.</summary>
    public double? ReservationWage(Spouse searcher, double position, int spouseJob)
    {
        if (Choices is not null)
            return new JobMargins(this).ReservationWage(searcher, position, spouseJob);
        double withoutJob = ValueIfSpouseMayQuit(searcher, position, 0, spouseJob);
        for (int job = 1; job < Problem.Jobs; job++)
        {
            if (ValueIfSpouseMayQuit(searcher, position, job, spouseJob) >= withoutJob)
                return WageOf(job);
        }
        return null;
    }

    private double ValueIfSpouseMayQuit(Spouse searcher, double position, int ownJob, int spouseJob) =>
        searcher == Spouse.Husband
            ? Math.Max(Value(position, ownJob, spouseJob), Value(position, ownJob, 0))
            : Math.Max(Value(position, spouseJob, ownJob), Value(position, 0, ownJob));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Interpolate(double[] table, int column, double position)
    {
        int point = (int)position;
        double lower = table[column + point];
        if (position == point)
            return lower;
        return lower + (position - point) * (table[column + point + 1] - lower);
    }
}

/// <summary>A type with its decision rules.</summary>
internal sealed record SolvedType(CoupleType Type, CoupleRules Rules);
