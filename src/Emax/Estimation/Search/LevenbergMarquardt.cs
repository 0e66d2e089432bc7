using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Levenberg-Marquardt in a box. Math.NET's version cannot step back from a point without a solution, nor leave a bound.</summary>
internal sealed class LevenbergMarquardt(LocalSearch search, Trial start)
{
    private const double LongestStep = 1, FirstDamping = 1e-4;
    private const int SlowStepsToStall = 2, MostTries = 14, Rungs = 4, MostReuses = 8;

    /// <summary>A search that stalls on a small kink often goes on with derivatives over wider steps.</summary>
    private readonly double[] derivativeSteps = !search.Objective.IsSmooth ? [0.08, 0.2] : search.Objective.Grain is > 0 and var grain ? [grain] : [1e-4, 3e-3, 3e-2];

    /// <summary>The longest that each column of the Jacobian has been (Moré 1978).</summary>
    private readonly double[] columnLengths = new double[start.Point.Length];

    private Trial best = start;
    private double damping = FirstDamping, reach = LongestStep;

    private enum Result
    {
        Progress,
        Slow,
        Stuck,
        Minimum,
    }

    public static SearchEnd Minimise(LocalSearch search, Trial start) => new LevenbergMarquardt(search, start).Run();

    private SearchEnd Run()
    {
        int width = 0, slow = 0;
        for (int iteration = 1; iteration <= search.Options.MaxIterations; iteration++)
        {
            var jacobian = search.Objective.Jacobian(best, derivativeSteps[width]);
            var result = search.Objective.IsSmooth ? Iterate(jacobian) : IterateRough(jacobian);
            search.Report(iteration, best);
            slow = result == Result.Progress ? 0 : slow + 1;
            if (result == Result.Progress)
                width = 0;
            else if (result == Result.Stuck || slow >= SlowStepsToStall)
                (width, damping) = (width + 1, FirstDamping);
            if (result == Result.Minimum || width == derivativeSteps.Length)
                return new(best, iteration, Converged: true);
        }
        return new(best, search.Options.MaxIterations, Converged: false);
    }

    private Result Iterate(Matrix<double> jacobian)
    {
        var residuals = Vector<double>.Build.Dense(best.Residuals);
        var gradient = jacobian.TransposeThisAndMultiply(residuals);
        foreach (var (k, coordinate) in search.Objective.Space.Coordinates.Index())
        {
            columnLengths[k] = Math.Max(columnLengths[k], jacobian.Column(k).L2Norm());
            if (gradient[k] > 0 ? best.Point[k] <= coordinate.Lower + 1e-12 : best.Point[k] >= coordinate.Upper - 1e-12)
                jacobian.ClearColumn(k);
        }
        // Without a floor, a parameter that the moments hardly see would be sent far off for nothing.
        double floor = Math.Max(1e-150, 0.1 * columnLengths.Order().ElementAt(columnLengths.Length / 2));
        double[] scale = Array.ConvertAll(columnLengths, length => 1 / Math.Max(length, floor));
        var whole = DenseAlgebra.Best.Decompose(jacobian.MapIndexed((_, k, entry) => entry * scale[k]));
        double attainable = whole.Left.TransposeThisAndMultiply(residuals).Take(whole.Rank(1e-10)).Sum(part => part * part);
        // A column of zeros may only mean that the step was lost in rounding.
        if (attainable <= 1e-10 * search.Options.Tolerance * best.Criterion + 1e-24)
            return columnLengths.Contains(0) ? Result.Stuck : Result.Minimum;

        for (int tries = 0; ; damping *= 4)
        {
            var step = Step(jacobian, residuals, scale, whole);
            if (step.InfinityNorm() > reach)
                continue;
            if (!(step.InfinityNorm() > (search.Objective.Grain == 0 ? 1e-14 : 1e-4)) || ++tries > MostTries)
                return Result.Stuck;
            var trial = search.Inside(step + Vector<double>.Build.Dense(best.Point));
            if (!(trial.Criterion < best.Criterion))
                continue;

            double promised = best.Criterion - Math.Pow((residuals + jacobian * step).L2Norm(), 2), gain = (best.Criterion - trial.Criterion) / promised;
            // Where the linear model holds, a start may be any number of scales from the optimum.
            bool negligible = search.IsNegligible(best.Criterion, trial.Criterion), heldBack = step.InfinityNorm() > reach / 4;
            bool linear = Math.Abs(gain - 1) < 0.01 || (negligible && heldBack && gain > 0.75), slow = negligible && !(linear && heldBack);
            (best, reach, damping) = (trial, linear ? 4 * reach : LongestStep, Math.Max(1e-16, damping * (linear ? 0.02 : gain > 0.75 ? 0.15 : gain > 0.25 ? 0.5 : 2)));
            return slow ? Result.Slow : Result.Progress;
        }
    }

