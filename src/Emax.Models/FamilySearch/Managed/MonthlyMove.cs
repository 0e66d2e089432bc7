using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The twin of move.c: a month of the whole distribution of couples. They save, draw events, and quit.
/// </summary>
internal static class MonthlyMove
{
    public static void Apply(CoupleRules rules, FamilyProblem problem, double[] mass)
    {
        double[] inHand = Save(rules, problem, mass);
        for (int his = 0; his < problem.Jobs; his++)
            DrawEvent(problem, JobAxis.OfWife(problem, his), inHand);
        for (int hers = 0; hers < problem.Jobs; hers++)
            DrawEvent(problem, JobAxis.OfHusband(problem, hers), inHand);
        ChooseJobs(rules, problem, inHand, mass);
    }

    /// <summary>Savings between two wealth points are a lottery over them, which keeps mean wealth.</summary>
    private static double[] Save(CoupleRules rules, FamilyProblem problem, double[] mass)
    {
        var saved = new double[mass.Length];
        for (int state = 0; state < mass.Length; state++)
        {
            if (mass[state] == 0)
                continue;
            int column = state - state % problem.Stride;
            int lower = (int)rules.Savings[state];
            double toUpper = mass[state] * (rules.Savings[state] - lower);
            saved[column + lower] += mass[state] - toUpper;
            if (toUpper != 0)
                saved[column + lower + 1] += toUpper;
        }
        return saved;
    }

    /// <summary>Only better offers move anyone, so those who draw one are a running total from the bottom.</summary>
    private static void DrawEvent(FamilyProblem problem, JobAxis axis, double[] mass)
    {
        var searchingBelow = new double[problem.Points];
        int nonemployed = axis.Column(0);
        for (int job = 0; job < problem.Jobs; job++)
        {
            var chance = axis.Events[job];
            int column = axis.Column(job);
            for (int point = 0; point < searchingBelow.Length; point++)
            {
                double here = mass[column + point];
                mass[column + point] = chance.keep * here + chance.offered * searchingBelow[point];
                mass[nonemployed + point] += chance.lose * here;
                searchingBelow[point] += chance.search * here;
            }
        }
    }

    private static void ChooseJobs(CoupleRules rules, FamilyProblem problem, double[] inHand, double[] kept)
    {
        Array.Clear(kept);
        for (int state = 0; state < kept.Length; state++)
        {
            if (inHand[state] == 0)
                continue;
            var (jobPair, point) = Math.DivRem(state, problem.Stride);
            var (hisInHand, hersInHand) = Math.DivRem(jobPair, problem.Jobs);
            var (his, hers) = rules.Choose(point, hisInHand, hersInHand);
            kept[problem.Column(his, hers) + point] += inHand[state];
        }
    }
}
