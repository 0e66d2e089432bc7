using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>Data moments, and what is known of their sampling error.</summary>
public sealed record Targets(MomentSet Moments)
{
    /// <summary>
    /// Their covariance. Without it, it is built from each moment's <c>Se</c> or <c>N</c>, and the estimate says what
    /// that assumes.
    /// </summary>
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

    /// <summary>The people's moves between states, where a panel gave them to a model that has a likelihood.</summary>
    internal IReadOnlyList<ObservedHistories> Histories { get; private init; } = [];

    /// <summary>Where a moment was read from, for messages.</summary>
    internal Func<MomentKey, string> Origin { get; init; } = _ => "The data";

    /// <summary>
    /// Makes the moments again from people drawn with replacement; null if the people are not at hand.
    /// </summary>
    internal Func<KeyedRandom, Targets>? ResamplePeople { get; init; }

    /// <summary>Independent samples as one.</summary>
    internal static Targets Join(IReadOnlyList<Targets> parts)
    {
        if (parts.Count == 1)
            return parts[0];
        Targets ResampleAll(KeyedRandom random) => Join([.. parts.Select(part => part.ResamplePeople!(random))]);
        bool allHaveCovariance = parts.All(part => part.Covariance is not null);
        return new(new MomentSet(parts.SelectMany(part => part.Moments)))
        {
            Covariance = allHaveCovariance
                ? MomentMatrix.BlockDiagonal([.. parts.Select(part => part.Covariance!)])
                : null,
            Histories = [.. parts.SelectMany(part => part.Histories)],
            Starts = [.. parts.SelectMany(part => part.Starts)],
            ResamplePeople = parts.All(part => part.ResamplePeople is not null) ? ResampleAll : null,
        };
    }

    /// <summary>The same with histories, which a bootstrap then draws again too.</summary>
    internal Targets With(ObservedHistories[] histories)
    {
        Targets Resampled(KeyedRandom random) =>
            ResamplePeople!(random).With(Array.ConvertAll(histories, group => group.Resampled(random)));
        return this with { Histories = histories, ResamplePeople = Resampled };
    }

    /// <summary>
    /// The sampling covariance of some moments, given which are shares and what those shares truly are.
    /// </summary>
    internal Matrix<double>? CovarianceOf(IReadOnlyList<Moment> rows, IReadOnlyList<double> shares)
    {
        if (Covariance is not null)
            return Covariance.Over(rows.Select(row => row.Key));
        bool allHaveErrors = rows.All(row => row.Se is not null || row is { IsShare: true, N: > 0 });
        return allHaveErrors ? CovarianceOfIndependentDraws(rows, shares) : null;
    }

    /// <summary>
    /// A bootstrap sample: of people where they are at hand, and otherwise of the moments themselves.
    /// </summary>
    internal Targets Resample(KeyedRandom random, MomentSet model) =>
        ResamplePeople?.Invoke(random) ?? new MomentResampler(this, random).Draw(model);

    /// <summary>The cells of one distribution are correlated as in a multinomial draw, and nothing else is.</summary>
    private static Matrix<double> CovarianceOfIndependentDraws(IReadOnlyList<Moment> rows, IReadOnlyList<double> shares)
    {
        double Spread(int i) => Math.Sqrt(shares[i] * (1 - shares[i]));
        double Error(int i) => rows[i].Se ?? Spread(i) / Math.Sqrt(rows[i].N!.Value);
        double Correlation(int i, int j)
        {
            if (i == j)
                return 1;
            bool areSiblings =
                rows[i].IsShare && rows[j].IsShare && rows[i].Key.Distribution == rows[j].Key.Distribution;
            double spreads = Spread(i) * Spread(j);
            return areSiblings && spreads > 0 ? -shares[i] * shares[j] / spreads : 0;
        }

        return Matrix<double>.Build.Dense(rows.Count, rows.Count, (i, j) => Correlation(i, j) * Error(i) * Error(j));
    }
}

/// <summary>
/// First states as a table, the model file's key that names such a table, and the model that starts from them.
/// </summary>
internal sealed record ObservedStart(string Key, Table Table, Func<Model, Model> Apply);
