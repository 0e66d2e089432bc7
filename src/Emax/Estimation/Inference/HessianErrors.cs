using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The covariance of Rendon (2006, appendix A4): twice the inverse Hessian of the criterion.</summary>
internal static class HessianErrors
{
    public const string Note =
        "Standard errors are from twice the inverse Hessian of the criterion (Rendon 2006, appendix A4). "
        + "That is right only if the weights are the inverse covariance of the moments; "
        + "it ignores that the same people are seen repeatedly.";

    /// <summary>The paper's step, as a fraction of each parameter.</summary>
    public const double RelativeStep = 0.01;

    /// <summary>
    /// Of all coordinates, with zeros for those that do not move. Null if the Hessian is not that of a minimum.
    /// </summary>
    public static Matrix<double>? Covariance(Objective objective, Trial at, int[] moving)
    {
        if (moving.Length == 0)
            return null;
        var hessian = Hessian(objective, at, moving);
        if (!hessian.ForAll(double.IsFinite) || DenseAlgebra.Best.Cholesky(hessian) is null)
            return null;

        var covariance = Matrix<double>.Build.Dense(at.Point.Length, at.Point.Length);
        foreach (var (i, j, entry) in hessian.Inverse().EnumerateIndexed())
            covariance[moving[i], moving[j]] = 2 * entry;
        return covariance;
    }

    /// <summary>Each entry is the second difference over the four corners of a rectangle.</summary>
    private static Matrix<double> Hessian(Objective objective, Trial at, int[] moving)
    {
        double[] steps = Array.ConvertAll(moving, k => Step(objective, at, k));
        int[] signs = [1, -1];
        var corners = (
            from i in Enumerable.Range(0, moving.Length)
            from j in Enumerable.Range(0, i + 1)
            from firstSign in signs
            from secondSign in signs
            let halfway = ParameterSpace.Moved(at.Point, moving[i], firstSign * steps[i])
            let point = ParameterSpace.Moved(halfway, moving[j], secondSign * steps[j])
            select (Row: i, Column: j, Sign: firstSign * secondSign, Point: point)
        ).ToList();

        var trials = objective.Around(at.Point, [.. corners.Select(corner => corner.Point)]);
        var hessian = Matrix<double>.Build.Dense(moving.Length, moving.Length);
        foreach (var ((i, j, sign, _), trial) in corners.Zip(trials))
        {
            hessian[i, j] += sign * (trial.Criterion - at.Criterion) / (4 * steps[i] * steps[j]);
            hessian[j, i] = hessian[i, j];
        }
        return hessian;
    }

    private static double Step(Objective objective, Trial at, int k)
    {
        var coordinate = objective.Space.Coordinates[k];
        double wanted = Math.Max(objective.StepsAt(at)[k], coordinate.RelativeStep(at.Point[k], RelativeStep));
        double room = Math.Min(coordinate.Upper - at.Point[k], at.Point[k] - coordinate.Lower);
        return Math.Min(wanted, room / 2);
    }
}
