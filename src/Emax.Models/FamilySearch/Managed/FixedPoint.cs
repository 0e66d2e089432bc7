using Emax.Native;

namespace Emax.Models.FamilySearch;

/// <summary>The twin of fixed_point.c. Most months nothing happens to a couple, so that part of the Bellman equation is solved implicitly.</summary>
internal sealed class FixedPoint(FamilyProblem problem, double[] values, double[] savings)
{
    private readonly double[] flow = new double[problem.TableLength],
        best = new double[problem.TableLength];
    private readonly double[] afterHerEvent = new double[problem.TableLength],
        expected = new double[problem.TableLength];

    public static double Leisure(FamilyProblem problem, int his, int hers) =>
        (his == 0 ? problem.Husband.Leisure : 0)
        + (hers == 0 ? problem.Wife.Leisure : 0)
        + (his + hers == 0 ? problem.JointLeisure : 0);

    public emax_family_iteration Run(emax_family_iteration iteration)
    {
        for (iteration.rounds = 1; ; iteration.rounds++)
        {
            Expect();
            Save();
            iteration.residual = Update(accelerated: iteration.passes > 0);
            if (iteration.residual < iteration.tolerance)
            {
                Expect();
                Save();
                return iteration;
            }
            if (iteration.rounds == iteration.most_rounds || !double.IsFinite(iteration.residual))
                return iteration;
            for (int pass = 1; pass < iteration.passes; pass++)
            {
                Expect();
                Update(accelerated: true);
            }
        }
    }

    /// <summary>The expectation over both spouses' events. Value rises with either wage, so only better offers count.</summary>
    public double[] Expect()
    {
        foreach (var (his, hers, column) in Columns())
        {
            var (heAlone, sheAlone) = (problem.Column(his, 0), problem.Column(0, hers));
            for (int i = 0; i < problem.Points; i++)
                best[column + i] = Math.Max(
                    Math.Max(values[column + i], values[heAlone + i]),
                    Math.Max(values[sheAlone + i], values[i])
                );
        }
        for (int his = 0; his < problem.Jobs; his++)
            Average(problem.Wife.Events, best, afterHerEvent, problem.Column(his, 0), problem.Column(0, 1));
        for (int hers = 0; hers < problem.Jobs; hers++)
            Average(problem.Husband.Events, afterHerEvent, expected, problem.Column(0, hers), problem.Column(1, 0));
        return expected;
    }

    private IEnumerable<(int His, int Hers, int Column)> Columns() =>
        from his in Enumerable.Range(0, problem.Jobs)
        from hers in Enumerable.Range(0, problem.Jobs)
        select (his, hers, problem.Column(his, hers));

    /// <summary>Over one spouse's event, along the columns that start at <paramref name="first"/> and lie <paramref name="apart"/>.</summary>
    private void Average(emax_family_events[] events, double[] from, double[] to, int first, int apart)
    {
        var above = new double[problem.Points];
        for (int job = problem.Jobs - 1; job >= 0; job--)
        {
            var (chance, column) = (events[job], first + job * apart);
            for (int i = 0; i < above.Length; i++)
            {
                to[column + i] =
                    chance.lose * from[first + i] + chance.keep * from[column + i] + chance.search * above[i];
                above[i] += chance.offered * from[column + i];
            }
        }
    }

    private void Save()
    {
        foreach (var (his, hers, column) in Columns())
            SavingsStep.Choose(
                problem,
                problem.Income(his, hers),
                expected.AsSpan(column, problem.Points),
                savings.AsSpan(column, problem.Points),
                flow.AsSpan(column, problem.Points)
            );
    }

    /// <summary>Returns the largest residual before the update.</summary>
    private double Update(bool accelerated)
    {
        int count = problem.Points;
        double largest = 0;
        var (residual, change) = (new double[count], new double[count]);
        foreach (var (his, hers, column) in Columns())
        {
            (int Lower, int Upper, double Weight) Next(int i) =>
                (
                    (int)savings[column + i],
                    Math.Min((int)savings[column + i] + 1, count - 1),
                    savings[column + i] - (int)savings[column + i]
                );
            double leisure = Leisure(problem, his, hers),
                keep = problem.Discount * problem.Husband.Events[his].keep * problem.Wife.Events[hers].keep;
            for (int i = 0; i < count; i++)
            {
                var (lower, upper, weight) = Next(i);
                residual[i] =
                    flow[column + i]
                    + leisure
                    + problem.Discount * double.Lerp(expected[column + lower], expected[column + upper], weight)
                    - values[column + i];
                (largest, change[i]) = (Math.Max(largest, Math.Abs(residual[i])), accelerated ? 0 : residual[i]);
            }
            // Once up and once down in wealth, with a point's own term moved to the left side.
            for (int step = 0; accelerated && step < 2 * count - 1; step++)
            {
                int i = step < count ? step : 2 * count - 2 - step;
                var (lower, upper, weight) = Next(i);
                double toLower = values[column + lower] >= best[column + lower] ? keep * (1 - weight) : 0,
                    toUpper = values[column + upper] >= best[column + upper] ? keep * weight : 0;
                change[i] = 0;
                change[i] =
                    (residual[i] + toLower * change[lower] + toUpper * change[upper])
                    / (1 - (lower == i ? toLower : 0) - (upper == i ? toUpper : 0));
            }
            for (int i = 0; i < count; i++)
                values[column + i] += change[i];
        }
        return largest;
    }
}
