using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Finds the moments that add nothing to those before them, and says why.</summary>
internal static class Redundancy
{
    /// <summary>The share of a moment's variance that must be its own. Rounding in a stored covariance leaves less than this.</summary>
    private const double OwnVariance = 1e-8;

    /// <summary>The positions of the moments with variance of their own, and notes on the rest.</summary>
    public static (int[] Independent, string[] Notes) Of(IReadOnlyList<Moment> rows, Matrix<double> covariance)
    {
        var (kept, factor) = (new List<int>(), new List<double[]>());
        var (constant, sums, others) = (new List<MomentKey>(), new List<MomentKey>(), new List<string>());
        double Correlation(int i, int j) => covariance[i, j] / Math.Sqrt(covariance[i, i]) / Math.Sqrt(covariance[j, j]);
        for (int i = 0; i < rows.Count; i++)
        {
            if (HasNoVariance(rows[i], covariance[i, i]))
            {
                constant.Add(rows[i].Key);
                continue;
            }
            // One more row of the Cholesky factor of the correlation matrix.
            var row = new double[kept.Count + 1];
            double left = 1;
            for (int k = 0; k < kept.Count; k++)
            {
                double entry = Correlation(i, kept[k]);
                for (int m = 0; m < k; m++)
                    entry -= row[m] * factor[k][m];
                row[k] = entry / factor[k][k];
                left -= row[k] * row[k];
            }
            if (rows[i].IsShare && IsLastCell(rows, covariance, i))
            {
                sums.Add(rows[i].Key);
            }
            else if (left < OwnVariance)
            {
                int twin = kept.FindIndex(j => Math.Abs(Correlation(i, j)) > 1 - OwnVariance);
                others.Add(twin >= 0 ? $"{rows[i].Key} duplicates {rows[kept[twin]].Key}" : $"{rows[i].Key} is a combination of others");
            }
            else
            {
                row[^1] = Math.Sqrt(left);
                kept.Add(i);
                factor.Add(row);
            }
        }
        string?[] notes =
        [
            sums.Count > 0 ? $"Implied by shares that sum to one: the last cell of each {Text.List(sums.Select(key => key.Variable).Distinct(), 20)} distribution." : null,
            constant.Count > 0 ? $"Without sampling variance in the data: {Text.List(constant, 20)}." : null,
            others.Count > 0 ? $"Redundant: {Text.List(others, 20)}." : null,
        ];
        return ([.. kept], [.. notes.OfType<string>()]);
    }

    public static bool HasNoVariance(Moment row, double variance) => Math.Sqrt(variance) <= 1e-13 * Math.Abs(row.Value!.Value);

    private static bool IsLastCell(IReadOnlyList<Moment> rows, Matrix<double> covariance, int i)
    {
        int[] cells = [.. Enumerable.Range(0, rows.Count).Where(j => rows[j].IsShare && rows[j].Key.Distribution == rows[i].Key.Distribution)];
        return cells.Last(j => !HasNoVariance(rows[j], covariance[j, j])) == i && cells.Length > 1 && Math.Abs(cells.Sum(j => rows[j].Value!.Value) - 1) < 0.005;
    }
}
