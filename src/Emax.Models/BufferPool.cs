using System.Collections.Concurrent;

namespace Emax.Models;

/// <summary>Large arrays kept for reuse, with old contents. Unlike ArrayPool it does not round sizes up, which could double the memory.</summary>
internal sealed class BufferPool
{
    private readonly ConcurrentDictionary<int, ConcurrentStack<double[]>> spare = new();

    public double[] Rent(int length) => spare.TryGetValue(length, out var stack) && stack.TryPop(out double[]? buffer) ? buffer : new double[length];

    public void Return(double[] buffer) => spare.GetOrAdd(buffer.Length, _ => new()).Push(buffer);
}
