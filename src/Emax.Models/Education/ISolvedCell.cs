namespace Emax.Models.Education;

/// <summary>
/// One cell's values, under either rule of choice. Dispose of it so that the next solve can reuse its memory.
/// </summary>
internal interface ISolvedCell : IDisposable
{
    Society Society { get; }

    /// <summary>The last age at which its people can choose.</summary>
    int LastAge { get; }

    ILifeSimulator Simulator();
}

/// <summary>Simulates lives by a solved cell's values. It may be used from several threads at once.</summary>
internal interface ILifeSimulator
{
    LifeYear[] Follow(Sex sex, KeyedRandom person);

    /// <summary>The lives that following each alone would give.</summary>
    LifeYear[][] Follow(SampledPerson[] people) => Array.ConvertAll(people, person => Follow(person.Sex, person.Draws));
}

/// <summary>Someone to simulate, with the random numbers of their life.</summary>
internal readonly record struct SampledPerson(Sex Sex, KeyedRandom Draws)
{
    /// <summary>In a sample, women and men alternate.</summary>
    public static SampledPerson Of(KeyedRandom sample, int person)
    {
        var (rank, sex) = Math.DivRem(person, 2);
        return new((Sex)sex, sample.For(sex).For(rank));
    }
}

internal static class LifeSimulators
{
    /// <summary>The life of one person of a sample.</summary>
    public static LifeYear[] Follow(this ILifeSimulator simulator, int person, KeyedRandom sample)
    {
        var (sex, draws) = SampledPerson.Of(sample, person);
        return simulator.Follow(sex, draws);
    }
}
