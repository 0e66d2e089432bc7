namespace Emax;

/// <summary>A person in one of a model's states, as a row of a panel shows them.</summary>
internal readonly record struct Sighting(int Period, long State, long Row);

/// <summary>One person's sightings, in order, and the number of their rows that lack a state.</summary>
internal sealed record History(double Weight, Sighting[] Seen, int PartialRows)
{
    /// <summary>From one period to the next.</summary>
    public IEnumerable<(Sighting From, Sighting To)> Moves =>
        Pairs.Where(pair => pair.To.Period == pair.From.Period + 1);

    public IEnumerable<(Sighting From, Sighting To)> Gaps => Pairs.Where(pair => pair.To.Period > pair.From.Period + 1);

    private IEnumerable<(Sighting From, Sighting To)> Pairs => Seen.Zip(Seen.Skip(1));
}

/// <summary>
/// The histories of one group. They are made when first asked for, since only a likelihood needs them.
/// </summary>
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
        new(group, source, () =>
            [
                .. People.SelectMany(person =>
                    person.Moves.Select(move => new History(person.Weight, [move.From, move.To], 0))
                ),
            ]
        );
}

/// <summary>A model's likelihood of one group's histories.</summary>
internal interface ILikelihood
{
    /// <summary>Whether it mixes over types, so that a person's moves are not independent.</summary>
    bool IsMixture { get; }

    /// <summary>How much of the types' shares first rows and gaps would move, as a mean over people.</summary>
    double Selection(ParameterSet parameters, RunOptions run);

    /// <summary>By person. Throws <see cref="InputException"/> if these parameters rule someone out.</summary>
    double[] LogLikelihoods(ParameterSet parameters, RunOptions run);
}
