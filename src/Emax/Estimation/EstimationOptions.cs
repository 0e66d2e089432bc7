namespace Emax;

/// <summary>How the distance between data and model moments is measured.</summary>
public enum Weighting
{
    /// <summary>
    /// Pearson's chi-square over shares, as in Rendon (2006). Other moments are weighted by their inverse variance.
    /// </summary>
    ChiSquare,

    /// <summary>Each moment by the inverse of its sampling variance.</summary>
    InverseVariance,

    /// <summary>All moments alike, in their own units.</summary>
    Identity,

    /// <summary>
    /// By the inverse of the moments' covariance: the model's at a first estimate, where it can give one.
    /// </summary>
    Optimal,

    /// <summary>By <see cref="EstimationOptions.Weights"/>.</summary>
    Matrix,

    /// <summary>Each moment by the model's own scale for its kind. See <see cref="IHasMomentScales"/>.</summary>
    Scales,
}

/// <summary>What an estimation makes as good as it can.</summary>
public enum CriterionKind
{
    /// <summary>The distance between the data's moments and the model's.</summary>
    Moments,

    /// <summary>The likelihood of a panel that shows every state, for a custom model without wealth.</summary>
    Likelihood,
}

/// <summary>What gives one score of a likelihood, and so counts as independent in its standard errors.</summary>
internal enum ScoreUnit
{
    Person,
    Row,
}

/// <summary>What a likelihood makes of the periods before a person's first row, and of those in a gap.</summary>
internal enum Unobserved
{
    /// <summary>The row after them is taken as given, and as saying nothing of the type.</summary>
    Skipped,

    /// <summary>Each type has the chance of getting to that row that the model gives it.</summary>
    Modelled,
}

/// <summary>The local search.</summary>
public enum SearchMethod
{
    /// <summary>Damped Gauss-Newton steps; by far the fastest where moments are smooth.</summary>
    LevenbergMarquardt,

    /// <summary>Powell's conjugate directions, without derivatives.</summary>
    Powell,

    /// <summary>The simplex method, without derivatives.</summary>
    NelderMead,

    /// <summary>Damped Gauss-Newton steps, several to each Jacobian; for many parameters and smooth moments.</summary>
    Secant,
}

/// <summary>How standard errors are found.</summary>
public enum StandardErrors
{
    /// <summary>The sandwich formula, valid for any weights.</summary>
    Sandwich,

    /// <summary>
    /// Twice the inverse Hessian of the criterion (Rendon 2006, appendix A4); valid only for efficient weights.
    /// </summary>
    Hessian,

    /// <summary>
    /// The sandwich formula, with derivatives from five-point differences at steps of 1% of each parameter.
    /// </summary>
    FivePoint,

    /// <summary>None. Identification is still checked.</summary>
    None,

    /// <summary>
    /// For data without sampling errors: from the size of the weighted misses, as in nonlinear least squares.
    /// </summary>
    Misses,
}

/// <summary>What to estimate, and how. Patterns are parameter paths in which <c>*</c> stands for any part.</summary>
public sealed record EstimationOptions
{
    /// <summary>By default, moments.</summary>
    public CriterionKind Criterion { get; init; }

    /// <summary>The groups to estimate; by default all that have data.</summary>
    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>The free parameters. Freeing one share frees those that sum to one with it.</summary>
    public IReadOnlyList<string> Free { get; init; } = ["*"];

    /// <summary>Parameters that stay fixed although <see cref="Free"/> matches them.</summary>
    public IReadOnlyList<string> Fixed { get; init; } = [];

    /// <summary>Each entry's patterns name parameters that take one value, starting from that of the first.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Ties { get; init; } = [];

    /// <summary>Limits by pattern, within the parameters' own domains.</summary>
    public IReadOnlyDictionary<string, Domain> Bounds { get; init; } = new Dictionary<string, Domain>();

    /// <summary>
    /// By default chi-square if the data counts shares, else inverse variance if it has errors, else any scales of the
    /// model, else identity.
    /// </summary>
    public Weighting? Weighting { get; init; }

    /// <summary>The weights for <see cref="Weighting.Matrix"/>. Only the moments that it names are fitted.</summary>
    public MomentMatrix? Weights { get; init; }

    /// <summary>
    /// Whether moments that are not shares are fitted. By default they are, but under the chi-square criterion only if
    /// they were asked for.
    /// </summary>
    public bool? Means { get; init; }

    /// <summary>
    /// Patterns of the only moments to fit, such as <c>wage</c>, <c>*/1-8</c> or <c>black/wealth/*/mean</c>.
    /// </summary>
    public IReadOnlyList<string> Moments { get; init; } = [];

    /// <summary>Patterns of moments that are neither fitted nor tested.</summary>
    public IReadOnlyList<string> LeaveOut { get; init; } = [];

