using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The derivatives that inference needs at an estimate. They are central, and one-sided only beside a bound or a failure.</summary>
internal static class Derivatives
{
    /// <summary>Of the model's moments, a row each, by the coordinates.</summary>
    public static Matrix<double> OfMoments(Objective objective, Trial at, bool fivePoint)
    {
        var space = objective.Space;
        int[] multiples = fivePoint ? [1, -1, 2, -2] : [1, -1];
        double Step(int k) => fivePoint ? space.Coordinates[k].RelativeStep(at.Point[k], 0.01) : (objective.IsSmooth ? Math.Max(1e-3, objective.Grain) : 0.1) * Math.Max(1, 0.1 * Math.Abs(at.Point[k]));
        var trials = objective.Around(at.Point, [.. from k in Enumerable.Range(0, space.Dimensions) from m in multiples select space.Clamp(ParameterSpace.Moved(at.Point, k, m * Step(k)))]);

        double Slope(int i, int k, int pair)
        {
            Trial Usable(Trial trial) => trial.Predicted is { } predicted && !double.IsNaN(predicted[i]) ? trial : at;
            var (up, down) = (Usable(trials[k * multiples.Length + pair]), Usable(trials[k * multiples.Length + pair + 1]));
            return up.Point[k] == down.Point[k] || double.IsNaN(at.Predicted![i]) ? 0 : (up.Predicted![i] - down.Predicted![i]) / (up.Point[k] - down.Point[k]);
        }

        return Matrix<double>.Build.Dense(at.Predicted!.Length, space.Dimensions, (i, k) => fivePoint ? (4 * Slope(i, k, 0) - Slope(i, k, 2)) / 3 : Slope(i, k, 0));
    }

    /// <summary>Of the criterion, twice, in some coordinates, at the paper's steps of 1%. Null if a point has no solution.</summary>
    public static Matrix<double>? HessianOfCriterion(Objective objective, Trial at, int[] moving)
    {
        double[] steps = [.. moving.Select(k =>
        {
            var coordinate = objective.Space.Coordinates[k];
            return Math.Min(Math.Max(1e-3, coordinate.RelativeStep(at.Point[k], 0.01)), Math.Min(coordinate.Upper - at.Point[k], at.Point[k] - coordinate.Lower) / 2);
        })];
        (int I, int J)[] pairs = [.. from i in Enumerable.Range(0, moving.Length) from j in Enumerable.Range(0, i + 1) select (i, j)];
        (int First, int Second)[] corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)];
        double[] Corner(int i, int j, int first, int second) => ParameterSpace.Moved(ParameterSpace.Moved(at.Point, moving[i], first * steps[i]), moving[j], second * steps[j]);
        var trials = objective.Around(at.Point, [.. from pair in pairs from corner in corners select Corner(pair.I, pair.J, corner.First, corner.Second)]);
        var hessian = Matrix<double>.Build.Dense(moving.Length, moving.Length);
        foreach (var (n, (i, j)) in pairs.Index())
            hessian[i, j] = hessian[j, i] = corners.Select((corner, c) => corner.First * corner.Second * trials[4 * n + c].Criterion).Sum() / (4 * steps[i] * steps[j]);
        return hessian.ForAll(double.IsFinite) ? hessian : null;
    }
}
