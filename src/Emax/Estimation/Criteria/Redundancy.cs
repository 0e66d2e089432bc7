using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// Finds the moments that add nothing to those before them, and says why. It builds the Cholesky factor of their
/// correlations a row at a time: what is left on the diagonal is the share of a moment's variance that is its own.
/// </summary>
internal sealed class Redundancy
{
    /// <summary>
    /// The share of a moment's variance that must be its own. Rounding in a stored covariance leaves less.
    /// </summary>
    private const double LeastOwnVariance = 1e-8;

    /// <summary>A standard error below this fraction of its moment is rounding.</summary>
    private const double LeastRelativeError = 1e-13;

    /// <summary>Shares that sum to one within this are a whole distribution.</summary>
    private const double ShareRounding = 0.005;

    private const int NamesShown = 20;

    private readonly IReadOnlyList<Moment> rows;
    private readonly Matrix<double> covariance;
    private readonly List<int> independent = [];
    private readonly List<double[]> factor = [];
    private readonly List<MomentKey> constants = [];
    private readonly List<MomentKey> lastCells = [];
    private readonly List<string> combinations = [];

    private Redundancy(IReadOnlyList<Moment> rows, Matrix<double> covariance)
    {
        this.rows = rows;
        this.covariance = covariance;
    }

    /// <summary>The positions of the moments with variance of their own, and notes on the rest.</summary>
    public static (int[] Independent, string[] Notes) Of(IReadOnlyList<Moment> rows, Matrix<double> covariance)
    {
        var redundancy = new Redundancy(rows, covariance);
        for (int i = 0; i < rows.Count; i++)
            redundancy.Classify(i);
        return ([.. redundancy.independent], [.. redundancy.Notes()]);
    }

    public static bool HasNoVariance(Moment row, double variance) =>
        Math.Sqrt(variance) <= LeastRelativeError * Math.Abs(row.Value!.Value);

    private void Classify(int i)
    {
        if (!Varies(i))
        {
            constants.Add(rows[i].Key);
            return;
        }
        if (IsLastCell(i))
        {
            lastCells.Add(rows[i].Key);
            return;
        }

        var (loadings, ownVariance) = OnEarlierMoments(i);
        if (ownVariance < LeastOwnVariance)
        {
            combinations.Add(DescribeCombination(i));
            return;
        }
        independent.Add(i);
        factor.Add([.. loadings, Math.Sqrt(ownVariance)]);
    }

    private (double[] Loadings, double OwnVariance) OnEarlierMoments(int i)
    {
        var loadings = new double[independent.Count];
        double ownVariance = 1;
        for (int k = 0; k < loadings.Length; k++)
        {
            double unexplained = Correlation(i, independent[k]);
            for (int m = 0; m < k; m++)
                unexplained -= loadings[m] * factor[k][m];
            loadings[k] = unexplained / factor[k][k];
            ownVariance -= loadings[k] * loadings[k];
        }
        return (loadings, ownVariance);
    }

    private bool Varies(int i) => !HasNoVariance(rows[i], covariance[i, i]);

    private double Correlation(int i, int j) =>
        covariance[i, j] / Math.Sqrt(covariance[i, i]) / Math.Sqrt(covariance[j, j]);

    /// <summary>Whether it is the last varying cell of a whole distribution, and so follows from the others.</summary>
    private bool IsLastCell(int i)
    {
        if (!rows[i].IsShare)
            return false;
        bool IsSibling(int j) => rows[j].IsShare && rows[j].Key.Distribution == rows[i].Key.Distribution;
        int[] cells = [.. Enumerable.Range(0, rows.Count).Where(IsSibling)];
        double sum = cells.Sum(j => rows[j].Value!.Value);
        return cells.Length > 1 && Math.Abs(sum - 1) < ShareRounding && cells.Last(Varies) == i;
    }

    private string DescribeCombination(int i)
    {
        int twin = independent.FindIndex(j => Math.Abs(Correlation(i, j)) > 1 - LeastOwnVariance);
        return twin >= 0
            ? $"{rows[i].Key} duplicates {rows[independent[twin]].Key}"
            : $"{rows[i].Key} is a combination of others";
    }

    private IEnumerable<string> Notes()
    {
        if (lastCells.Count > 0)
        {
            string variables = Text.List(lastCells.Select(key => key.Variable).Distinct(), NamesShown);
            yield return $"Implied by shares that sum to one: the last cell of each {variables} distribution.";
        }
        if (constants.Count > 0)
            yield return $"Without sampling variance in the data: {Text.List(constants, NamesShown)}.";
        if (combinations.Count > 0)
            yield return $"Redundant: {Text.List(combinations, NamesShown)}.";
    }
}
