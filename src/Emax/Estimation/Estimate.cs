namespace Emax;

/// <summary>How well the data pins a parameter down.</summary>
public enum Identification
{
    /// <summary>Well enough for an ordinary interval.</summary>
    Identified,

    /// <summary>Its standard error exceeds the range of plausible values, so it gets no interval.</summary>
    Weak,

    /// <summary>It can change, alone or with others, without changing any moment.</summary>
    NotIdentified,

    /// <summary>It ended at a bound, where the usual theory fails. The others' errors hold it fixed.</summary>
    AtBound,

    /// <summary>Diagnostics were switched off.</summary>
    Unchecked,

    /// <summary>
    /// The data cannot rule out a bound. It has a standard error, but an ordinary interval would mislead.
    /// </summary>
    NearBound,

    /// <summary>The search stalled far from a minimum, so the value is not an estimate.</summary>
    Stalled,

    /// <summary>
    /// The search used up its iterations. There is a standard error at the point reached, but no interval.
    /// </summary>
    NotConverged,
}

/// <summary>One free parameter. Only an identified one has a 95% interval.</summary>
public sealed record ParameterEstimate(
    string Path,
    double Start,
    double Value,
    Identification Status,
    double? Se,
    double? Lower,
    double? Upper
);

/// <summary>A chi-square test.</summary>
public sealed record ChiSquareTest(double Statistic, int DegreesOfFreedom, double PValue);

/// <summary>The search for groups that share free parameters. Groups that share none are searched separately.</summary>
public sealed record SearchResult(
    IReadOnlyList<string> Groups,
    Weighting Weighting,
    double StartCriterion,
    double Criterion,
    int Iterations,
    bool Converged
)
{
    /// <summary>Whether it found no way down although the minimum is much lower. It has then not converged.</summary>
    public bool Stalled { get; init; }

    internal Ending Ending =>
        (Converged, Stalled) switch
        {
            (true, _) => Ending.Converged,
            (_, true) => Ending.Stalled,
            _ => Ending.Limit,
        };

    /// <summary>
    /// Null unless the search was by maximum likelihood. The criterion is then minus twice this, and the weighting
    /// means nothing.
    /// </summary>
    public double? LogLikelihood { get; init; }

    internal string CriterionName => LogLikelihood is null ? Text.Name(Weighting) : Text.Name(CriterionKind.Likelihood);

    /// <summary>The fitted moments that are not implied by others; under a likelihood, the observed moves.</summary>
    public int Moments { get; init; }

    /// <summary>The free parameters, less ties and the sums of shares.</summary>
    public int Dimensions { get; init; }

    /// <summary>How many of those dimensions move the moments: the rank of the Jacobian.</summary>
    public int Rank { get; init; }

    /// <summary>The local searches run.</summary>
    public int Starts { get; init; } = 1;

    /// <summary>How many of them ended within 1% (or 0.01) of the best criterion.</summary>
    public int StartsAtBest { get; init; } = 1;

    /// <summary>The test of the overidentifying restrictions, where there are any.</summary>
    public ChiSquareTest? Overidentification { get; init; }

    /// <summary>The test of the moments that were held back, where there are any.</summary>
    public ChiSquareTest? OutOfSample { get; init; }

    /// <summary>Combinations of parameters that the moments hardly see, weakest first.</summary>
    public IReadOnlyList<WeakDirection> WeakDirections { get; init; } = [];
}

/// <summary>A direction in parameter space, in units of each parameter's scale.</summary>
/// <param name="Loadings">Its main parameters.</param>
/// <param name="Error">Its standard error in those units; null if the moments do not change along it at all.</param>
public sealed record WeakDirection(IReadOnlyList<KeyValuePair<string, double>> Loadings, double? Error);

/// <summary>How an estimate changes with a data moment (Andrews, Gentzkow and Shapiro 2017).</summary>
/// <param name="Path">The parameter.</param>
/// <param name="Moment">The moment.</param>
/// <param name="PerUnit">The change per unit of the moment.</param>
/// <param name="PerError">The change in the estimate's standard errors, per standard error of the moment.</param>
public sealed record Sensitivity(string Path, MomentKey Moment, double PerUnit, double? PerError);

/// <summary>
/// The criterion with one parameter moved: with the others fixed, and with them moved to make up for it to first order.
/// </summary>
public sealed record ProfilePoint(string Path, double Value, double? OthersFixed, double? OthersAdjusted);

/// <summary>A data moment that was held back from the search, beside the model's at the estimate.</summary>
/// <param name="Actual">The data moment.</param>
/// <param name="Predicted">The model's value; null if it leaves the moment empty.</param>
/// <param name="Se">The standard error of their difference, from the noise in both.</param>
public sealed record Prediction(Moment Actual, double? Predicted, double? Se)
{
    internal double? MissInErrors => (Predicted - Actual.Value) / Se;
}

/// <summary>The result of an estimation.</summary>
/// <param name="Parameters">All of the model's parameters, with the free ones at their estimates.</param>
/// <param name="Free">The free parameters.</param>
/// <param name="Searches">One search for each set of linked groups.</param>
public sealed record Estimate(
    ParameterSet Parameters,
    IReadOnlyList<ParameterEstimate> Free,
    IReadOnlyList<SearchResult> Searches
)
{
    /// <summary>The criterion, summed over groups.</summary>
    public double Criterion => Searches.Sum(search => search.Criterion);

    /// <summary>
    /// The estimates' covariance, for intervals of anything computed from them; null without standard errors.
    /// </summary>
    public ParameterCovariance? Covariance { get; init; }

    /// <summary>The moments of <see cref="EstimationOptions.HoldBack"/>.</summary>
    public IReadOnlyList<Prediction> HeldBack { get; init; } = [];

    /// <summary>For each identified parameter and fitted moment.</summary>
    public IReadOnlyList<Sensitivity> Sensitivities { get; init; } = [];

    /// <summary>Present if they were asked for.</summary>
    public IReadOnlyList<ProfilePoint> Profiles { get; init; } = [];

    /// <summary>What was assumed, or left out of the criterion.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What casts doubt on the result.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The estimate of one free parameter.</summary>
    public ParameterEstimate this[string path] =>
        Free.FirstOrDefault(estimate => estimate.Path.Equals(path, StringComparison.OrdinalIgnoreCase))
        ?? throw new KeyNotFoundException($"{path} was not estimated.");

    /// <summary>
    /// Without intervals, if the search used up its iterations. With none at all, the user asks for errors at the given
    /// parameters.
    /// </summary>
    internal Estimate AsFarAs(Ending ending, EstimationOptions options)
    {
        static ParameterEstimate WithoutInterval(ParameterEstimate estimate) =>
            estimate.Status is Identification.Identified or Identification.NearBound
                ? estimate with
                {
                    Status = Identification.NotConverged,
                    Lower = null,
                    Upper = null,
                }
                : estimate;

        if (ending != Ending.Limit || options.MaxIterations == 0)
            return this;
        ParameterEstimate[] free = [.. Free.Select(WithoutInterval)];
        var covariance = Covariance is null
            ? null
            : new ParameterCovariance(Covariance.Paths, Covariance.Entries)
            {
                Unidentified = Estimator.Unidentified(free),
            };
        return this with { Free = free, Covariance = covariance };
    }
}
