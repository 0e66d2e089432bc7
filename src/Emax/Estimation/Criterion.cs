using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The distance between data and model moments, as a sum of squared residuals.</summary>
internal sealed class Criterion
{
    /// <summary>The residual of a target that the model leaves empty: far worse than any fit, but a number that a search can leave.</summary>
    public const double EmptyResidual = 100;

    /// <summary>Pearson's divisor is held above this, for the same reason.</summary>
    private const double LeastShare = 1e-8;

    private readonly Targets data;

    /// <summary>Residuals are this times the differences. Null where each has only its own factor.</summary>
    private readonly Matrix<double>? root;
    private readonly double[] factors;

    public Criterion(Targets data, MomentSet model, EstimationOptions options, Func<Moment, double>? scale = null)
    {
        this.data = data;
        Moment[] rows = MatchedTargets.Of(data, model);
        Weighting = options.Weighting ?? (options.Weights is not null ? Weighting.Matrix
            : rows.Any(row => row is { IsShare: true, N: not null }) ? Weighting.ChiSquare
            : data.Covariance is not null || rows.Any(row => row.Se is not null) ? Weighting.InverseVariance
            : scale is not null ? Weighting.Scales
            : Weighting.Identity);
        if (Weighting == Weighting.Scales && scale is null)
            throw new InputException("The weighting \"scales\" needs a model that has them. Choose another.");
        rows = [.. rows.Where(row => (row.IsShare || (options.Means ?? Weighting != Weighting.ChiSquare)) && options.Weights?.Contains(row.Key) != false)];
        if (options.Weights?.Keys.Where(key => model.Any(moment => moment.Key.Group == key.Group)).Except(rows.Select(row => row.Key)).ToList() is [var stray, ..])
            throw new InputException($"The weights name the moment {stray}, which is not among the fitted data.");
        if (rows.FirstOrDefault(row => Weighting == Weighting.ChiSquare && row is { IsShare: true, N: null }) is { } uncounted)
            throw new InputException($"The chi-square criterion needs the number of observations, but the data gives no n for {uncounted.Key}. Give it, or choose another weighting.");
        if (rows.FirstOrDefault(row => NeedsVariance(row) && !HasVariance(row)) is { } bare)
            throw new InputException($"The weighting \"{Text.Name(Weighting)}\" needs a standard error, but the data gives no se for {bare.Key}. Give it, or choose another weighting.");
        Rows = Informative(rows);
        if (Rows.Length == 0)
            throw new InputException($"No data moment is left to fit under the weighting \"{Text.Name(Weighting)}\". {string.Join(' ', Notes)}");
        factors = [.. Rows.Select(row => IsPearson(row) ? Math.Sqrt(row.N!.Value) : NeedsVariance(row) ? 1 / Math.Sqrt(CovarianceOf([row])![0, 0]) : Weighting == Weighting.Scales ? 1 / scale!(row) : 1)];
        root = Weighting == Weighting.Optimal ? Whitening() : Weighting == Weighting.Matrix ? RootOf(options.Weights!.Over(Rows.Select(row => row.Key))) : null;
    }

    public Weighting Weighting { get; }

    /// <summary>The fitted data moments.</summary>
    public Moment[] Rows { get; }

    public List<string> Notes { get; } = [];

    /// <summary>How many fitted moments are not implied by the others.</summary>
    public int IndependentCount { get; private set; }

    /// <summary>The model's values of the fitted moments, with NaN where it leaves one empty.</summary>
    public double[] Predictions(IReadOnlyList<MomentSet> model) => Array.ConvertAll(Rows, row =>
        (model.Select(set => set.Find(row.Key)).FirstOrDefault(found => found is not null) ?? throw new SolveException($"The model did not make the moment {row.Key}.")).Value ?? double.NaN);

    public bool IsEmpty(int row, double predicted) => double.IsNaN(predicted) || (IsPearson(Rows[row]) && predicted < LeastShare && Rows[row].Value > 0);

    /// <summary>Whether a residual is the penalty for an empty moment. Under a matrix of weights the last one holds them all.</summary>
    public bool IsPenalty(int residual, double[] predicted) => root is null ? double.IsNaN(predicted[residual]) : residual == root.RowCount && predicted.Any(double.IsNaN);

