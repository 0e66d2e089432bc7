using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The covariance of estimated parameters. It gives intervals to whatever is computed from them, by the delta method.</summary>
public sealed class ParameterCovariance
{
    /// <summary>Checks and copies <paramref name="values"/>, whose rows and columns follow <paramref name="paths"/>.</summary>
    public ParameterCovariance(IReadOnlyList<string> paths, double[,] values) => (Paths, Entries) = ([.. paths], SymmetricMatrix.Checked(paths, values));

    internal ParameterCovariance(IReadOnlyList<string> paths, Matrix<double> entries) => (Paths, Entries) = (paths, (entries + entries.Transpose()) / 2);

    /// <summary>The estimated parameters.</summary>
    public IReadOnlyList<string> Paths { get; }

    /// <summary>Those of them that the data does not identify, or only weakly. Results that rest on them say so.</summary>
    public IReadOnlyList<string> Unidentified { get; init; } = [];

    internal Matrix<double> Entries { get; }

    /// <summary>One entry, by position in <see cref="Paths"/>.</summary>
    public double this[int row, int column] => Entries[row, column];

    internal string? Caveat => Unidentified.Count == 0 ? null
        : $"These results rest on {Text.Count(Unidentified.Count, "estimate")} that the data does not identify, or only weakly ({Text.List(Unidentified, 3)}). "
            + "Other values fit as well and may give other results, and the intervals do not cover that.";

    /// <summary>
    /// The standard errors of <paramref name="values"/>, which <paramref name="compute"/> gives at <paramref name="parameters"/>
    /// and which only the parameters of <paramref name="groups"/> change. NaN stays NaN.
    /// </summary>
    internal double[] ErrorsOf(Model model, ParameterSet parameters, IEnumerable<string> groups, double[] values, Func<ParameterSet, string, double[]> compute, RunOptions run, string task)
    {
        int[] used = [.. Enumerable.Range(0, Paths.Count).Where(k => Entries[k, k] > 0 && groups.Any(group => model.Affects(Paths[k], group)))];
        if (used.Length == 0)
            return [.. values.Select(_ => double.NaN)];
        double[][] slopes = run.Map(used.Length, n =>
        {
            var (moved, step) = Move(parameters, used[n], model.Roughness is null ? 0.02 : 1);
            return compute(moved, Paths[used[n]]).Zip(values, (after, before) => (after - before) / step).ToArray();
        }, task);
        var jacobian = Matrix<double>.Build.DenseOfColumnArrays(slopes);
        var spread = DenseAlgebra.Best.Multiply(jacobian, Matrix<double>.Build.Dense(used.Length, used.Length, (i, j) => Entries[used[i], used[j]]));
        return [.. spread.PointwiseMultiply(jacobian).RowSums().Select(variance => Math.Sqrt(Math.Max(0, variance)))];
    }

    /// <summary>A share is raised and its set rescaled. The covariance keeps the sum fixed, so the rescaling cancels in it.</summary>
    private (ParameterSet Moved, double Step) Move(ParameterSet parameters, int k, double fraction)
    {
        int index = parameters.IndexOf(Paths[k]);
        var parameter = parameters[index];
        double step = fraction * Math.Min(Math.Sqrt(Entries[k, k]), parameter.Scale ?? double.PositiveInfinity);
        int[]? shares = parameters.ShareSets.FirstOrDefault(set => set.Contains(index));
        while (shares is null && !parameter.Domain.Contains(parameter.Value + step))
            step *= -0.75;
        double[] values = parameters.CopyValues();
        values[index] += step;
        foreach (int share in shares ?? [])
            values[share] /= 1 + step;
        return (parameters.WithValues(values), step);
    }
}
