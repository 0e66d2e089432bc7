namespace Emax.Models.FamilySearch;

/// <summary>How far value iteration is taken.</summary>
internal enum FamilyMode
{
    /// <summary>To the fixed point.</summary>
    Converged,

    /// <summary>A fixed number of plain steps, as in the authors' programs.</summary>
    Replication,
}

/// <summary>Everything about the family-search model that is not a parameter.</summary>
internal sealed record FamilySettings
{
    public FamilyMode Mode { get; init; }

    public int ReplicationSteps { get; init; } = 15;

    public int WealthPoints { get; init; } = 101;

    public bool UniformWealth { get; init; }

    public double WealthMax { get; init; } = 500_000;

    public double DebtMax { get; init; } = 30_000;

    public int WagePoints { get; init; } = 101;

    public double WageMin { get; init; } = 300;

    public double WageMax { get; init; } = 10_000;

    /// <summary>The largest Bellman residual, in the solver's units of utility. Over 1 - β the default is about a dollar of wealth.</summary>
    public double Tolerance { get; init; } = 1e-7 * Math.Pow(CoupleSolver.MoneyUnit, 0.36);

    public int MaxRounds { get; init; } = 300;

    /// <summary>The inner edges of the wage segments by which moments are broken down.</summary>
    public IReadOnlyList<double> WageSegments { get; init; } = [1000, 1500, 2500, 3500];

    /// <summary>The months for which couples from a starting distribution are followed.</summary>
    public int Months { get; init; } = 32;

    /// <summary>How often each starting couple is simulated under each type to make the moments; null makes them exactly.</summary>
    public int? SimulatedCopies { get; init; }

    public long Seed { get; init; } = 1;

    public WageGrid Wages() => new(WageMin, WageMax, WagePoints);

    /// <summary>The job nearest to a wage; 0 is nonemployment.</summary>
    public static int JobOf(WageGrid wages, double wage) =>
        wage == 0 ? 0 : 1 + (int)Math.Clamp(wages.PositionOf(wage), 0, wages.Count - 1);

    public void Check()
    {
        Checks.Within("solver.steps", ReplicationSteps, 1, 100_000);
        Checks.Within("solver.wealth_points", WealthPoints, 5, 1 << 20);
        Checks.Within("solver.wage_points", WagePoints, 2, 16_000);
        Checks.Within("solver.wealth_max", WealthMax, 1, 1e12);
        Checks.Within("settings.debt_max", DebtMax, 0, 1e12);
        Checks.Within("solver.wage_min", WageMin, 1e-6, 1e12);
        new Domain(WageMin, 1e12, LowerOpen: true).Require("solver.wage_max", WageMax);
        Checks.Within("solver.tolerance", Tolerance, 1e-14, 1);
        Checks.Within("solver.max_rounds", MaxRounds, 1, 1e6);
        Checks.Rising("settings.wage_segments", WageSegments);
        Checks.That(
            WageSegments[0] > WageMin && WageSegments[^1] < WageMax,
            "settings.wage_segments",
            "must lie between solver.wage_min and solver.wage_max."
        );
        Checks.Within("settings.months", Months, 2, StartingCouple.MostMonths);
        Checks.Within("solver.copies", SimulatedCopies ?? 1, 1, 100_000);

        // Two solutions of four types are alive during a derivative, each type with two tables, and a thread works on three more.
        double table = Math.Pow(WagePoints + 1.0, 2) * (WealthPoints + 8);
        MemoryLimit.Require(
            8 * table * (16 + 3 * Environment.ProcessorCount),
            table,
            $"A grid of {WealthPoints} wealth points by {WagePoints} wage cells for each spouse",
            "Lower solver.wealth_points or solver.wage_points.",
            "solver.wage_points"
        );
    }
}
