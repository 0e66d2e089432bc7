using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// The residuals to first order around a trial, and the damped Gauss-Newton steps that this suggests.
/// </summary>
internal sealed class LinearModel
{
    /// <summary>Singular values below this fraction of the largest are rounding.</summary>
    private const double RankTolerance = 1e-10;

    private readonly ParameterSpace space;
    private readonly Trial at;
    private readonly Matrix<double> jacobian;
    private readonly Vector<double> residuals;
    private readonly double[] scale;
    private readonly Svd whole;

    /// <param name="space">The box that steps must keep to.</param>
    /// <param name="at">The trial.</param>
    /// <param name="jacobian">The derivatives of its residuals.</param>
    /// <param name="scale">How freely each coordinate moves under damping; by default all alike.</param>
    public LinearModel(ParameterSpace space, Trial at, Matrix<double> jacobian, double[]? scale = null)
    {
        this.space = space;
        this.at = at;
        this.jacobian = jacobian;
        this.scale = scale ?? [.. Enumerable.Repeat(1.0, space.Dimensions)];
        residuals = Vector<double>.Build.Dense(at.Residuals);
        whole = Decompose(this.scale);
    }

    /// <summary>The damping at which even the best-determined direction moves only half way.</summary>
    public double LargestCurvature => whole.Values[0] * whole.Values[0];

    /// <summary>How far the criterion would fall after an undamped step.</summary>
    public double AttainableFall =>
        whole.Left.TransposeThisAndMultiply(residuals).Take(whole.Rank(RankTolerance)).Sum(part => part * part);

    public double PromisedFall(Vector<double> step) =>
        at.Criterion - Math.Pow((residuals + jacobian * step).L2Norm(), 2);

    public double[] PointAfter(Vector<double> step) => space.Clamp(step + Vector<double>.Build.Dense(at.Point));

    /// <summary>
    /// Coordinates that the step would take out of the box stop at their bound, and the others make up for it.
    /// </summary>
    public Vector<double> Step(double damping)
    {
        var stopped = Vector<double>.Build.Dense(scale.Length);
        double[] freedom = [.. scale];
        var svd = whole;
        while (true)
        {
            var step = stopped - DampedSolution(svd, residuals + jacobian * stopped, damping, freedom);
            double[] wanted = [.. at.Point.Zip(step, (from, by) => from + by)];
            double[] allowed = space.Clamp(wanted);
            int[] outside =
            [
                .. Enumerable.Range(0, scale.Length).Where(k => freedom[k] != 0 && allowed[k] != wanted[k]),
            ];
            if (outside.Length == 0)
                return step;
            foreach (int k in outside)
            {
                stopped[k] = allowed[k] - at.Point[k];
                freedom[k] = 0;
            }
            svd = Decompose(freedom);
        }
    }

    /// <summary>The least damped step that is no longer than <paramref name="length"/>.</summary>
    public Vector<double> StepWithin(double length, double leastDamping)
    {
        const double DampingGrowth = 1.3;
        double damping = leastDamping;
        var step = Step(damping);
        while (step.L2Norm() > length)
        {
            damping *= DampingGrowth;
            step = Step(damping);
        }
        return step;
    }

    private static Vector<double> DampedSolution(Svd svd, Vector<double> target, double damping, double[] freedom)
    {
        var along = svd.Left.TransposeThisAndMultiply(target);
        var damped = along.MapIndexed((r, part) => part * svd.Values[r] / (svd.Values[r] * svd.Values[r] + damping));
        return (svd.Right * damped).MapIndexed((k, part) => part * freedom[k]);
    }

    private Svd Decompose(double[] freedom) =>
        DenseAlgebra.Best.Decompose(jacobian.MapIndexed((_, k, entry) => entry * freedom[k]));
}
