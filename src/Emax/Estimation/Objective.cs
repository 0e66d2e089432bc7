using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// A point of a search. Where the model has no solution there are no predictions, and the criterion is infinite.
/// </summary>
internal sealed record Trial(double[] Point, double[]? Predicted, double[] Residuals, double Criterion);

/// <summary>The criterion, and its derivatives, as a function of a search's coordinates.</summary>
internal sealed class Objective(Predictor predictor, Criterion criterion)
{
    public Predictor Predictor => predictor;

    public Criterion Criterion => criterion;

    public Model Model => predictor.Model;

    public IReadOnlyList<string> Groups => predictor.Groups;

    public ParameterSpace Space => predictor.Space;

    public RunOptions Run => predictor.Run;

    public DerivativeSteps Steps { get; } = new(predictor.Model);

    public Trial At(double[] point) => Judge(point, predictor.At(point));

    public Trial[] AtEach(IReadOnlyList<double[]> points, string? task = null) =>
        [.. points.Zip(predictor.AtEach(points, task), Judge)];

    /// <summary>Trials near one point, which reuse whatever of its solution they leave unchanged.</summary>
    public Trial[] Around(double[] centre, IReadOnlyList<double[]> points) =>
        [.. points.Zip(predictor.Around(centre, points), Judge)];

    /// <summary>The trial with these predictions.</summary>
    public Trial Judge(double[] point, double[]? predicted)
    {
        double[] residuals = predicted is null ? [] : criterion.Weights.Residuals(predicted);
        double sum = residuals.Sum(residual => residual * residual);
        return predicted is not null && double.IsFinite(sum)
            ? new(point, predicted, residuals, sum)
            : new(point, null, [], double.PositiveInfinity);
    }

    /// <summary>The step along each coordinate: of the given size, or else of the size that suits the model.</summary>
    public double[] StepsAt(Trial at, double? size = null)
    {
        double Step(Coordinate coordinate, int k) =>
            ParameterSpace.Grown(size ?? Steps.For(coordinate.HasScale), at.Point[k]);
        return [.. Space.Coordinates.Select(Step)];
    }

    /// <summary>The derivatives of the residuals.</summary>
    public Matrix<double> Jacobian(Trial at, Stencil stencil, double? size = null)
    {
        // The jump to the penalty of an empty moment is no slope.
        double[] WithoutPenalties(Trial trial) =>
            [
                .. trial.Residuals.Select(
                    (value, i) => criterion.Weights.IsPenalty(i, trial.Predicted!) ? double.NaN : value
                ),
            ];
        return Differentiate(at, stencil, StepsAt(at, size), WithoutPenalties).Best;
    }

    /// <summary>The derivatives of the model's moments.</summary>
    public Slopes MomentSlopes(Trial at, double[] steps, Stencil stencil = Stencil.FivePoint) =>
        Differentiate(at, stencil, steps, trial => trial.Predicted!);

    private Slopes Differentiate(Trial at, Stencil stencil, double[] steps, Func<Trial, double[]> valuesOf)
    {
        double[]?[] Evaluate(IReadOnlyList<Move> moves)
        {
            var points = moves.Select(move => Space.After(at.Point, move));
            return [.. Around(at.Point, [.. points]).Select(trial => trial.Predicted is null ? null : valuesOf(trial))];
        }

        var differences = new FiniteDifferences(Space.AxesAt(at.Point, steps), stencil, Steps.IsSmooth);
        return differences.Of(valuesOf(at), Evaluate).WithZeroForUnknown();
    }
}
