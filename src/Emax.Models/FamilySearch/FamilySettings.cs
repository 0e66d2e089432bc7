namespace Emax.Models.FamilySearch;

/// <summary>How far value iteration is taken.</summary>
internal enum FamilyMode
{
    /// <summary>To the fixed point.</summary>
    Converged,

    /// <summary>A fixed number of plain steps, as in the authors' programs.</summary>
    Replication,
}

/// <summary>What a wage cell stands for.</summary>
internal enum FamilyMethod
{
    /// <summary>One wage, as in the paper. All the couples of a state choose alike.</summary>
    Grid,

    /// <summary>All the wages in it. Moments are then continuous in the parameters.</summary>
    Continuous,
}

/// <summary>Everything about the family-search model that is not a parameter.</summary>
internal sealed record FamilySettings
{
    private const double MostDollars = 1e12;
    private const double MostLeisureUnit = 1e6;

    /// <summary>Two solutions of four types are alive during a derivative, each type with two tables.</summary>
    private const int TablesOfSolutions = 16;

    private const int TablesPerThread = 3;

    /// <summary>The continuous method has tables of its choices too.</summary>
    private const int ContinuousTablesFactor = 4;

    /// <summary>An allowance for the padding after a column's wealth points.</summary>
    private const int ColumnPadding = 8;

    public FamilyMode Mode { get; init; }

    public FamilyMethod Method { get; init; }

    public bool IsContinuous => Method == FamilyMethod.Continuous;

    public int ReplicationSteps { get; init; } = 15;

    public int WealthPoints { get; init; } = 101;

    public bool UniformWealth { get; init; }

    public double WealthMax { get; init; } = 500_000;

    public double DebtMax { get; init; } = 30_000;

    /// <summary>
    /// Leisure is added to the utility of consumption counted in this many dollars. In the paper's single dollars, what
    /// a leisure value is worth changes by orders of magnitude with risk aversion.
    /// </summary>
    public double LeisureUnit { get; init; } = 1;

    public int WagePoints { get; init; } = 101;

    public double WageMin { get; init; } = 300;

    public double WageMax { get; init; } = 10_000;

    /// <summary>
    /// The largest Bellman residual, in the solver's units of utility. The default is 1e-7 of the paper's utils at its
    /// risk aversion of 1.36, which over 1 - β is about a dollar of wealth.
    /// </summary>
    public double Tolerance { get; init; } = 1e-7 * Math.Pow(CoupleSolver.MoneyUnit, 0.36);

    public int MaxRounds { get; init; } = 300;

    /// <summary>The inner edges of the wage segments by which moments are broken down.</summary>
    public IReadOnlyList<double> WageSegments { get; init; } = [1000, 1500, 2500, 3500];

    /// <summary>The months for which couples from a starting distribution are followed.</summary>
    public int Months { get; init; } = 32;

    /// <summary>How often each starting couple is simulated under each type; null for exact moments.</summary>
    public int? SimulatedCopies { get; init; }

    public long Seed { get; init; } = 1;

    public WageGrid Wages() => new(WageMin, WageMax, WagePoints);

    /// <summary>The job nearest to a wage; 0 is nonemployment.</summary>
    public static int JobOf(WageGrid wages, double wage) =>
        wage == 0 ? 0 : 1 + (int)Math.Clamp(wages.PositionOf(wage), 0, wages.Count - 1);

    public void Check()
    {
        Checks.Within("solver.steps", ReplicationSteps, 1, 100_000);
        Checks.That(
            !IsContinuous || Mode == FamilyMode.Converged,
            "solver.method",
            "is \"continuous\", which needs the converged mode. The replication mode has the paper's \"grid\"."
        );
        CheckGrids();
        Checks.Within("solver.tolerance", Tolerance, 1e-14, 1);
        Checks.Within("settings.leisure_unit", LeisureUnit, 1, MostLeisureUnit);
        Checks.Within("solver.max_rounds", MaxRounds, 1, 1e6);
        CheckMoments();
        RequireMemory(threads: 1);
    }

    public void RequireMemory(int threads)
    {
        double jobPairs = Math.Pow(WagePoints + 1.0, 2);
        double tableLength = jobPairs * (WealthPoints + ColumnPadding);
        int tables = (TablesOfSolutions + TablesPerThread * threads) * (IsContinuous ? ContinuousTablesFactor : 1);
        MemoryLimit.RequireForGrid(
            sizeof(double) * tableLength * tables,
            tableLength,
            $"A grid of {WealthPoints} wealth points by {WagePoints} wage cells for each spouse",
            threads,
            "solver.wage_points"
        );
    }

    private void CheckGrids()
    {
        Checks.Within("solver.wealth_points", WealthPoints, 5, 1 << 20);
        Checks.Within("solver.wage_points", WagePoints, 2, 16_000);
        Checks.Within("solver.wealth_max", WealthMax, 1, MostDollars);
        Checks.Within("settings.debt_max", DebtMax, 0, MostDollars);
        Checks.Within("solver.wage_min", WageMin, 1e-6, MostDollars);
        new Domain(WageMin, MostDollars, LowerOpen: true).Require("solver.wage_max", WageMax);
    }

    private void CheckMoments()
    {
        Checks.Rising("settings.wage_segments", WageSegments);
        Checks.That(
            WageSegments[0] > WageMin && WageSegments[^1] < WageMax,
            "settings.wage_segments",
            "must lie between solver.wage_min and solver.wage_max."
        );
        Checks.Within("settings.months", Months, 2, StartingCouple.MostMonths);
        Checks.Within("solver.copies", SimulatedCopies ?? 1, 1, 100_000);
    }
}
