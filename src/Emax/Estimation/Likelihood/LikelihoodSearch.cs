using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Where a search for the highest likelihood ended.</summary>
internal sealed record LikelihoodEnd(double[] Point, double LogLikelihood, int Iterations, Ending Ending);

/// <summary>
/// Climbs a log-likelihood within a box. The curvature starts as the outer product of the scores (Berndt, Hall, Hall
/// and Hausman 1974), and BFGS updates correct it, since it is right only at the truth and with many people.
/// </summary>
internal sealed class LikelihoodSearch(LikelihoodSurface surface, EstimationOptions options, string task)
{
    /// <summary>
    /// Twice the rise that a step promises is the squared distance to the top, in standard errors. The search has
    /// converged when that is this fraction of the tolerance.
    /// </summary>
    private const double ShareOfTolerance = 1e-6;

    /// <summary>Within this squared distance, a step that finds no rise is lost in rounding.</summary>
    private const double NearTop = 1e-4;

    private const int MostHalvings = 25;
    private const double RankTolerance = 1e-12;

    /// <summary>How far a step may go, in scales. It doubles while whole steps of that length succeed.</summary>
    private double reach = 1;

    private ParameterSpace Space => surface.Space;

    public LikelihoodEnd From(double[] start)
    {
        var best = (Point: start, Height: surface.At(start, surface.Run));
        if (options.MaxIterations == 0)
            return new(start, best.Height, 0, Ending.Limit);

        var scores = surface.ScoresAt(start);
        var curvature = scores.Information;
        for (int iteration = 1; iteration <= options.MaxIterations; iteration++)
        {
            var step = StepFrom(best.Point, scores.Gradient, curvature);
            double distance = scores.Gradient * step;
            if (distance <= ShareOfTolerance * options.Tolerance)
                return new(best.Point, best.Height, iteration, Ending.Converged);

            if (Climb(best, step, distance) is { } higher)
            {
                var before = scores;
                scores = surface.ScoresAt(higher.Point);
                var moved = Vector<double>.Build.Dense(higher.Point) - Vector<double>.Build.Dense(best.Point);
                curvature = Updated(curvature, moved, before.Gradient - scores.Gradient) ?? scores.Information;
                best = higher;
            }
            else if (curvature == scores.Information || distance <= NearTop)
            {
                return new(best.Point, best.Height, iteration, distance <= NearTop ? Ending.Converged : Ending.Stalled);
            }
            else
            {
                curvature = scores.Information;
            }
            surface.Run.OnProgress?.Invoke(
                new(task, iteration, options.MaxIterations, $"log-likelihood {Text.Number(best.Height, "G8")}")
            );
        }
        return new(best.Point, best.Height, options.MaxIterations, Ending.Limit);
    }

    /// <summary>Null where the surface did not curve down along the move.</summary>
    private static Matrix<double>? Updated(Matrix<double> curvature, Vector<double> moved, Vector<double> fall)
    {
        var expected = curvature * moved;
        if (!(moved * fall > 0 && moved * expected > 0))
            return null;
        return curvature
            + fall.OuterProduct(fall) / (moved * fall)
            - expected.OuterProduct(expected) / (moved * expected);
    }

    /// <summary>
    /// Newton's step in the coordinates that may move, and in the directions that the likelihood sees.
    /// </summary>
    private static Vector<double> NewtonStep(Vector<double> gradient, Matrix<double> curvature, bool[] isHeld)
    {
        double[] scale = [.. curvature.Diagonal().Select((own, k) => isHeld[k] || own <= 0 ? 0 : 1 / Math.Sqrt(own))];
        var svd = DenseAlgebra.Best.Decompose(curvature.MapIndexed((i, j, entry) => entry * scale[i] * scale[j]));
        var along = svd.Left.TransposeThisAndMultiply(gradient.MapIndexed((k, slope) => slope * scale[k]));
        int rank = svd.Rank(RankTolerance);
        return (svd.Right * along.MapIndexed((r, part) => r < rank ? part / svd.Values[r] : 0)).MapIndexed(
            (k, part) => part * scale[k]
        );
    }

    /// <summary>A coordinate at a bound stays there while the way up, or the step, leads out of the box.</summary>
    private Vector<double> StepFrom(double[] point, Vector<double> gradient, Matrix<double> curvature)
    {
        bool LeadsOut(double direction, int k) =>
            direction > 0
                ? point[k] >= Space.Coordinates[k].Upper
                : direction < 0 && point[k] <= Space.Coordinates[k].Lower;

        bool[] isHeld = [.. gradient.Select(LeadsOut)];
        while (true)
        {
            var step = NewtonStep(gradient, curvature, isHeld);
            int leaving = Array.IndexOf([.. step.Select(LeadsOut)], true);
            if (leaving < 0)
                return step;
            isHeld[leaving] = true;
        }
    }

    /// <summary>Halves the step until it gives a small part of the rise that it promises; null if none does.</summary>
    private (double[] Point, double Height)? Climb(
        (double[] Point, double Height) from,
        Vector<double> step,
        double promise
    )
    {
        const double LeastPartOfPromise = 1e-4;
        double fraction = Math.Min(1, reach / step.InfinityNorm());
        for (int halvings = 0; halvings < MostHalvings; halvings++, fraction /= 2)
        {
            double[] point = Space.Clamp(Vector<double>.Build.Dense(from.Point) + fraction * step);
            double height = surface.At(point, surface.Run);
            bool isCutShort = Space.Coordinates.Index().Any(entry => entry.Item.IsAtBound(point[entry.Index]));
            if (height - from.Height > (isCutShort ? 0 : LeastPartOfPromise * fraction * promise))
            {
                reach = halvings == 0 && fraction < 1 ? 2 * reach : 1;
                return (point, height);
            }
        }
        return null;
    }
}
