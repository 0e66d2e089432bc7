namespace Emax;

/// <summary>
/// Random numbers addressed by what they are for (person, period, purpose) and not by the order of asking, so that they
/// stay the same whatever the parameters, the choices or the thread count.
/// </summary>
internal readonly struct KeyedRandom(ulong state)
{
    private const ulong GoldenRatio = 0x9E3779B97F4A7C15;

    /// <summary>An independent family of draws.</summary>
    public KeyedRandom For(long key) => new(Mix(Mix(state + GoldenRatio) + (ulong)key * GoldenRatio));

    public KeyedRandom For(string name)
    {
        var family = this;
        foreach (char letter in name)
            family = family.For(letter);
        return family;
    }

    /// <summary>A draw strictly between 0 and 1.</summary>
    public double Uniform(long purpose) => ((For(purpose).Bits >> 12) + 0.5) / (1UL << 52);

    public double Normal(long purpose) => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, Uniform(purpose));

    /// <summary>As many positions as there are, drawn with replacement, in order.</summary>
    public int[] Resample(int count)
    {
        var family = this;
        return [.. Enumerable.Range(0, count).Select(draw => (int)(family.Uniform(draw) * count)).Order()];
    }

    /// <summary>This family as a seed for another generator.</summary>
    public ulong Bits => state;

    // The finaliser of SplitMix64 (Steele, Lea and Flood 2014).
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
