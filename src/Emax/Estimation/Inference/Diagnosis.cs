using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Standard errors and identification at the end of one search. The work is done in the search's coordinates, and the
/// results are given in the parameters' own units, by the delta method.
/// </summary>
internal sealed class Diagnosis
{
    public const double Z95 = 1.959963984540054;

    /// <summary>The criterion is looked at on a bound that is within this many standard errors.</summary>
    private const double ErrorsToNearbyBound = 5;

    /// <summary>A coordinate measures its parameter in units of <see cref="Parameter.Scale"/>.</summary>
    private const double OneScale = 1;

    private const double ProfileReachInErrors = 3;
    private const int MostLoadings = 4;
    private const double LeastLoading = 0.1;

    private readonly Objective objective;
    private readonly Trial at;
    private readonly Parameter[] free;

    /// <summary>The derivatives of the free parameters, a row each, by the coordinates.</summary>
    private readonly Matrix<double> toParameters;

    /// <summary>The coordinates that are not at a bound.</summary>
    private readonly int[] moving;

    private readonly Slopes slopes;
    private readonly Matrix<double> weightRoot;
    private readonly LinearInference linear;
    private readonly SamplingError sampling;
    private readonly Matrix<double>? coordinateCovariance;

    /// <summary><paramref name="fitted"/> holds the model's moments at the estimate.</summary>
    public Diagnosis(Objective objective, Trial at, StandardErrors errors, MomentSet fitted)
    {
        this.objective = objective;
        this.at = at;
        var parameters = Space.At(at.Point);
        free = [.. Space.Free.Select(i => parameters[i])];
        toParameters = Space.Derivatives(at.Point);
        moving = [.. Enumerable.Range(0, Space.Dimensions).Where(CanMove)];

        slopes = objective.MomentSlopes(at, StepsFor(errors));
        weightRoot = objective.Criterion.Weights.RootAt(at.Predicted!);
        linear = new(slopes.Best, weightRoot, moving);
        sampling = new(objective.Criterion, at.Predicted!, fitted);
        Notes = [.. sampling.Notes, .. CappedCellsNote()];
        Warnings = [.. sampling.Warnings];

        coordinateCovariance = CovarianceOrWarning(errors);
        var covariance = coordinateCovariance is null
            ? null
            : LinearInference.Sandwich(toParameters, coordinateCovariance);
        bool reportsErrors = covariance is not null && errors != StandardErrors.None;
        int[] nearBounds = reportsErrors ? [.. moving.Where(CannotRuleOutBound)] : [];
        Estimates = [.. free.Select((_, row) => Judge(row, covariance?[row, row], reportsErrors, nearBounds))];
        Covariance = reportsErrors
            ? new([.. free.Select(parameter => parameter.Path)], covariance!)
            {
                Unidentified = Estimator.Unidentified(Estimates),
            }
            : null;
    }

    public ParameterEstimate[] Estimates { get; }

    /// <summary>Directions that the moments do not see at all add nothing to it.</summary>
    public ParameterCovariance? Covariance { get; }

    public int Rank => linear.Rank;

    public List<string> Notes { get; }

    public List<string> Warnings { get; }

    private ParameterSpace Space => objective.Space;

    public ChiSquareTest? Overidentification() =>
        sampling.Covariance is { } covariance
            ? new OveridentificationTest(objective.Criterion.Rows, at.Predicted!, covariance).Run(slopes.Best, moving)
            : null;

    public (Prediction[] Predictions, ChiSquareTest? Test) HeldBack(MomentSet moments) =>
        OutOfSample.Of(objective, at, linear.Response, moments);

    /// <summary>The parameters whose standard errors depend on the width of the derivatives.</summary>
    public string[] WithStepSensitiveErrors()
    {
        if (Covariance is null)
            return [];
        Vector<double> ErrorsFrom(Matrix<double> someSlopes)
        {
            var response = toParameters * new LinearInference(someSlopes, weightRoot, moving).Response;
            return LinearInference.Sandwich(response, sampling.Covariance!).Diagonal().PointwiseSqrt();
        }

        var narrow = ErrorsFrom(slopes.Narrow);
        var wide = ErrorsFrom(slopes.Wide);
        bool IsStepSensitive(ParameterEstimate estimate, int row) =>
            estimate.Lower is not null && Slopes.Disagree(narrow[row], wide[row]);
        return [.. Estimates.Where(IsStepSensitive).Select(estimate => estimate.Path)];
    }

    public IEnumerable<Sensitivity> Sensitivities()
    {
        var response = toParameters * linear.Response;
        foreach (var (row, estimate) in Estimates.Index())
        {
            if (estimate.Status is not (Identification.Identified or Identification.NearBound))
                continue;
            foreach (var (i, moment) in objective.Criterion.Rows.Index())
            {
                double perUnit = response[row, i];
                double? perError =
                    estimate.Se > 0 ? perUnit * Math.Sqrt(sampling.Covariance![i, i]) / estimate.Se : null;
                yield return new(estimate.Path, moment.Key, perUnit, perError);
            }
        }
    }