    public double[] Residuals(double[] predicted)
    {
        double[] own = [.. Rows.Select((row, i) => double.IsNaN(predicted[i]) ? (root is null ? EmptyResidual : 0) : Factor(i, predicted[i]) * (row.Value!.Value - predicted[i]))];
        return root is null ? own : [.. root * Vector<double>.Build.Dense(own), EmptyResidual * Math.Sqrt(predicted.Count(double.IsNaN))];
    }

    /// <summary>The matrix that turns differences into residuals, with any weights that depend on the model held at these predictions.</summary>
    public Matrix<double> RootAt(double[] predicted)
    {
        double[] diagonal = [.. predicted.Select((value, i) => IsEmpty(i, value) ? 0 : Factor(i, value))];
        return root is null ? Matrix<double>.Build.DenseOfDiagonalArray(diagonal) : root.MapIndexed((_, j, entry) => entry * diagonal[j], Zeros.Include);
    }

    /// <summary>The sampling covariance of the fitted moments. Pearson's criterion takes the model's shares as true, so that an empty data cell still has a variance.</summary>
    public Matrix<double>? CovarianceAt(double[] predicted) =>
        data.CovarianceOf(Rows, [.. Rows.Select((row, i) => IsPearson(row) && row.Se is null && !double.IsNaN(predicted[i]) ? predicted[i] : row.Value!.Value)]);

    private bool IsPearson(Moment row) => Weighting == Weighting.ChiSquare && row.IsShare;

    private bool NeedsVariance(Moment row) => Weighting is not (Weighting.Identity or Weighting.Matrix or Weighting.Scales) && !IsPearson(row);

    private bool HasVariance(Moment row) => CovarianceOf([row]) is not null;

    private double Factor(int row, double predicted) => IsPearson(Rows[row]) ? factors[row] / Math.Sqrt(Math.Max(predicted, LeastShare)) : factors[row];

    private Matrix<double>? CovarianceOf(Moment[] rows) => data.CovarianceOf(rows, [.. rows.Select(row => row.Value!.Value)]);

    /// <summary>Leaves out what the weights cannot be formed for, and names it either way.</summary>
    private Moment[] Informative(Moment[] rows)
    {
        IndependentCount = rows.Length;
        if (rows.Length == 0 || CovarianceOf(rows) is not { } covariance)
            return rows;
        var (independent, notes) = Redundancy.Of(rows, covariance);
        Moment[] kept = Weighting == Weighting.Optimal
            ? [.. independent.Select(i => rows[i])]
            : [.. rows.Where((row, i) => !NeedsVariance(row) || !Redundancy.HasNoVariance(row, covariance[i, i]))];
        IndependentCount = independent.Length + kept.Count(row => IsPearson(row) && row.Value is 0);
        Notes.AddRange(notes);
        if (kept.Length < rows.Length)
            Notes.Add($"The weighting \"{Text.Name(Weighting)}\" leaves out {(Weighting == Weighting.Optimal ? "all of these" : "those without variance")}: {Text.Count(rows.Length - kept.Length, "moment")}.");
        return kept;
    }

    private Matrix<double> Whitening() =>
        DenseAlgebra.Best.Cholesky(CovarianceOf(Rows)!.MapIndexed((i, j, entry) => entry * factors[i] * factors[j]))?.Inverse()
        ?? throw new InputException("The covariance of the data moments is not positive definite, so it has no inverse to weight with.");

    private static Matrix<double> RootOf(Matrix<double> weights)
    {
        double[] size = [.. weights.Diagonal().Select(entry => entry > 0 ? Math.Sqrt(entry) : 1)];
        var svd = DenseAlgebra.Best.Decompose(weights.MapIndexed((i, j, entry) => entry / size[i] / size[j]));
        if (Enumerable.Range(0, svd.Rank(1e-8)).Any(k => svd.Left.Column(k) * svd.Right.Column(k) < 0.5))
            throw new InputException("The matrix of weights is not positive semi-definite: some misses would lower the criterion.");
        return svd.Right.Transpose().MapIndexed((k, j, entry) => Math.Sqrt(svd.Values[k]) * entry * size[j]);
    }
}
