namespace Emax.Models;

/// <summary>
/// Large arrays kept for reuse, with old contents. Unlike ArrayPool it does not round sizes up, which could double the
/// memory. Beyond <paramref name="mostKept"/> elements it holds them weakly, so that those of a finished phase of work
/// can be collected.
/// </summary>
internal sealed class BufferPool<T>(long mostKept = 0)
{
    private readonly Dictionary<int, Stack<Spare>> sparesByLength = [];
    private long kept;

    public T[] Rent(int length) => TakeSpare(length) ?? new T[length];

    public void Return(T[] buffer)
    {
        lock (sparesByLength)
        {
            bool keeps = buffer.Length <= mostKept - kept;
            kept += keeps ? buffer.Length : 0;
            sparesByLength.TryAdd(buffer.Length, []);
            sparesByLength[buffer.Length].Push(new(new(buffer), keeps ? buffer : null));
        }
    }

    /// <summary>Null if there is none of this length, or all have been collected.</summary>
    private T[]? TakeSpare(int length)
    {
        lock (sparesByLength)
        {
            if (!sparesByLength.TryGetValue(length, out var spares))
                return null;
            while (spares.TryPop(out var spare))
            {
                kept -= spare.Kept?.Length ?? 0;
                if (spare.Reference.TryGetTarget(out T[]? buffer))
                    return buffer;
            }
            return null;
        }
    }

    /// <summary><paramref name="Kept"/> keeps the array from being collected.</summary>
    private readonly record struct Spare(WeakReference<T[]> Reference, T[]? Kept);
}
