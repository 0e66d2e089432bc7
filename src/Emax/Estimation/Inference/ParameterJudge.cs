using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Gives each free parameter its verdict and its interval, from what is known of the search's coordinates at its end.
/// </summary>
internal sealed class ParameterJudge
{
    /// <summary>A coordinate measures its parameter in units of <see cref="Parameter.Scale"/>.</summary>
    public const double OneScale = 1;

    private const int MostLoadings = 4;
    private const double LeastLoading = 0.1;

    private readonly ParameterSpace space;
    private readonly Parameter[] free;

    public ParameterJudge(ParameterSpace space, double[] point)
    {
        this.space = space;
        var parameters = space.At(point);
        free = [.. space.Free.Select(i => parameters[i])];
        ToParameters = space.Derivatives(point);
        bool CanMove(int k) =>
            !space.Coordinates[k].IsAtBound(point[k]) && ToParameters.Column(k).AbsoluteMaximum() > 0;
        Moving = [.. Enumerable.Range(0, space.Dimensions).Where(CanMove)];
    }

    /// <summary>The derivatives of the free parameters, a row each, by the coordinates.</summary>
    public Matrix<double> ToParameters { get; }

    /// <summary>The coordinates that are not at a bound.</summary>
    public int[] Moving { get; }

    /// <summary>The values alone, for an estimation without diagnostics.</summary>
    public ParameterEstimate[] Unjudged(Ending ending)
    {
        var status = ending == Ending.Stalled ? Identification.Stalled : Identification.Unchecked;
        return Array.ConvertAll(free, parameter => WithoutErrors(parameter, status));
    }

    /// <param name="linear">The estimator to first order.</param>
    /// <param name="ofCoordinates">Their covariance, if the data gives one.</param>
    /// <param name="reportsErrors">Whether errors are wanted, and not only verdicts.</param>
    /// <param name="nearBounds">The coordinates for which the data cannot rule out a bound.</param>
    public (ParameterEstimate[] Estimates, ParameterCovariance? Covariance) Judge(
        LinearInference linear,
        Matrix<double>? ofCoordinates,
        bool reportsErrors,
        int[] nearBounds
    )
    {
        var covariance = ofCoordinates is null ? null : LinearInference.Sandwich(ToParameters, ofCoordinates);
        ParameterEstimate[] estimates =
        [
            .. free.Select((_, row) => Judge(row, linear, covariance?[row, row], reportsErrors, nearBounds)),
        ];
        if (!reportsErrors)
            return (estimates, null);
        string[] paths = [.. free.Select(parameter => parameter.Path)];
        return (estimates, new(paths, covariance!) { Unidentified = Estimator.Unidentified(estimates) });
    }

    public IEnumerable<WeakDirection> WeakDirections(
        LinearInference linear,
        ParameterEstimate[] estimates,
        Matrix<double>? ofCoordinates
    )
    {
        var unseen = linear.NullDirections.Select(direction => Named(direction, error: null));
        if (!estimates.Any(estimate => estimate.Status == Identification.Weak))
            return unseen;

        // The principal axes of the covariance: the longest, and any others that are longer than a scale.
        var axes = DenseAlgebra.Best.Decompose(ofCoordinates!);
        var variances = axes.Values.TakeWhile((variance, k) => k == 0 || variance > OneScale * OneScale);
        return unseen.Concat(variances.Select((variance, k) => Named(axes.Left.Column(k), Math.Sqrt(variance))));
    }

    private ParameterEstimate WithoutErrors(Parameter parameter, Identification status) =>
        new(parameter.Path, space.Origin[parameter.Path], parameter.Value, status, Se: null, Lower: null, Upper: null);

    private ParameterEstimate Judge(
        int row,
        LinearInference linear,
        double? variance,
        bool reportsErrors,
        int[] nearBounds
    )
    {
        var parameter = free[row];
        double? se = variance is null ? null : Math.Sqrt(Math.Max(0, variance.Value));
        var status = StatusOf(row, linear, se);
        var estimate = WithoutErrors(parameter, status);
        if (status != Identification.Identified || !reportsErrors)
            return estimate;

        double lower = parameter.Value - Diagnosis.Z95 * se!.Value;
        double upper = parameter.Value + Diagnosis.Z95 * se.Value;
        bool leavesDomain = !parameter.Domain.Contains(lower) || !parameter.Domain.Contains(upper);
        bool followsBound = MoversOf(row).All(nearBounds.Contains);
        return leavesDomain || followsBound
            ? estimate with
            {
                Se = se,
                Status = Identification.NearBound,
            }
            : estimate with
            {
                Se = se,
                Lower = lower,
                Upper = upper,
            };
    }

    private int[] MoversOf(int row) => [.. Moving.Where(k => ToParameters[row, k] != 0)];

    private Identification StatusOf(int row, LinearInference linear, double? se)
    {
        int[] movers = MoversOf(row);
        if (movers.Length == 0)
            return Identification.AtBound;
        if (movers.Any(k => linear.IsUnseen[k]) && linear.NullDirections.Any(direction => MovesAlong(row, direction)))
            return Identification.NotIdentified;
        return se > free[row].Scale ? Identification.Weak : Identification.Identified;
    }

    /// <summary>The effects of several coordinates on a share may cancel.</summary>
    private bool MovesAlong(int row, Vector<double> direction)
    {
        const double Cancelled = 1e-6;
        var effects = ToParameters.Row(row).PointwiseMultiply(direction);
        return Math.Abs(effects.Sum()) > Cancelled * effects.L1Norm();
    }

    private WeakDirection Named(Vector<double> direction, double? error)
    {
        int sign = Math.Sign(direction[direction.AbsoluteMaximumIndex()]);
        var loadings = direction
            .Select((part, k) => KeyValuePair.Create(space.Coordinates[k].Name, sign * part))
            .Where(loading => Math.Abs(loading.Value) >= LeastLoading * direction.AbsoluteMaximum())
            .OrderByDescending(loading => Math.Abs(loading.Value));
        return new([.. loadings.Take(MostLoadings)], error);
    }
}
