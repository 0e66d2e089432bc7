using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>Tables of values from which value iteration starts.</summary>
internal static class StartingValues
{
    /// <summary>The horizon of the starting value in the authors' programs.</summary>
    private const int MonthsOfLivingOffWealth = 81;

    private delegate double StateValue(int his, int hers, double wealth);

    /// <summary>The value of keeping the same jobs and wealth for ever.</summary>
    public static double[] StandingStill(Household household, FamilyProblem problem)
    {
        double Value(int his, int hers, double wealth)
        {
            double interest = wealth * (1 - 1 / problem.GrossInterest);
            double monthly = household.Utility.Of(problem.Income(his, hers) + interest) + problem.Leisure(his, hers);
            return monthly / (1 - problem.Discount);
        }

        return Tabulate(problem, Value);
    }

    /// <summary>
    /// The authors' starting value, up to a constant: spending all wealth and credit over 81 months. By the Euler
    /// equation, the present value of each month's consumption is a fixed ratio of the month's before, and so the value
    /// of the plan is a multiple of the utility of spending everything at once.
    /// </summary>
    public static double[] LivingOffWealth(Household household, FamilyProblem problem)
    {
        double consumptionGrowth = Math.Pow(problem.Discount * problem.GrossInterest, 1 / problem.RiskAversion);
        double ratio = consumptionGrowth / problem.GrossInterest;
        double annuity = Enumerable.Range(0, MonthsOfLivingOffWealth).Sum(month => Math.Pow(ratio, month));
        double multiple = Math.Pow(annuity, problem.RiskAversion);

        double Value(int his, int hers, double wealth)
        {
            double resources = wealth + problem.Income(his, hers) - problem.Wealth[0] / problem.GrossInterest;
            return multiple * household.Utility.Of(resources);
        }

        return Tabulate(problem, Value);
    }

    /// <summary>A solution on fewer wage cells, interpolated bilinearly in log wages: in his, then in hers.</summary>
    public static double[] Refined(CoupleRules coarse, FamilyProblem problem)
    {
        var brackets = BracketsByJob(coarse.Problem.Jobs - 1, problem.Jobs - 1);
        var table = new double[problem.TableLength];
        var atHisJob = new double[coarse.Problem.Jobs * coarse.Problem.Stride];
        for (int his = 0; his < problem.Jobs; his++)
        {
            Blend(coarse.Values, brackets[his], atHisJob);
            for (int hers = 0; hers < problem.Jobs; hers++)
                Blend(atHisJob, brackets[hers], table.AsSpan(problem.Column(his, hers), problem.Stride));
        }
        return table;
    }

    private static double[] Tabulate(FamilyProblem problem, StateValue value)
    {
        var table = new double[problem.TableLength];
        for (int his = 0; his < problem.Jobs; his++)
        {
            for (int hers = 0; hers < problem.Jobs; hers++)
            {
                int column = problem.Column(his, hers);
                for (int point = 0; point < problem.Points; point++)
                    table[column + point] = value(his, hers, problem.Wealth[point]);
            }
        }
        return table;
    }

    /// <summary>Nonemployment maps to itself, and wages beyond the outer coarse midpoints are extrapolated.</summary>
    private static Bracket[] BracketsByJob(int coarseCells, int fineCells)
    {
        var brackets = new Bracket[fineCells + 1];
        brackets[0] = new(LowerJob: 0, UpperWeight: 0);
        for (int cell = 0; cell < fineCells; cell++)
        {
            double coarseJob = (cell + 0.5) * coarseCells / fineCells + 0.5;
            int lowerJob = Math.Clamp((int)coarseJob, 1, coarseCells - 1);
            brackets[cell + 1] = new(lowerJob, coarseJob - lowerJob);
        }
        return brackets;
    }

    /// <summary><paramref name="byJob"/> has a block as long as <paramref name="blend"/> for each coarse job.</summary>
    private static void Blend(ReadOnlySpan<double> byJob, Bracket bracket, Span<double> blend)
    {
        var lower = byJob.Slice(bracket.LowerJob * blend.Length, blend.Length);
        var upper = byJob.Slice((bracket.LowerJob + 1) * blend.Length, blend.Length);
        for (int i = 0; i < blend.Length; i++)
            blend[i] = lower[i] + bracket.UpperWeight * (upper[i] - lower[i]);
    }

    /// <summary>Where a fine job lies between two neighboring coarse ones.</summary>
    private readonly record struct Bracket(int LowerJob, double UpperWeight);
}
