using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The distance between data and model moments. <see cref="CriterionBuilder"/> makes it.</summary>
/// <param name="Data">All of the data.</param>
/// <param name="Rows">The data moments that are fitted. Predictions come in this order.</param>
/// <param name="Weighting">The kind of weights.</param>
/// <param name="Weights">The weights.</param>
/// <param name="IndependentCount">How many fitted moments are not implied by the others.</param>
/// <param name="Notes">What was left out, and why.</param>
internal sealed record Criterion(
    Targets Data,
    Moment[] Rows,
    Weighting Weighting,
    IWeights Weights,
    int IndependentCount,
    IReadOnlyList<string> Notes
)
{
    /// <summary>Whether the weights owe nothing to the sampling noise of the data's shares.</summary>
    public bool HasWeightsFromModel { get; init; }

    /// <summary>The data moments that are kept from the search, to test its result.</summary>
    public Moment[] HeldBack { get; init; } = [];

    /// <summary>The model's values of the fitted moments, with NaN where it leaves one empty.</summary>
    public double[] Predictions(IReadOnlyList<MomentSet> model)
    {
        double Predict(Moment row)
        {
            var made = model.Select(moments => moments.Find(row.Key)).FirstOrDefault(found => found is not null);
            if (made is null)
                throw new SolveException($"The model did not make the moment {row.Key}.");
            return made.Value ?? double.NaN;
        }

        return Array.ConvertAll(Rows, Predict);
    }

    /// <summary>The moments under which the model has nobody, although the data has.</summary>
    public MomentKey[] EmptyAt(double[] predicted) =>
        KeysWhere(i => double.IsNaN(predicted[i]) || (IsCapped(i, predicted) && predicted[i] < Pearson.LeastShare));

    /// <summary>The shares whose terms are less than Pearson's.</summary>
    public MomentKey[] CappedAt(double[] predicted) => KeysWhere(i => IsCapped(i, predicted));

    /// <summary>
    /// The sampling covariance of the fitted moments. Where it is built from counts, and the weights take the model's
    /// shares as true, so does this: an empty data cell then still has a variance.
    /// </summary>
    public Matrix<double>? CovarianceAt(double[] predicted)
    {
        double TrueValue(Moment row, int i)
        {
            bool isCounted = row is { IsShare: true, Se: null };
            return HasWeightsFromModel && isCounted && !double.IsNaN(predicted[i]) ? predicted[i] : row.Value!.Value;
        }

        return Data.CovarianceOf(Rows, [.. Rows.Select(TrueValue)]);
    }

    /// <summary>The mean of the criterion if these predictions were the truth; null without sampling errors.</summary>
    public double? ExpectedAt(double[] predicted)
    {
        if (CovarianceAt(predicted) is not { } covariance)
            return null;
        var root = Weights.RootAt(predicted);
        return DenseAlgebra.Best.Multiply(root, covariance).PointwiseMultiply(root).RowSums().Sum();
    }

    private bool IsCapped(int row, double[] predicted) =>
        Weighting == Weighting.ChiSquare && Rows[row].IsShare && Pearson.IsCapped(Rows[row], predicted[row]);

    private MomentKey[] KeysWhere(Func<int, bool> holds) => [.. Rows.Where((_, i) => holds(i)).Select(row => row.Key)];
}
