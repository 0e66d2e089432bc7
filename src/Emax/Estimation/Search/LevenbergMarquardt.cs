using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Levenberg-Marquardt in a box. Math.NET's version cannot step back from a point without a solution, nor leave a bound.
/// The damping is the same in every coordinate, so a direction that the moments do not see stays where it started.
/// </summary>
internal static class LevenbergMarquardt
{
    private const double LongestStep = 1, ShortestStep = 1e-9;
    private const int StallsToStop = 3;

    public static SearchEnd Minimise(LocalSearch search, Trial start)
    {
        var (best, stalls, reach) = (start, 0, LongestStep);
        double? damping = null;
        for (int iteration = 0; iteration < search.Options.MaxIterations; iteration++)
        {
            var (svd, residuals) = (DenseAlgebra.Best.Decompose(WithoutBlocked(search, best)), Vector<double>.Build.Dense(best.Residuals));
            var along = svd.Left.TransposeThisAndMultiply(residuals);
            double attainable = along.Take(svd.Rank(1e-12)).Sum(part => part * part), largest = svd.Values[0] * svd.Values[0];
            if (attainable <= 1e-10 * search.Options.Tolerance * best.Criterion + 1e-24)
                return new(best, iteration, Converged: true);

            Vector<double> Step() => -(svd.Right * along.MapIndexed((k, part) => part * svd.Values[k] / (svd.Values[k] * svd.Values[k] + damping!.Value)));
            damping = Math.Max(damping ?? 1e-6 * largest, 1e-18 * largest);
            while (Step().InfinityNorm() > reach)
                damping *= 2;
            Trial trial;
            for (; (trial = search.Inside(Step() + Vector<double>.Build.Dense(best.Point))).Criterion >= best.Criterion; damping *= 4)
            {
                if (Step().InfinityNorm() < (search.Objective.IsSmooth ? ShortestStep : 1e-4))
                    return new(best, iteration, Converged: true);
            }

            var moved = svd.Right.TransposeThisAndMultiply(Vector<double>.Build.Dense(trial.Point) - Vector<double>.Build.Dense(best.Point));
            double promised = along.Select((part, k) => part * part - Math.Pow(part + svd.Values[k] * moved[k], 2)).Sum(), gain = (best.Criterion - trial.Criterion) / promised;
            damping *= gain > 0.75 ? 0.2 : gain > 0.25 ? 0.7 : 2;
            // Where the linear model holds exactly, a start may be any number of scales from the optimum.
            bool linear = Math.Abs(gain - 1) < 0.01;
            reach = linear ? 4 * reach : LongestStep;
            stalls = search.IsNegligible(best.Criterion, trial.Criterion) && !(linear && promised < 0.5 * attainable) ? stalls + 1 : 0;
            best = trial;
            search.Report(iteration + 1, best);
            if (stalls == StallsToStop)
                return new(best, iteration + 1, Converged: true);
        }
        return new(best, search.Options.MaxIterations, Converged: false);
    }

    /// <summary>The Jacobian, with zeros for the coordinates that the gradient pushes against a bound.</summary>
    private static Matrix<double> WithoutBlocked(LocalSearch search, Trial at)
    {
        var jacobian = search.Objective.Jacobian(at);
        var gradient = jacobian.TransposeThisAndMultiply(Vector<double>.Build.Dense(at.Residuals));
        foreach (var (k, coordinate) in search.Objective.Space.Coordinates.Index())
        {
            if (gradient[k] > 0 ? at.Point[k] <= coordinate.Lower : at.Point[k] >= coordinate.Upper)
                jacobian.ClearColumn(k);
        }
        return jacobian;
    }
}
