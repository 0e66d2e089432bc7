using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>Solves households in the chosen mode, on the kernel or its twin.</summary>
internal sealed class CoupleSolver(FamilySettings settings, Engine engine)
{
    public const double MoneyUnit = 2000;

    private const int PassesPerRound = 16,
        CoarseWages = 25,
        MonthsOfStartingValue = 81;

    public FamilySettings Settings => settings;

    public Engine Engine => engine;

    /// <summary>A converged solve starts from <paramref name="near"/> if it has the same grids, and otherwise from a solution on fewer wages.</summary>
    public CoupleRules Solve(Household household, int threads, CoupleRules? near = null)
    {
        var problem = household.On(settings);
        if (settings.Mode == FamilyMode.Replication)
            return Iterate(
                household,
                problem,
                LivingOffWealth(household, problem),
                new() { most_rounds = settings.ReplicationSteps },
                threads
            );

        double[] start =
            near?.Problem.Points == problem.Points
            && Math.Abs(near.Household.RiskAversion - household.RiskAversion) < 0.1
            && near.Household.Utility.Shift == household.Utility.Shift
                ? [.. near.Values]
            : settings.WagePoints >= 2 * CoarseWages
                ? Refine(
                    new CoupleSolver(
                        settings with
                        {
                            WagePoints = CoarseWages,
                            Tolerance = 10 * settings.Tolerance,
                        },
                        engine
                    ).Solve(household, threads),
                    problem
                )
            : StandingStill(household, problem);
        return Iterate(
            household,
            problem,
            start,
            new()
            {
                most_rounds = settings.MaxRounds,
                passes = PassesPerRound,
                tolerance = settings.Tolerance,
            },
            threads
        );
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
        iteration = engine.Kernel is { } kernel
            ? problem.Solve(kernel, threads, values, savings, iteration)
            : new FixedPoint(problem, values, savings).Run(iteration);
        if (!double.IsFinite(iteration.residual))
            throw new SolveException(
                $"The couple's value is not a finite number in round {iteration.rounds}. Look for an extreme risk aversion or leisure value."
            );
        if (iteration.tolerance > 0 && iteration.residual >= iteration.tolerance)
        {
            throw new SolveException(
                $"Value iteration on {problem.Jobs - 1} wage cells did not converge: after {Text.Count(iteration.rounds, "round")} the largest residual is "
                    + $"{Text.Number(iteration.residual, "G3")}, and the tolerance {Text.Number(iteration.tolerance, "G3")}. Raise solver.max_rounds."
            );
        }
        return new(household, problem, values, savings, iteration.rounds);
    }

    /// <summary>Moves a table of masses on by a month, under the rules but with the events of <paramref name="problem"/>.</summary>
    public void Move(CoupleRules rules, FamilyProblem problem, double[] mass)
    {
        if (engine.Kernel is { } kernel)
            problem.Move(kernel, rules.Values, rules.Savings, mass);
        else
            MonthlyMove.Apply(rules, problem, mass);
    }

    /// <summary>The value of keeping the same jobs and wealth for ever.</summary>
    public static double[] StandingStill(Household household, FamilyProblem problem) =>
        Tabulate(problem, (his, hers, wealth) =>
            (
                household.Utility.Of(problem.Income(his, hers) + wealth * (1 - 1 / problem.GrossInterest))
                + FixedPoint.Leisure(problem, his, hers)
            ) / (1 - problem.Discount)
        );

    /// <summary>The authors' starting value, up to a constant: spending all wealth and credit over 81 months.</summary>
    private static double[] LivingOffWealth(Household household, FamilyProblem problem)
    {
        double growth =
            Math.Pow(problem.Discount * problem.GrossInterest, 1 / problem.RiskAversion) / problem.GrossInterest;
        double weight = Math.Pow(
            Enumerable.Range(0, MonthsOfStartingValue).Sum(month => Math.Pow(growth, month)),
            problem.RiskAversion
        );
        return Tabulate(problem, (his, hers, wealth) =>
            weight
            * household.Utility.Of(wealth + problem.Income(his, hers) - problem.Wealth[0] / problem.GrossInterest)
        );
    }

    private static double[] Tabulate(FamilyProblem problem, Func<int, int, double, double> value)
    {
        var table = new double[problem.TableLength];
        for (int column = 0; column < problem.Jobs * problem.Jobs; column++)
        {
            var (his, hers) = Math.DivRem(column, problem.Jobs);
            for (int i = 0; i < problem.Points; i++)
                table[column * problem.Stride + i] = value(his, hers, problem.Wealth[i]);
        }
        return table;
    }

    /// <summary>Bilinear in log wages, and extrapolated at the ends.</summary>
    private static double[] Refine(CoupleRules coarse, FamilyProblem problem)
    {
        (int Job, double Weight)[] below =
        [
            (0, 0),
            .. Enumerable
                .Range(0, problem.Jobs - 1)
                .Select(cell =>
                {
                    double position = (cell + 0.5) * CoarseWages / (problem.Jobs - 1) + 0.5;
                    int job = Math.Clamp((int)position, 1, CoarseWages - 1);
                    return (job, position - job);
                }),
        ];
        static void Blend(ReadOnlySpan<double> from, int job, double weight, Span<double> to)
        {
            var pair = from.Slice(job * to.Length, 2 * to.Length);
            for (int i = 0; i < to.Length; i++)
                to[i] = pair[i] + weight * (pair[to.Length + i] - pair[i]);
        }

        var (table, row) = (new double[problem.TableLength], new double[coarse.Problem.Column(1, 0)]);
        for (int his = 0; his < problem.Jobs; his++)
        {
            Blend(coarse.Values, below[his].Job, below[his].Weight, row);
            for (int hers = 0; hers < problem.Jobs; hers++)
                Blend(
                    row,
                    below[hers].Job,
                    below[hers].Weight,
                    table.AsSpan(problem.Column(his, hers), problem.Stride)
                );
        }
        return table;
    }
}
