using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Emax.Native;

/// <summary>A table of a centre, and for each of its entries the changes towards some neighbours.</summary>
/// <param name="Entries">The centre's.</param>
/// <param name="Room">Holds the changes, two to a double, so that one pool serves both.</param>
internal readonly record struct Dual(Memory<double> Entries, Memory<double> Room)
{
    /// <summary>The changes that each entry has room for.</summary>
    public const int Directions = (int)emax_custom_constant.EMAX_CUSTOM_DIRECTIONS;

    public const int RoomPerEntry = Directions * sizeof(float) / sizeof(double);

    /// <summary>By entry and direction.</summary>
    public Span<float> Tangents => MemoryMarshal.Cast<double, float>(Room.Span);

    public Dual Slice(int start, int length) =>
        new(Entries.Slice(start, length), Room.Slice(start * RoomPerEntry, length * RoomPerEntry));

    public void Clear()
    {
        Entries.Span.Clear();
        Tangents.Clear();
    }

    public void CopyTo(Dual other)
    {
        Entries.CopyTo(other.Entries);
        Room.CopyTo(other.Room);
    }

    /// <summary>Takes the changes of the first entries in one direction from a neighbour's.</summary>
    public void SetNeighbour(int direction, ReadOnlySpan<double> nearby)
    {
        var entries = Entries.Span;
        var tangents = Tangents;
        for (int at = 0; at < nearby.Length; at++)
            tangents[at * Directions + direction] = (float)(nearby[at] - entries[at]);
    }

    /// <summary>Gives the first entries of a neighbour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GetNeighbour(int direction, Span<double> nearby)
    {
        var entries = Entries.Span;
        var tangents = Tangents;
        for (int at = 0; at < nearby.Length; at++)
            nearby[at] = entries[at] + tangents[at * Directions + direction];
    }

    /// <summary>Multiplies every entry by a factor, which has changes of its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(double factor, ReadOnlySpan<float> changes)
    {
        var entries = Entries.Span;
        var tangents = MemoryMarshal.Cast<float, Vector128<float>>(Tangents);
        var ofFactor = MemoryMarshal.Cast<float, Vector128<float>>(changes[..Directions]);
        for (int at = 0, part = 0; at < entries.Length; at++)
        {
            foreach (var change in ofFactor)
            {
                tangents[part] = (float)factor * tangents[part] + (float)entries[at] * change;
                part++;
            }
            entries[at] *= factor;
        }
    }
}

/// <summary><see cref="Curves"/> with their changes.</summary>
internal readonly record struct DualCurves(Dual Values, Dual Slopes);
