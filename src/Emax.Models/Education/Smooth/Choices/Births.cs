using System.Runtime.CompilerServices;

namespace Emax.Models.Education;

/// <summary>Takes women, single or married, to next year's children and taste for home.</summary>
internal static class Births
{
    /// <param name="life">Has the moves of the taste.</param>
    /// <param name="masses">The table that is changed.</param>
    /// <param name="conceives">The chance of a pregnancy at each entry; empty if there can be none.</param>
    /// <param name="spare">Room for a table of the same length.</param>
    /// <param name="run">The entries that follow each other at one taste.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MoveOn(
        LifeTerms life,
        Span<ByChildren> masses,
        ReadOnlySpan<ByChildren> conceives,
        Span<ByChildren> spare,
        int run
    )
    {
        var mothers = spare[..conceives.Length];
        for (int at = 0; at < mothers.Length; at++)
        {
            var pregnant = masses[at] * conceives[at];
            masses[at] -= pregnant;
            mothers[at] = Lanes.MassAfterBirth(pregnant);
        }
        life.Taste.Reversed.Apply(masses, masses, run);
        life.TasteAfterBirth.Reversed.Apply(mothers, mothers, run);
        for (int at = 0; at < mothers.Length; at++)
            masses[at] += mothers[at];
    }
}
