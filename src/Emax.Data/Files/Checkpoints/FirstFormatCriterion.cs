using MathNet.Numerics.LinearAlgebra;

namespace Emax.Data;

/// <summary>
/// Which moments the first release fitted, in which order and with what weights. Its checkpoints can be read only by
/// these rules, so they stay as they are when the estimator's change.
/// </summary>
internal sealed class FirstFormatCriterion
{
    /// <summary>The residual of a moment that the model leaves empty.</summary>
    private const double EmptyResidual = 100;

    /// <summary>The floor under a predicted share in Pearson's divisor.</summary>
    private const double LeastShare = 1e-8;

    /// <summary>In a search for stored moments, no cell weighs more than one of this share.</summary>
    private const double LeastTargetShare = 1e-3;

    private readonly Targets data;
    private readonly Weighting weighting;

    /// <summary>What each moment's miss is divided by, but for Pearson's root of the predicted share.</summary>
    private readonly double[] errors;

    /// <summary>The weights of the divided misses; null where they are just squared.</summary>
    private readonly Matrix<double>? weights;

    public FirstFormatCriterion(Targets data, MomentSet model, EstimationOptions options, Func<Moment, double>? scale)
    {
        this.data = data;
        Moment[] candidates = [.. MomentsInBoth(data, model)];
        weighting = options.Weighting ?? UsualWeighting(candidates, options, hasScales: scale is not null);
        Rows = Informative(Chosen(candidates, options));
        errors = Array.ConvertAll(Rows, row => ErrorOf(row, scale));
        weights =
            weighting == Weighting.Optimal ? OptimalWeights() : options.Weights?.Over(Rows.Select(row => row.Key));
    }

    /// <summary>The data moments, in the order of the stored predictions.</summary>
    public Moment[] Rows { get; }

    /// <summary>The criterion at stored predictions, in which NaN stands for an empty moment.</summary>
    public double Of(double[] predicted)
    {
        var misses = Vector<double>.Build.Dense(Rows.Length, row => DividedMiss(row, predicted[row]));
        double penalty = EmptyResidual * EmptyResidual * predicted.Count(double.IsNaN);
        double distance = weights is null ? misses * misses : misses * weights * misses;
        return penalty + distance;
    }

    /// <summary>Stored predictions as data, each with an error that gives it about the weight that it had.</summary>
    public Targets AsTargets(double[] predicted)
    {
        var present = Enumerable.Range(0, Rows.Length).Where(row => !double.IsNaN(predicted[row]));
        return new Targets(new MomentSet(present.Select(row => AsTarget(row, predicted[row]))));
    }

    private double DividedMiss(int row, double predicted)
    {
        if (double.IsNaN(predicted))
            return 0;
        return (Rows[row].Value!.Value - predicted) / Divisor(row, Math.Max(predicted, LeastShare));
    }

    private Moment AsTarget(int row, double predicted)
    {
        double value = Rows[row].IsShare ? Math.Clamp(predicted, 0, 1) : predicted;
        double divisor = Divisor(row, Math.Max(predicted, LeastTargetShare));
        double weight = weights is not null && weights[row, row] > 0 ? weights[row, row] : 1;
        return new Moment(Rows[row].Key, value) { Se = divisor / Math.Sqrt(weight) };
    }

    /// <summary>The data moments that have a value and that the model makes. It says which are shares.</summary>
    private static IEnumerable<Moment> MomentsInBoth(Targets data, MomentSet model)
    {
        foreach (var row in data.Moments.Where(row => row.Value is not null))
        {
            if (model.Find(row.Key) is { } made)
                yield return row with
                {
                    IsShare = made.IsShare,
                };
        }
    }

    private Weighting UsualWeighting(Moment[] rows, EstimationOptions options, bool hasScales)
    {
        if (options.Weights is not null)
            return Weighting.Matrix;
        if (rows.Any(row => row is { IsShare: true, N: not null }))
            return Weighting.ChiSquare;
        if (data.Covariance is not null || rows.Any(row => row.Se is not null))
            return Weighting.InverseVariance;
        return hasScales ? Weighting.Scales : Weighting.Identity;
    }

    private Moment[] Chosen(Moment[] rows, EstimationOptions options)
    {
        bool fitsMeans = options.Means ?? weighting != Weighting.ChiSquare;
        bool HasWeight(Moment row) => options.Weights is null || options.Weights.Contains(row.Key);

        return Array.FindAll(rows, row => (row.IsShare || fitsMeans) && HasWeight(row));
    }

    /// <summary>Leaves out the moments whose weight would be infinite.</summary>
    private Moment[] Informative(Moment[] rows)
    {
        if (rows.Length == 0 || CovarianceOf(rows) is not { } covariance)
            return rows;
        if (weighting == Weighting.Optimal)
            return [.. Redundancy.Of(rows, covariance).Independent.Select(i => rows[i])];

        bool CanBeWeighted(Moment row, int i) =>
            !NeedsVariance(row) || !Redundancy.HasNoVariance(row, covariance[i, i]);
        return [.. rows.Where(CanBeWeighted)];
    }

    /// <summary>The misses are divided by their errors, so their weights are the inverse correlations.</summary>
    private Matrix<double>? OptimalWeights()
    {
        var correlations = CovarianceOf(Rows)?.MapIndexed((i, j, entry) => entry / errors[i] / errors[j]);
        return correlations?.Inverse();
    }

    private double ErrorOf(Moment row, Func<Moment, double>? scale)
    {
        if (IsPearson(row))
            return 1 / Math.Sqrt(row.N ?? 1);
        if (NeedsVariance(row))
            return Math.Sqrt(CovarianceOf([row])?[0, 0] ?? 1);
        return weighting == Weighting.Scales && scale is not null ? scale(row) : 1;
    }

    private double Divisor(int row, double share) =>
        IsPearson(Rows[row]) ? errors[row] * Math.Sqrt(share) : errors[row];

    private bool IsPearson(Moment row) => weighting == Weighting.ChiSquare && row.IsShare;

    private bool NeedsVariance(Moment row) =>
        weighting is not (Weighting.Identity or Weighting.Matrix or Weighting.Scales) && !IsPearson(row);

    private Matrix<double>? CovarianceOf(Moment[] rows) =>
        data.CovarianceOf(rows, [.. rows.Select(row => row.Value!.Value)]);
}
