namespace Emax.Models;

/// <summary>
/// Large arrays kept for reuse, with old contents. Unlike ArrayPool it does not round sizes up, which could double the
/// memory; and it holds them weakly, so that those of a finished phase of work can be collected.
/// </summary>
internal sealed class BufferPool
{
    private readonly Dictionary<int, Stack<WeakReference<double[]>>> spare = [];

    public double[] Rent(int length)
    {
        lock (spare)
        {
            while (spare.TryGetValue(length, out var stack) && stack.TryPop(out var reference))
            {
                if (reference.TryGetTarget(out double[]? buffer))
                    return buffer;
            }
        }
        return new double[length];
    }

    public void Return(double[] buffer)
    {
        lock (spare)
        {
            spare.TryAdd(buffer.Length, []);
            spare[buffer.Length].Push(new(buffer));
        }
    }
}
