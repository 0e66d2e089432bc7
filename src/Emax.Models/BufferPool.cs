namespace Emax.Models;

/// <summary>
/// Large arrays kept for reuse, with old contents. Unlike ArrayPool it does not round sizes up, which could double the
/// memory. Unless it <paramref name="keeps"/> them it holds them weakly, so that those of a finished phase of work can be collected.
/// </summary>
internal sealed class BufferPool<T>(bool keeps = false)
{
    private readonly Dictionary<int, Stack<(WeakReference<T[]> Reference, T[]? Kept)>> spare = [];

    public T[] Rent(int length)
    {
        lock (spare)
        {
            while (spare.TryGetValue(length, out var stack) && stack.TryPop(out var entry))
            {
                if (entry.Reference.TryGetTarget(out T[]? buffer))
                    return buffer;
            }
        }
        return new T[length];
    }

    public void Return(T[] buffer)
    {
        lock (spare)
        {
            spare.TryAdd(buffer.Length, []);
            spare[buffer.Length].Push((new(buffer), keeps ? buffer : null));
        }
    }
}
