using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The Wald test that the estimates within each of some sets are equal.</summary>
internal static class EqualityTest
{
    /// <summary>
    /// A difference, or a combination of them, with less than this share of the usual variance is fixed by a tie or
    /// by a sum of shares, and is not tested.
    /// </summary>
    private const double LeastVariance = 1e-8;

    /// <summary>Null if there is no difference to test.</summary>
    public static ChiSquareTest? Of(IEnumerable<IEnumerable<ParameterEstimate>> sets, ParameterCovariance covariance)
    {
        var pairs = sets.SelectMany(set => set.Zip(set.Skip(1)))
            .Where(pair => pair.First.Path != pair.Second.Path)
            .ToArray();
        if (pairs.Length == 0)
            return null;

        // Each difference is in units of the error that it would have between independent estimates.
        double UnitOf(int row) => double.Hypot(pairs[row].First.Se!.Value, pairs[row].Second.Se!.Value);
        int SignOf(int row, string path) =>
            (pairs[row].First.Path == path ? 1 : 0) - (pairs[row].Second.Path == path ? 1 : 0);
        var contrasts = Matrix<double>.Build.Dense(pairs.Length, covariance.Paths.Count, (row, k) =>
            SignOf(row, covariance.Paths[k]) / UnitOf(row)
        );
        var differences = Vector<double>.Build.Dense(pairs.Length, row =>
            (pairs[row].First.Value - pairs[row].Second.Value) / UnitOf(row)
        );

        var axes = DenseAlgebra.Best.Decompose(LinearInference.Sandwich(contrasts, covariance.Entries));
        int freedom = axes.Values.Count(variance => variance > LeastVariance);
        if (freedom == 0)
            return null;
        double statistic = Enumerable
            .Range(0, freedom)
            .Sum(k => Math.Pow(axes.Left.Column(k) * differences, 2) / axes.Values[k]);
        return new(statistic, freedom, 1 - ChiSquared.CDF(freedom, statistic));
    }
}