    public IEnumerable<WeakDirection> WeakDirections()
    {
        var unseen = linear.NullDirections.Select(direction => Named(direction, error: null));
        if (!Estimates.Any(estimate => estimate.Status == Identification.Weak))
            return unseen;

        // The principal axes of the covariance: the longest, and any others that are longer than a scale.
        var axes = DenseAlgebra.Best.Decompose(coordinateCovariance!);
        var variances = axes.Values.TakeWhile((variance, k) => k == 0 || variance > OneScale * OneScale);
        return unseen.Concat(variances.Select((variance, k) => Named(axes.Left.Column(k), Math.Sqrt(variance))));
    }

    /// <summary>The criterion up to three standard errors, or one scale, either side of each coordinate.</summary>
    public IEnumerable<ProfilePoint> Profiles()
    {
        double Reach(int k) => ErrorOf(k) is { } error ? Math.Min(OneScale, ProfileReachInErrors * error) : OneScale;
        return new CriterionProfiles(objective, at, linear).Trace(Reach);
    }

    private bool CanMove(int k) =>
        !Space.Coordinates[k].IsAtBound(at.Point[k]) && toParameters.Column(k).AbsoluteMaximum() > 0;

    private double[] StepsFor(StandardErrors errors) =>
        errors == StandardErrors.FivePoint
            ?
            [
                .. Space.Coordinates.Select(
                    (coordinate, k) => coordinate.RelativeStep(at.Point[k], HessianErrors.RelativeStep)
                ),
            ]
            : objective.StepsAt(at);

    private double? ErrorOf(int k) =>
        coordinateCovariance?[k, k] is > 0 and { } variance && !linear.IsUnseen[k] ? Math.Sqrt(variance) : null;

    private string[] CappedCellsNote() =>
        objective.Criterion.CappedAt(at.Predicted!) is [_, ..] capped
            ?
            [
                $"The data has over {Pearson.LargestRatio} times the model's share in {Text.List(capped, 4)}. "
                    + "There the criterion is less than Pearson's chi-square, so that no rare cell decides "
                    + "the estimate.",
            ]
            : [];

    private Matrix<double>? CovarianceOrWarning(StandardErrors errors)
    {
        if (sampling.Covariance is null)
        {
            if (errors != StandardErrors.None)
                Warnings.Add(
                    "There are no standard errors, because the data gives neither se nor n for every fitted moment."
                );
            return null;
        }
        if (errors != StandardErrors.Hessian)
            return LinearInference.Sandwich(linear.Response, sampling.Covariance);

        Notes.Add(HessianErrors.Note);
        bool allSeen = !moving.Any(k => linear.IsUnseen[k]);
        if (allSeen && HessianErrors.Covariance(objective, at, moving) is { } covariance)
            return covariance * sampling.MeanSimulationFactor;
        Warnings.Add(
            "There are no standard errors, because the criterion's Hessian is not positive definite at the estimate. "
                + "The sandwich formula does not need it."
        );
        return null;
    }

    /// <summary>
    /// Whether the criterion on the nearer bound is within the 95% limit. Near a bound it is far from a parabola, so
    /// this can hold although the ordinary interval stops short of the bound.
    /// </summary>
    private bool CannotRuleOutBound(int k)
    {
        double toLower = Space.Coordinates[k].Lower - at.Point[k];
        double toUpper = Space.Coordinates[k].Upper - at.Point[k];
        double distance = -toLower < toUpper ? toLower : toUpper;
        if (ErrorOf(k) is not { } error)
            return false;
        bool isWeak = error >= OneScale;
        bool isFarFromBound = Math.Abs(distance) > ErrorsToNearbyBound * error;
        if (isWeak || isFarFromBound)
            return false;
        if (Math.Abs(distance) <= Z95 * error)
            return true;

        // How far the criterion would have risen at the end of the interval, were it a parabola.
        double riseAtLimit = Math.Pow(Z95 * error, 2) / linear.InverseCurvature[k, k];
        var onBound = new CriterionProfiles(objective, at, linear).Evaluate([new(k, distance)]).Single();
        return onBound.Adjusted - at.Criterion <= riseAtLimit;
    }

    private ParameterEstimate Judge(int row, double? variance, bool reportsErrors, int[] nearBounds)
    {
        var parameter = free[row];
        double? se = variance is null ? null : Math.Sqrt(Math.Max(0, variance.Value));
        var status = StatusOf(row, se);
        var estimate = new ParameterEstimate(
            parameter.Path,
            Space.Origin[parameter.Path],
            parameter.Value,
            status,
            Se: null,
            Lower: null,
            Upper: null
        );
        if (status != Identification.Identified || !reportsErrors)
            return estimate;

        double lower = parameter.Value - Z95 * se!.Value;
        double upper = parameter.Value + Z95 * se.Value;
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

    private int[] MoversOf(int row) => [.. moving.Where(k => toParameters[row, k] != 0)];

    private Identification StatusOf(int row, double? se)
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
        var effects = toParameters.Row(row).PointwiseMultiply(direction);
        return Math.Abs(effects.Sum()) > Cancelled * effects.L1Norm();
    }

    private WeakDirection Named(Vector<double> direction, double? error)
    {
        int sign = Math.Sign(direction[direction.AbsoluteMaximumIndex()]);
        var loadings = direction
            .Select((part, k) => KeyValuePair.Create(Space.Coordinates[k].Name, sign * part))
            .Where(loading => Math.Abs(loading.Value) >= LeastLoading * direction.AbsoluteMaximum())
            .OrderByDescending(loading => Math.Abs(loading.Value));
        return new([.. loadings.Take(MostLoadings)], error);
    }
}
