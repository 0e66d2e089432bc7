using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>The twin of move.c: savings by lottery between wealth points, then each spouse's event, then any quits.</summary>
internal static class MonthlyMove
{
    public static void Apply(CoupleRules rules, FamilyProblem problem, double[] mass)
    {
        var inHand = new double[mass.Length];
        for (int at = 0; at < mass.Length; at++)
        {
            if (mass[at] == 0)
                continue;
            int point = (int)rules.Savings[at],
                to = at - at % problem.Stride + point;
            double upper = mass[at] * (rules.Savings[at] - point);
            inHand[to] += mass[at] - upper;
            if (upper != 0)
                inHand[to + 1] += upper;
        }
        for (int his = 0; his < problem.Jobs; his++)
            DrawEvent(problem, problem.Wife.Events, inHand, problem.Column(his, 0), problem.Column(0, 1));
        for (int hers = 0; hers < problem.Jobs; hers++)
            DrawEvent(problem, problem.Husband.Events, inHand, problem.Column(0, hers), problem.Column(1, 0));

        Array.Clear(mass);
        for (int at = 0; at < mass.Length; at++)
        {
            if (inHand[at] == 0)
                continue;
            var (column, point) = Math.DivRem(at, problem.Stride);
            var (his, hers) = rules.Choose(point, column / problem.Jobs, column % problem.Jobs);
            mass[problem.Column(his, hers) + point] += inHand[at];
        }
    }

    private static void DrawEvent(
        FamilyProblem problem,
        emax_family_events[] events,
        double[] mass,
        int first,
        int apart
    )
    {
        var searching = new double[problem.Points];
        foreach (var (job, chance) in events.Index())
        {
            for (int i = 0, at = first + job * apart; i < searching.Length; i++, at++)
            {
                double here = mass[at];
                mass[at] = chance.keep * here + chance.offered * searching[i];
                mass[first + i] += chance.lose * here;
                searching[i] += chance.search * here;
            }
        }
    }
}
