using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>A symmetric matrix whose rows and columns are named moments: a covariance, or weights.</summary>
public sealed class MomentMatrix
{
    private readonly Dictionary<MomentKey, int> index = [];
    private readonly Matrix<double> entries;

    /// <summary>
    /// Checks and copies <paramref name="values"/>, whose rows and columns follow <paramref name="keys"/>.
    /// </summary>
    public MomentMatrix(IReadOnlyList<MomentKey> keys, double[,] values)
    {
        Keys = [.. keys];
        foreach (var key in Keys)
        {
            if (!index.TryAdd(key, index.Count))
                throw new InputException($"The matrix names the moment {key} twice.");
        }
        entries = SymmetricMatrix.Checked(Keys, values);
    }

    /// <summary>The moments, in order.</summary>
    public IReadOnlyList<MomentKey> Keys { get; }

    /// <summary>One entry.</summary>
    public double this[MomentKey row, MomentKey column] => entries[IndexOf(row), IndexOf(column)];

    internal bool LinksGroups
    {
        get
        {
            foreach (var (row, column, entry) in entries.EnumerateIndexed())
            {
                if (entry != 0 && Keys[row].Group != Keys[column].Group)
                    return true;
            }
            return false;
        }
    }

    /// <summary>The covariance of independent samples.</summary>
    internal static MomentMatrix BlockDiagonal(IReadOnlyList<MomentMatrix> blocks)
    {
        var stacked = blocks.Select(block => block.entries).Aggregate((first, next) => first.DiagonalStack(next));
        return new([.. blocks.SelectMany(block => block.Keys)], stacked.ToArray());
    }

    internal bool Contains(MomentKey key) => index.ContainsKey(key);

    internal Matrix<double> Over(IEnumerable<MomentKey> keys)
    {
        int[] at = [.. keys.Select(IndexOf)];
        return Matrix<double>.Build.Dense(at.Length, at.Length, (i, j) => entries[at[i], at[j]]);
    }

    private int IndexOf(MomentKey key) =>
        index.TryGetValue(key, out int at)
            ? at
            : throw new InputException($"The matrix has no row for the moment {key}.");
}
