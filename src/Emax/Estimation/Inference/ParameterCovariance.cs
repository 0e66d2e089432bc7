using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// The covariance of estimated parameters. It gives intervals to whatever is computed from them, by the delta method.
/// </summary>
public sealed class ParameterCovariance
{
    /// <summary>
    /// Checks and copies <paramref name="values"/>, whose rows and columns follow <paramref name="paths"/>.
    /// </summary>
    public ParameterCovariance(IReadOnlyList<string> paths, double[,] values)
    {
        Paths = [.. paths];
        Entries = SymmetricMatrix.Checked(paths, values);
    }

    internal ParameterCovariance(IReadOnlyList<string> paths, Matrix<double> entries)
    {
        Paths = paths;
        Entries = (entries + entries.Transpose()) / 2;
    }

    /// <summary>The estimated parameters.</summary>
    public IReadOnlyList<string> Paths { get; }

    /// <summary>
    /// Those of them that the data does not identify, or only weakly, or whose search did not converge. Results that
    /// rest on them say so.
    /// </summary>
    public IReadOnlyList<string> Unidentified { get; init; } = [];

    internal Matrix<double> Entries { get; }

    /// <summary>One entry, by position in <see cref="Paths"/>.</summary>
    public double this[int row, int column] => Entries[row, column];

    internal string? Caveat =>
        Unidentified.Count == 0
            ? null
            : $"These results rest on {Text.Count(Unidentified.Count, "estimate")} that the data does not identify, "
                + $"or only weakly, or whose search did not converge ({Text.List(Unidentified, 3)}). "
                + "Other values fit as well and may give other results, and the intervals do not cover that.";

    /// <summary>For the values at which a search stalled.</summary>
    internal static ParameterCovariance Unknown(string[] paths) =>
        new(paths, Matrix<double>.Build.Dense(paths.Length, paths.Length)) { Unidentified = paths };

    /// <summary>The covariance of estimates from independent samples.</summary>
    internal static ParameterCovariance Join(IReadOnlyList<ParameterCovariance> parts)
    {
        var entries = parts.Select(part => part.Entries).Aggregate((first, next) => first.DiagonalStack(next));
        return new([.. parts.SelectMany(part => part.Paths)], entries)
        {
            Unidentified = [.. parts.SelectMany(part => part.Unidentified)],
        };
    }
}
