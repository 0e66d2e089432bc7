namespace Emax;

/// <summary>A move between two of a model's states, into a period, as a row of a panel shows it.</summary>
internal readonly record struct ObservedMove(int Period, long From, long To, long Row);

/// <summary>One person's moves, of which there are fewer than rows by one for each run of periods.</summary>
internal sealed record History(double Weight, ObservedMove[] Moves, int Rows);

/// <summary>The histories of one group. They are made when first asked for, since only a likelihood needs them.</summary>
internal sealed class ObservedHistories(string group, string source, Func<History[]> make)
{
    private readonly Lazy<History[]> people = new(make);

    public string Group => group;

    /// <summary>The file, for messages.</summary>
    public string Source => source;

    public History[] People => people.Value;

    public ObservedHistories Resampled(KeyedRandom random) =>
        new(group, source, () => [.. random.For(group).Resample(People.Length).Select(person => People[person])]);

    /// <summary>Each move as a person of its own.</summary>
    public ObservedHistories ByRow() =>
        new(group, source, () => [.. People.SelectMany(person => person.Moves.Select(move => new History(person.Weight, [move], 2)))]);
}

/// <summary>A model's likelihood of one group's histories.</summary>
internal interface ILikelihood
{
    /// <summary>Whether it mixes over types, so that a person's moves are not independent.</summary>
    bool IsMixture { get; }

    /// <summary>By person. Throws <see cref="InputException"/> if these parameters rule someone out.</summary>
    double[] LogLikelihoods(ParameterSet parameters, RunOptions run);
}
