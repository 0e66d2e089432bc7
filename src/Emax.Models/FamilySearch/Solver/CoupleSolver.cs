using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>Solves households in the chosen mode, on the kernel or its twin.</summary>
internal sealed class CoupleSolver(FamilySettings settings, Engine engine)
{
    /// <summary>The solver measures consumption in this many dollars, which keeps utility near one.</summary>
    public const double MoneyUnit = 2000;

    /// <summary>Only the first pass of a round chooses savings anew.</summary>
    private const int MostPassesPerRound = 24;

    private const int CoarseWagePoints = 25;
    private const double CoarseToleranceFactor = 10;

    /// <summary>The change in risk aversion beyond which the last values are no good as a start.</summary>
    private const double WarmStartRiskAversionGap = 0.1;

    private double[] equalValues = [];

    public FamilySettings Settings => settings;

    public Engine Engine => engine;

    /// <summary>
    /// A converged solve starts from <paramref name="near"/> if it has the same grids, and otherwise from a solution on
    /// fewer wages.
    /// </summary>
    public CoupleRules Solve(Household household, int threads, CoupleRules? near = null)
    {
        var problem = household.On(settings);
        if (settings.Mode == FamilyMode.Replication)
        {
            var plainSteps = new emax_family_iteration { most_rounds = settings.ReplicationSteps };
            return Iterate(household, problem, StartingValues.LivingOffWealth(household, problem), plainSteps, threads);
        }

        var accelerated = new emax_family_iteration
        {
            most_rounds = settings.MaxRounds,
            passes = MostPassesPerRound,
            tolerance = settings.Tolerance,
        };
        double[] start = StartOfConvergedSolve(household, problem, threads, near);
        var rules = Iterate(household, problem, start, accelerated, threads);
        return settings.IsContinuous ? rules.WithContinuousWages() : rules;
    }

    /// <summary>Takes over <paramref name="values"/>. Where there is a tolerance, missing it is an error.</summary>
    public CoupleRules Iterate(
        Household household,
        FamilyProblem problem,
        double[] values,
        emax_family_iteration iteration,
        int threads
    )
    {
        var savings = new double[problem.TableLength];
        var result = engine.Kernel is { } kernel
            ? problem.Solve(kernel, threads, values, savings, iteration)
            : new FixedPoint(problem, values, savings).Run(iteration);
        RequireConvergence(problem, result);
        return new(household, settings.Wages(), problem, values, savings, result.rounds);
    }

    /// <summary>
    /// Moves a table of masses on by a month, under the rules but with the events of <paramref name="problem"/>.
    /// <paramref name="settled"/> is the part of the mass that has chosen its jobs, as starting couples have not. It
    /// may be the table itself, and only matters where wages are continuous.
    /// </summary>
    public void Move(CoupleRules rules, FamilyProblem problem, double[] mass, double[] settled)
    {
        if (rules.Choices is not { } choices)
        {
            MoveOnGrid(rules, problem, mass);
            return;
        }

        double[] spared = choices.Incumbents.SparedAmong(settled, problem);
        MoveOnGrid(rules with { Values = EqualValues(problem) }, problem, mass);
        choices.Apply(mass, spared);
    }

    /// <summary>Under these values nobody quits, since ties go to working.</summary>
    private double[] EqualValues(FamilyProblem problem)
    {
        var zeros = equalValues;
        if (zeros.Length != problem.TableLength)
            equalValues = zeros = new double[problem.TableLength];
        return zeros;
    }

    private void MoveOnGrid(CoupleRules rules, FamilyProblem problem, double[] mass)
    {
        if (engine.Kernel is { } kernel)
            problem.Move(kernel, rules.Values, rules.Savings, mass);
        else
            MonthlyMove.Apply(rules, problem, mass);
    }

    private double[] StartOfConvergedSolve(Household household, FamilyProblem problem, int threads, CoupleRules? near)
    {
        if (near is not null && IsWarmStart(near, household, problem))
            return [.. near.Values];
        if (settings.WagePoints < 2 * CoarseWagePoints)
            return StartingValues.StandingStill(household, problem);

        var coarseSettings = settings with
        {
            Method = FamilyMethod.Grid,
            WagePoints = CoarseWagePoints,
            Tolerance = CoarseToleranceFactor * settings.Tolerance,
        };
        var coarse = new CoupleSolver(coarseSettings, engine).Solve(household, threads);
        return StartingValues.Refined(coarse, problem);
    }

    private static bool IsWarmStart(CoupleRules near, Household household, FamilyProblem problem) =>
        near.Problem.Points == problem.Points
        && Math.Abs(near.Household.RiskAversion - household.RiskAversion) < WarmStartRiskAversionGap
        && near.Household.Utility.Shift == household.Utility.Shift;

    private static void RequireConvergence(FamilyProblem problem, emax_family_iteration result)
    {
        if (!double.IsFinite(result.residual))
        {
            throw new SolveException(
                $"The couple's value is not a finite number in round {result.rounds}. "
                    + "Look for an extreme risk aversion or leisure value."
            );
        }
        if (result.tolerance > 0 && result.residual >= result.tolerance)
        {
            throw new SolveException(
                $"Value iteration on {problem.Jobs - 1} wage cells did not converge: "
                    + $"after {Text.Count(result.rounds, "round")} the largest residual is "
                    + $"{Text.Number(result.residual, "G3")}, and the tolerance {Text.Number(result.tolerance, "G3")}. "
                    + "Raise solver.max_rounds."
            );
        }
    }
}
