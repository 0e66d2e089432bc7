using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Data moments, and what is known of their sampling error.</summary>
public sealed record Targets(MomentSet Moments)
{
    /// <summary>Their covariance. Without it, it is built from each moment's <c>Se</c> or <c>N</c>, and the estimate says what that assumes.</summary>
    public MomentMatrix? Covariance { get; init; }

    /// <summary>What was dropped or assumed in making them.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>What casts doubt on them.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>An account of the panel that they come from.</summary>
    internal IReadOnlyList<Table> Tables { get; init; } = [];

    /// <summary>The same data in a form of the model's own, to be written beside the results.</summary>
    internal IReadOnlyList<Table> Files { get; init; } = [];

    /// <summary>The people's first observed states, for a model that starts from them.</summary>
    internal IReadOnlyList<ObservedStart> Starts { get; init; } = [];

    /// <summary>Where a moment was read from, for messages.</summary>
    internal Func<MomentKey, string> Origin { get; init; } = _ => "The data";

    /// <summary>Makes the moments again from people drawn with replacement; null if the people are not at hand.</summary>
    internal Func<KeyedRandom, Targets>? ResamplePeople { get; init; }

    /// <summary>Independent samples as one.</summary>
    internal static Targets Join(IReadOnlyList<Targets> parts) => parts.Count == 1 ? parts[0] : new(new MomentSet(parts.SelectMany(part => part.Moments)))
    {
        Covariance = parts.Any(part => part.Covariance is null) ? null : new(
            [.. parts.SelectMany(part => part.Covariance!.Keys)],
            parts.Select(part => part.Covariance!.Over(part.Covariance.Keys)).Aggregate((a, b) => a.DiagonalStack(b)).ToArray()),
        Starts = [.. parts.SelectMany(part => part.Starts)],
        ResamplePeople = parts.Any(part => part.ResamplePeople is null) ? null : random => Join([.. parts.Select(part => part.ResamplePeople!(random))]),
    };

    /// <summary>The sampling covariance of some moments, given which are shares and what those shares truly are.</summary>
    internal Matrix<double>? CovarianceOf(IReadOnlyList<Moment> rows, IReadOnlyList<double> shares)
    {
        if (Covariance is not null)
            return Covariance.Over(rows.Select(row => row.Key));
        if (rows.Any(row => row.Se is null && !(row.IsShare && row.N > 0)))
            return null;
        double Spread(int i) => Math.Sqrt(shares[i] * (1 - shares[i]));
        double Error(int i) => rows[i].Se ?? Spread(i) / Math.Sqrt(rows[i].N!.Value);
        // The cells of one distribution are correlated as in a multinomial draw.
        double Correlation(int i, int j) => i == j ? 1
            : rows[i].IsShare && rows[j].IsShare && rows[i].Key.Distribution == rows[j].Key.Distribution && Spread(i) * Spread(j) > 0
                ? -shares[i] * shares[j] / (Spread(i) * Spread(j))
                : 0;
        return Matrix<double>.Build.Dense(rows.Count, rows.Count, (i, j) => Correlation(i, j) * Error(i) * Error(j));
    }

    /// <summary>A bootstrap sample: of people where they are at hand, and otherwise of the moments themselves.</summary>
    internal Targets Resample(KeyedRandom random, MomentSet model)
    {
        if (ResamplePeople is not null)
            return ResamplePeople(random);
        Moment[] rows = [.. Moments.Where(row => row.Value is not null).Select(row => row with { IsShare = model.Find(row.Key)?.IsShare ?? false })];
        Moment[] counted = [.. rows.Where(row => Covariance is null && row is { IsShare: true, Se: null, N: > 0 })];
        Moment[] measured = [.. rows.Except(counted).Where(row => Covariance is not null || row.Se is not null)];
        var drawn = new Dictionary<MomentKey, double>();
        var generator = new MathNet.Numerics.Random.Xoshiro256StarStar((int)random.Bits);
        foreach (var cells in counted.GroupBy(row => row.Key.Distribution))
        {
            double[] shares = [.. cells.Select(cell => cell.Value!.Value), Math.Max(0, 1 - cells.Sum(cell => cell.Value!.Value))];
            int size = Math.Max(1, (int)Math.Round(cells.First().N!.Value));
            foreach (var (cell, count) in cells.Zip(Multinomial.Sample(generator, shares, size)))
                drawn[cell.Key] = (double)count / size;
        }
        if (measured.Length > 0)
        {
            var svd = DenseAlgebra.Best.Decompose(CovarianceOf(measured, [.. measured.Select(row => row.Value!.Value)])!);
            var noise = svd.Left * Vector<double>.Build.Dense(measured.Length, i => Math.Sqrt(svd.Values[i]) * random.Normal(i));
            foreach (var (row, error) in measured.Zip(noise))
                drawn[row.Key] = row.IsShare ? Math.Clamp(row.Value!.Value + error, 0, 1) : row.Value!.Value + error;
        }
        return this with { Moments = new(Moments.Select(row => drawn.TryGetValue(row.Key, out double value) ? row with { Value = value } : row)) };
    }
}

/// <summary>First states as a table, the model file's key that names such a table, and the model that starts from them.</summary>
internal sealed record ObservedStart(string Key, Table Table, Func<Model, Model> Apply);