    /// <summary>
    /// Where moments are step functions, derivatives are noisy and dear. So steps are damped in the parameters' own scales, which does
    /// not magnify a column that is only noise; several lengths are tried at once; and one Jacobian serves for as long as it helps.
    /// </summary>
    private Result IterateRough(Matrix<double> jacobian)
    {
        double before = best.Criterion, longest = 2 * LongestStep;
        double[] unscaled = [.. best.Point.Select(_ => 1.0)];
        for (int reuse = 0, misses = 0; reuse < MostReuses && misses < 2 && jacobian.FrobeniusNorm() > 0; reuse++)
        {
            var (svd, residuals, from) = (DenseAlgebra.Best.Decompose(jacobian), Vector<double>.Build.Dense(best.Residuals), Vector<double>.Build.Dense(best.Point));
            damping = 1e-6 * svd.Values[0] * svd.Values[0];
            double[][] points = [.. Enumerable.Range(0, Rungs).Select(rung =>
            {
                var step = Step(jacobian, residuals, unscaled, svd);
                for (double length = Math.Min(longest, step.L2Norm()) / (rung == 0 ? 1 : 2); step.L2Norm() > length; step = Step(jacobian, residuals, unscaled, svd))
                    damping *= 1.3;
                longest = step.L2Norm();
                return search.Objective.Space.Clamp(from + step);
            })];
            var trial = search.Objective.AtEach(points).MinBy(candidate => candidate.Criterion)!;
            if (!(trial.Criterion < best.Criterion))
            {
                (misses, longest) = (misses + 1, longest / 2);
                continue;
            }
            // Broyden's update makes the Jacobian agree with the step just taken.
            var taken = Vector<double>.Build.Dense(trial.Point) - from;
            if (!trial.Predicted!.Concat(best.Predicted!).Any(double.IsNaN))
                jacobian += (Vector<double>.Build.Dense(trial.Residuals) - residuals - jacobian * taken).OuterProduct(taken) / (taken * taken);
            (best, longest) = (trial, Math.Min(2 * LongestStep, 2 * taken.L2Norm()));
        }
        return best.Criterion == before ? Result.Stuck : search.IsNegligible(before, best.Criterion) ? Result.Slow : Result.Progress;
    }

    /// <summary>The damped step. Coordinates that it would take out of the box stop at their bound, and the others make up for it.</summary>
    private Vector<double> Step(Matrix<double> jacobian, Vector<double> residuals, double[] scale, Svd svd)
    {
        var stopped = Vector<double>.Build.Dense(scale.Length);
        for (double[] moving = [.. scale]; ; svd = DenseAlgebra.Best.Decompose(jacobian.MapIndexed((_, k, entry) => entry * moving[k])))
        {
            var along = svd.Left.TransposeThisAndMultiply(residuals + jacobian * stopped);
            var step = stopped - (svd.Right * along.MapIndexed((r, part) => part * svd.Values[r] / (svd.Values[r] * svd.Values[r] + damping))).MapIndexed((k, part) => part * moving[k]);
            double[] wanted = [.. best.Point.Zip(step, (from, by) => from + by)], allowed = search.Objective.Space.Clamp(wanted);
            int[] outside = [.. Enumerable.Range(0, scale.Length).Where(k => moving[k] != 0 && allowed[k] != wanted[k])];
            if (outside.Length == 0)
                return step;
            foreach (int k in outside)
                (stopped[k], moving[k]) = (allowed[k] - best.Point[k], 0);
        }
    }
}
