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

    /// <summary>The derivatives of the residuals, by finite differences.</summary>
    public Matrix<double> Jacobian(Trial at, Stencil stencil, double? size = null) =>
        Differentiate(at, stencil, StepsAt(at, size), WithoutPenalties).Best;

    /// <summary>The derivatives of the residuals by the model's tangents; null where it has none.</summary>
    public Matrix<double>? TangentJacobian(Trial at)
    {
        var differences = DifferencesAt(at, StepsAt(at, TangentPredictor.Step), Stencil.OneSided);
        double[][] points = [.. differences.Moves.Select(move => Space.After(at.Point, move))];
        if (new TangentPredictor(predictor, criterion).Around(at, points) is not { } predicted)
            return null;
        Trial[] trials = [.. points.Zip(predicted, Judge)];
        if (trials.Any(trial => trial.Predicted is null))
            return null;
        return differences
            .Of(WithoutPenalties(at), _ => [.. trials.Select(WithoutPenalties)])
            .WithZeroForUnknown()
            .Best;
    }

    /// <summary>The derivatives of the model's moments.</summary>
    public Slopes MomentSlopes(Trial at, double[] steps, Stencil stencil = Stencil.FivePoint) =>
        Differentiate(at, stencil, steps, trial => trial.Predicted!);

    /// <summary>The jump to the penalty of an empty moment is no slope.</summary>
    private double[] WithoutPenalties(Trial trial) =>
        [
            .. trial.Residuals.Select(
                (value, i) => criterion.Weights.IsPenalty(i, trial.Predicted!) ? double.NaN : value
            ),
        ];

    private FiniteDifferences DifferencesAt(Trial at, double[] steps, Stencil stencil) =>
        new(Space.AxesAt(at.Point, steps), stencil, Steps.IsSmooth);

    private Slopes Differentiate(Trial at, Stencil stencil, double[] steps, Func<Trial, double[]> valuesOf)
    {
        double[]?[] Evaluate(IReadOnlyList<Move> moves)
        {
            var points = moves.Select(move => Space.After(at.Point, move));
            return [.. Around(at.Point, [.. points]).Select(trial => trial.Predicted is null ? null : valuesOf(trial))];
        }

        return DifferencesAt(at, steps, stencil).Of(valuesOf(at), Evaluate).WithZeroForUnknown();
    }
}
