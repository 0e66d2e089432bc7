using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Predicts the moments that were held back. A miss is the data's own noise less that of the estimate, and the two are
/// correlated where the same people give both, so its covariance is taken from all the moments together.
/// </summary>
internal static class OutOfSample
{
    /// <param name="search">The criterion that was minimised.</param>
    /// <param name="at">The estimate.</param>
    /// <param name="response">The change of each coordinate's estimate per unit of each fitted moment.</param>
    /// <param name="moments">The model's moments at the estimate.</param>
    public static (Prediction[] Predictions, ChiSquareTest? Test) Of(
        Objective search,
        Trial at,
        Matrix<double> response,
        MomentSet moments
    )
    {
        var held = search.Criterion.HeldBack;
        var fitted = search.Criterion.Rows;
        if (held.Length == 0)
            return ([], null);

        var both = Over([.. fitted, .. held], search.Criterion);
        double[] predicted = both.Predictions([moments]);
        Prediction Unjudged(Moment row) => new(row, moments.Find(row.Key)!.Value, Se: null);
        if (new SamplingError(both, predicted, moments).Covariance is not { } sampling)
            return (Array.ConvertAll(held, Unjudged), null);

        var throughEstimate = DenseAlgebra.Best.Multiply(SlopesOf(held, search, at, moments), response);
        var toMisses = (-throughEstimate).Append(Matrix<double>.Build.DenseIdentity(held.Length));
        var covariance = LinearInference.Sandwich(toMisses, sampling);
        Prediction[] predictions =
        [
            .. held.Select(Unjudged).Select((row, i) => row with { Se = ErrorOf(row, covariance[i, i]) }),
        ];
        var ownCovariance = sampling.SubMatrix(fitted.Length, held.Length, fitted.Length, held.Length);
        return (predictions, TestOf(predictions, covariance, Redundancy.Of(held, ownCovariance).Independent.Length));
    }

    private static Criterion Over(Moment[] rows, Criterion criterion) =>
        criterion with
        {
            Rows = rows,
            Weights = new DiagonalWeights(rows, [.. rows.Select(_ => (double?)1)]),
        };

    private static Matrix<double> SlopesOf(Moment[] held, Objective search, Trial at, MomentSet moments)
    {
        var criterion = Over(held, search.Criterion);
        var objective = new Objective(search.Predictor.Of(criterion, tag: " held back"), criterion);
        var centre = objective.Judge(at.Point, criterion.Predictions([moments]));
        return objective.MomentSlopes(centre, objective.StepsAt(centre), Stencil.Central).Best;
    }

    /// <summary>A cell that happens to be empty in the data still has the variance that the model gives it.</summary>
    private static double? ErrorOf(Prediction row, double variance)
    {
        if (row is { Actual: { IsShare: true, N: { } count }, Predicted: { } share })
        {
            double rarer = RareCells.Floored(Math.Min(share, 1 - share), count);
            bool isRare =
                Math.Min(row.Actual.Value!.Value, 1 - row.Actual.Value.Value) * count < RareCells.LeastExpectedCount;
            return Math.Sqrt(isRare ? Math.Max(variance, rarer * (1 - rarer) / count) : variance);
        }
        return row.Predicted is not null && variance > 0 ? Math.Sqrt(variance) : null;
    }

    private static ChiSquareTest? TestOf(Prediction[] rows, Matrix<double> covariance, int freedom)
    {
        if (freedom == 0)
            return null;
        double[] factors = Array.ConvertAll(rows, row => 1 / row.Se ?? 0);
        var misses = Vector<double>.Build.Dense(rows.Length, i => rows[i].MissInErrors ?? 0);
        return SumOfSquaresTest.Of(
            misses,
            covariance.MapIndexed((i, j, entry) => entry * factors[i] * factors[j]),
            freedom
        );
    }
}