    /// <summary>Patterns of moments that are not fitted but predicted, as a test out of sample.</summary>
    public IReadOnlyList<string> HoldBack { get; init; } = [];

    /// <summary>The local search.</summary>
    public SearchMethod Method { get; init; }

    /// <summary>The most iterations of one local search. An iteration costs a few solves per free parameter.</summary>
    public int MaxIterations { get; init; } = 100;

    /// <summary>A search ends when its iterations lower the criterion by less than this fraction.</summary>
    public double Tolerance { get; init; } = 1e-3;

    /// <summary>The number of local searches. Above one, they start from the best of many screened points.</summary>
    public int Starts { get; init; } = 1;

    /// <summary>The points screened for starts; by default 20 per start.</summary>
    public int? Screening { get; init; }

    /// <summary>The seed of the screening and of the bootstrap.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>How standard errors are found.</summary>
    public StandardErrors Errors { get; init; }

    /// <summary>Whether to find errors and check identification, which costs as much as two iterations.</summary>
    public bool Diagnostics { get; init; } = true;

    /// <summary>Bootstrap replicates. With any, errors and intervals come from them.</summary>
    public int Bootstrap { get; init; }

    /// <summary>Whether to trace the criterion along each free parameter.</summary>
    public bool Profiles { get; init; }

    /// <summary>Each entry's patterns name parameters that move by one amount, and so keep their differences.</summary>
    internal IReadOnlyList<IReadOnlyList<string>> Together { get; init; } = [];

    /// <summary>Whether the search begins on the model's coarse grids.</summary>
    internal bool CoarseFirst { get; init; }

    internal ScoreUnit Scores { get; init; }

    internal Unobserved Unobserved { get; init; }

    /// <summary>The one start to search from, where starts are independent.</summary>
    internal int? OnlyStart { get; init; }

    /// <summary>Whether a search that ends at a poor fit starts again from far points.</summary>
    internal bool Restarts { get; init; } = true;

    /// <summary>Whether a whole run solves again on finer grids at the estimate.</summary>
    internal bool Accuracy { get; init; } = true;

    internal bool ChoosesMoments => MomentPatterns.Any(list => list.Patterns.Count > 0);

    /// <summary>By their keys in a model file.</summary>
    internal (string Key, IReadOnlyList<string> Patterns)[] MomentPatterns =>
        [("moments", Moments), ("leave_out", LeaveOut), ("hold_back", HoldBack)];

    /// <summary>The same options for a search that goes on from a point already found.</summary>
    internal EstimationOptions FromOneStart() => this with { Starts = 1, Screening = null };

    internal void Check()
    {
        RequireOptionsOfCriterion();
        foreach (var (key, patterns) in MomentPatterns)
            InputException.At($"estimation.{key}", () => patterns.Select(MomentPattern.Parse).ToList());
        if (!Diagnostics && HoldBack.Count > 0)
            throw new InputException("Moments that are held back need estimation.diagnostics.");
        new Domain(0, 1e6).Require("estimation.max_iterations", MaxIterations);
        new Domain(0, 1, UpperOpen: true).Require("estimation.tolerance", Tolerance);
        new Domain(1, 1e5).Require("estimation.starts", Starts);
        new Domain(Starts, 1e7).Require("estimation.screening", Screening ?? Starts);
        if (!Diagnostics && (Bootstrap != 0 || Profiles))
            throw new InputException("A bootstrap or profiles need estimation.diagnostics.");
        if (Bootstrap != 0)
            new Domain(2, 1e6).Require("estimation.bootstrap", Bootstrap);
        bool namesMatrix = Weighting == Emax.Weighting.Matrix;
        if (Weighting is not null && namesMatrix != (Weights is not null))
            throw new InputException(
                "A matrix of weights and the weighting \"matrix\" go together: give both or neither."
            )
            {
                Path = "estimation.weighting",
            };
    }

    private void RequireOptionsOfCriterion()
    {
        (string Key, bool IsGiven)[] ofOther =
            Criterion == CriterionKind.Moments
                ? [("scores", Scores != default), ("unobserved_periods", Unobserved != default)]
                :
                [
                    ("weighting", Weighting is not null),
                    ("weights", Weights is not null),
                    ("means", Means is not null),
                    ("method", Method != default),
                    ("errors", Errors is StandardErrors.Hessian or StandardErrors.FivePoint or StandardErrors.Misses),
                    ("profiles", Profiles),
                    .. MomentPatterns.Select(list => (list.Key, list.Patterns.Count > 0)),
                ];
        foreach (var (key, _) in ofOther.Where(option => option.IsGiven))
            throw new InputException(
                $"estimation.{key} does not apply when the criterion is \"{Text.Name(Criterion)}\"."
            );
    }
}
