using System.Runtime.CompilerServices;

namespace Emax.Models.Education;

/// <summary>
/// The chances of moving between the values of one state, with a row for each value before the move. It turns values
/// after the move into expected values before it, and its <see cref="Reversed"/> turns masses before into masses after.
/// </summary>
internal sealed class Transition(int size, double[] chances)
{
    public Transition Reversed => field ??= Of(size, (from, to) => this[to, from]);

    public double this[int from, int to] => chances[from * size + to];

    public static Transition Of(int size, Func<int, int, double> chance)
    {
        double[] chances = new double[size * size];
        for (int at = 0; at < chances.Length; at++)
            chances[at] = chance(at / size, at % size);
        return new(size, chances);
    }

    public static Transition OfRows(double[][] rows) => Of(rows.Length, (from, to) => rows[from][to]);

    /// <summary>
    /// Applies it to a whole table in which each value of the state has a run of entries. The target may be the source.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<ByChildren> source, Span<ByChildren> target, int run) =>
        Apply(
            source,
            target,
            new Entries(First: 0, Stride: run, Run: run, Repeats: source.Length / (size * run), size * run)
        );

    /// <summary>Applies it to some entries of a table. The target may be the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<ByChildren> source, Span<ByChildren> target, Entries entries)
    {
        // The usual sizes keep their chances in registers.
        if (size == 2)
            ApplyToPairs(source, target, entries);
        else if (size == 3)
            ApplyToTriples(source, target, entries);
        else
            ApplyToAny(source, target, entries);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyToPairs(ReadOnlySpan<ByChildren> source, Span<ByChildren> target, Entries entries)
    {
        var (c00, c01) = (Lanes.All(chances[0]), Lanes.All(chances[1]));
        var (c10, c11) = (Lanes.All(chances[2]), Lanes.All(chances[3]));
        var (start, stride, run, repeats, period) = entries;
        for (int repeat = 0; repeat < repeats; repeat++, start += period)
        {
            for (int at = start; at < start + run; at++)
            {
                var first = source[at];
                var second = source[at + stride];
                target[at] = Lanes.MultiplyAdd(c00, first, c01 * second);
                target[at + stride] = Lanes.MultiplyAdd(c10, first, c11 * second);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyToTriples(ReadOnlySpan<ByChildren> source, Span<ByChildren> target, Entries entries)
    {
        var (c00, c01, c02) = (Lanes.All(chances[0]), Lanes.All(chances[1]), Lanes.All(chances[2]));
        var (c10, c11, c12) = (Lanes.All(chances[3]), Lanes.All(chances[4]), Lanes.All(chances[5]));
        var (c20, c21, c22) = (Lanes.All(chances[6]), Lanes.All(chances[7]), Lanes.All(chances[8]));
        var (start, stride, run, repeats, period) = entries;
        for (int repeat = 0; repeat < repeats; repeat++, start += period)
        {
            for (int at = start; at < start + run; at++)
            {
                var first = source[at];
                var second = source[at + stride];
                var third = source[at + 2 * stride];
                target[at] = Lanes.MultiplyAdd(c00, first, Lanes.MultiplyAdd(c01, second, c02 * third));
                target[at + stride] = Lanes.MultiplyAdd(c10, first, Lanes.MultiplyAdd(c11, second, c12 * third));
                target[at + 2 * stride] = Lanes.MultiplyAdd(c20, first, Lanes.MultiplyAdd(c21, second, c22 * third));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyToAny(ReadOnlySpan<ByChildren> source, Span<ByChildren> target, Entries entries)
    {
        Span<ByChildren> before = stackalloc ByChildren[size];
        var (start, stride, run, repeats, period) = entries;
        for (int repeat = 0; repeat < repeats; repeat++, start += period)
        {
            for (int at = start; at < start + run; at++)
            {
                for (int to = 0; to < size; to++)
                    before[to] = source[at + to * stride];
                for (int from = 0; from < size; from++)
                {
                    var sum = ByChildren.Zero;
                    for (int to = 0; to < size; to++)
                        sum = Lanes.MultiplyAdd(this[from, to], before[to], sum);
                    target[at + from * stride] = sum;
                }
            }
        }
    }
}

/// <summary>The entries of a table that a <see cref="Transition"/> applies to.</summary>
/// <param name="First">The first entry at the state's first value.</param>
/// <param name="Stride">How far the same entry lies at its next value.</param>
/// <param name="Run">How many entries follow each other.</param>
/// <param name="Repeats">How many such runs there are.</param>
/// <param name="Period">How far the runs lie apart.</param>
internal readonly record struct Entries(int First, int Stride, int Run, int Repeats = 1, int Period = 0);

/// <summary>Values are expected backwards in time, and masses of people move forwards.</summary>
internal enum Direction
{
    Backward,
    Forward,
}

internal static class Directions
{
    public static Transition In(this Transition transition, Direction direction) =>
        direction == Direction.Backward ? transition : transition.Reversed;
}
