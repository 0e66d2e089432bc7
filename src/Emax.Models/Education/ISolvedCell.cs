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
}

internal static class LifeSimulators
{
    /// <summary>The life of one person of a sample, in which women and men alternate.</summary>
    public static LifeYear[] Follow(this ILifeSimulator simulator, int person, KeyedRandom sample)
    {
        var (rank, sex) = Math.DivRem(person, 2);
        return simulator.Follow((Sex)sex, sample.For(sex).For(rank));
    }
}
