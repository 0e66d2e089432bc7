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

    private const double ProfileReachInErrors = 3;

    private readonly Objective objective;
    private readonly Trial at;
    private readonly StandardErrors errors;
    private readonly ParameterJudge judge;
    private readonly Slopes slopes;
    private readonly Matrix<double> weightRoot;
    private readonly LinearInference linear;
    private readonly SamplingError sampling;
    private readonly Matrix<double>? coordinateCovariance;

    /// <summary><paramref name="fitted"/> holds the model's moments at the estimate.</summary>
    public Diagnosis(Objective objective, Trial at, EstimationOptions options, MomentSet fitted)
    {
        errors = options.Errors;
        this.objective = objective;
        this.at = at;
        judge = new(Space, at.Point);
        slopes =
            options.Method == SearchMethod.Secant && errors != StandardErrors.FivePoint
                ? objective.MomentSlopes(at, objective.StepsAt(at, objective.Steps.Fine), Stencil.Central)
                : objective.MomentSlopes(at, Steps());
        weightRoot = objective.Criterion.Weights.RootAt(at.Predicted!);
        linear = new(slopes.Best, weightRoot, judge.Moving);
        sampling =
            errors == StandardErrors.Misses
                ? SamplingError.OfMisses(at, weightRoot, linear.Rank)
                : new(objective.Criterion, at.Predicted!, fitted);
        Notes = [.. sampling.Notes, .. CappedCellsNote()];
        Warnings = [.. sampling.Warnings];

        coordinateCovariance = CovarianceOrWarning();
        bool reportsErrors = coordinateCovariance is not null && errors != StandardErrors.None;
        int[] nearBounds = reportsErrors ? [.. judge.Moving.Where(CannotRuleOutBound)] : [];
        (Estimates, Covariance) = judge.Judge(linear, coordinateCovariance, reportsErrors, nearBounds);
    }

    public ParameterEstimate[] Estimates { get; }

    /// <summary>Directions that the moments do not see at all add nothing to it.</summary>
    public ParameterCovariance? Covariance { get; }

    public int Rank => linear.Rank;

    public List<string> Notes { get; }

    public List<string> Warnings { get; }

    private ParameterSpace Space => objective.Space;

    /// <summary>Errors that are taken from the misses cannot test them.</summary>
    public ChiSquareTest? Overidentification() =>
        errors != StandardErrors.Misses && sampling.Covariance is { } covariance
            ? new OveridentificationTest(objective.Criterion.Rows, at.Predicted!, covariance).Run(
                slopes.Best,
                judge.Moving
            )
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
            var response = judge.ToParameters * new LinearInference(someSlopes, weightRoot, judge.Moving).Response;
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
        var response = judge.ToParameters * linear.Response;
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

    public IEnumerable<WeakDirection> WeakDirections() => judge.WeakDirections(linear, Estimates, coordinateCovariance);

    /// <summary>The criterion up to three standard errors, or one scale, either side of each coordinate.</summary>
    public IEnumerable<ProfilePoint> Profiles()
    {
        double Reach(int k) =>
            ErrorOf(k) is { } error
                ? Math.Min(ParameterJudge.OneScale, ProfileReachInErrors * error)
                : ParameterJudge.OneScale;
        return new CriterionProfiles(objective, at, linear).Trace(Reach);
    }

    private double[] Steps() =>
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

    private Matrix<double>? CovarianceOrWarning()
    {
        if (sampling.Covariance is null)
        {
            string cause =
                errors == StandardErrors.Misses
                    ? "no moments are left over to show the size of the misses"
                    : "the data gives neither se nor n for every fitted moment";
            if (errors != StandardErrors.None)
                Warnings.Add($"There are no standard errors, because {cause}.");
            return null;
        }
        if (errors != StandardErrors.Hessian)
            return LinearInference.Sandwich(linear.Response, sampling.Covariance);

        Notes.Add(HessianErrors.Note);
        bool allSeen = !judge.Moving.Any(k => linear.IsUnseen[k]);
        if (allSeen && HessianErrors.Covariance(objective, at, judge.Moving) is { } covariance)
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
        bool isWeak = error >= ParameterJudge.OneScale;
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
}
