using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Efficient weights that are honest in small samples. A covariance estimated from the sample is correlated with the
/// sample's moments, and its inverse then biases the estimates and shrinks their errors (Altonji and Segal 1996). So a
/// first step estimates under the chi-square, and the second weights by the model's covariance at that estimate.
/// Standard errors still use the data's covariance, and so do not rest on the model's being right.
/// </summary>
internal static class TwoStepWeights
{
    private const int SimulatedPeople = 10_000;

    /// <summary>
    /// The fraction by which each variance is raised. Some combinations of moments hardly vary in the model, and would
    /// otherwise get a weight that magnifies the solver's grid error, and any small way in which the data differs.
    /// </summary>
    private const double Ridge = 0.02;

    /// <summary>
    /// Weights that users state through <c>se</c> alone, or through moments without counts, are used as given.
    /// </summary>
    public static bool Apply(EstimationOptions options, Targets data, Moment[] matched)
    {
        if (options.Weighting is not (Weighting.Optimal or Weighting.InverseVariance))
            return false;
        if (matched.Any(row => row.N is null) || !matched.Any(row => row.IsShare))
            return false;
        return data.Covariance is not null || matched.All(row => !row.IsShare || row.Se is null);
    }

    public static EstimationOptions ForFirstStep(EstimationOptions options) =>
        options with
        {
            Weighting = Weighting.ChiSquare,
            Means = options.Means ?? true,
        };

    /// <summary>
    /// The criterion of the second step, over the same moments. Null if the model cannot give its weights.
    /// </summary>
    public static Criterion? SecondStep(Objective first, Trial estimate, EstimationOptions options)
    {
        var criterion = first.Criterion;
        bool isClustered = criterion.Data.Covariance is not null;
        var covariance = isClustered
            ? Simulated(first, estimate, options.Seed)
            : criterion.CovarianceAt(estimate.Predicted!);
        if (covariance is null)
            return null;

        Regularise(covariance, criterion.Rows);
        IWeights weights =
            options.Weighting == Weighting.Optimal
                ? MatrixWeights.Inverting(criterion.Rows, covariance)
                : new DiagonalWeights(
                    criterion.Rows,
                    [.. covariance.Diagonal().Select(variance => 1 / Math.Sqrt(variance))]
                );
        string source = isClustered
            ? $"of {Text.Number(SimulatedPeople, "N0")} people simulated"
            : "of the model's shares";
        string note =
            $"The weights come from the covariance {source} at a first estimate under the chi-square. "
            + "Weights from the data's own covariance would bias the estimates (Altonji and Segal 1996).";
        return criterion with
        {
            Weighting = options.Weighting!.Value,
            Weights = weights,
            Notes = [.. criterion.Notes, note],
        };
    }

    /// <summary>The covariance of a simulated panel, rescaled to the data's numbers of observations.</summary>
    private static Matrix<double>? Simulated(Objective first, Trial estimate, long seed)
    {
        long ownSeed = (long)new KeyedRandom((ulong)seed).For("weights").Bits;
        if (TrySample(first, first.Space.At(estimate.Point), ownSeed) is not { Covariance: { } simulated } sample)
            return null;

        var rows = first.Criterion.Rows;
        var covariance = first.Criterion.CovarianceAt(estimate.Predicted!)!;
        double? Rescaling(Moment row) =>
            sample.Moments.Find(row.Key) is { N: { } count } && (row.IsShare || simulated[row.Key, row.Key] > 0)
                ? Math.Sqrt(count / row.N!.Value)
                : null;
        double?[] rescaling = Array.ConvertAll(rows, Rescaling);

        // A moment that the simulation lacks keeps the data's variance.
        double Entry(int i, int j, double ofData) =>
            rescaling[i] * rescaling[j] is { } factor ? factor * simulated[rows[i].Key, rows[j].Key]
            : i == j ? ofData
            : 0;
        return covariance.MapIndexed(Entry, Zeros.Include);
    }

    private static Targets? TrySample(Objective first, ParameterSet parameters, long seed)
    {
        try
        {
            var groups = first.Groups.Select(group =>
                first.Model.Sample(new(parameters, group), SimulatedPeople, seed)
            );
            return Targets.Join([.. groups]);
        }
        catch (InputException)
        {
            // That is how a model says that it draws no samples.
            return null;
        }
    }

    private static void Regularise(Matrix<double> covariance, Moment[] rows)
    {
        foreach (var (i, row) in rows.Index())
        {
            double least = row.IsShare ? RareCells.LeastVariance(row.N!.Value) : 0;
            covariance[i, i] = Math.Max(least, (1 + Ridge) * covariance[i, i]);
        }
    }
}
