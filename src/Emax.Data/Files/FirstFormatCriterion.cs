using MathNet.Numerics.LinearAlgebra;

namespace Emax.Data;

/// <summary>
/// Which moments the first release fitted, in which order and with what weights. Its checkpoints can be read only by
/// these rules, so they stay as they are when the estimator's change.
/// </summary>
internal sealed class FirstFormatCriterion
{
    private const double EmptyResidual = 100,
        LeastShare = 1e-8;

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
        Moment[] rows =
        [
            .. from row in data.Moments
            where row.Value is not null
            let made = model.Find(row.Key)
            where made is not null
            select row with
            {
                IsShare = made.IsShare,
            },
        ];
        weighting = options.Weighting ?? UsualWeighting(rows, options, scale is not null);
        bool means = options.Means ?? weighting != Weighting.ChiSquare;
        Rows = Informative([
            .. rows.Where(row => (row.IsShare || means) && options.Weights?.Contains(row.Key) != false),
        ]);
        errors = Array.ConvertAll(Rows, row => ErrorOf(row, scale));
        weights =
            weighting == Weighting.Optimal
                ? CovarianceOf(Rows)?.MapIndexed((i, j, entry) => entry / errors[i] / errors[j]).Inverse()
                : options.Weights?.Over(Rows.Select(row => row.Key));
    }

    /// <summary>The data moments, in the order of the stored predictions.</summary>
    public Moment[] Rows { get; }

    public double Of(double[] predicted)
    {
        double Miss(int i) => (Rows[i].Value!.Value - predicted[i]) / Divisor(i, Math.Max(predicted[i], LeastShare));
        var misses = Vector<double>.Build.Dense(Rows.Length, i => double.IsNaN(predicted[i]) ? 0 : Miss(i));
        double penalty = EmptyResidual * EmptyResidual * predicted.Count(double.IsNaN);
        return penalty + (weights is null ? misses * misses : misses * weights * misses);
    }

    /// <summary>Stored predictions as data, each with an error that gives it about the weight that it had.</summary>
    public Targets AsTargets(double[] predicted)
    {
        Moment Target(int i) =>
            new(Rows[i].Key, Rows[i].IsShare ? Math.Clamp(predicted[i], 0, 1) : predicted[i])
            {
                Se =
                    Divisor(i, Math.Max(predicted[i], LeastTargetShare))
                    / Math.Sqrt(weights?[i, i] is > 0 and var own ? own : 1),
            };
        return new(
            new MomentSet(Enumerable.Range(0, Rows.Length).Where(i => !double.IsNaN(predicted[i])).Select(Target))
        );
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

    private Moment[] Informative(Moment[] rows)
    {
        if (rows.Length == 0 || CovarianceOf(rows) is not { } covariance)
            return rows;
        return weighting == Weighting.Optimal
            ? [.. Redundancy.Of(rows, covariance).Independent.Select(i => rows[i])]
            : [.. rows.Where((row, i) => !NeedsVariance(row) || !Redundancy.HasNoVariance(row, covariance[i, i]))];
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
