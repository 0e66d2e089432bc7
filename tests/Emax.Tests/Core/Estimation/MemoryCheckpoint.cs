using System.Collections.Concurrent;

namespace Emax.Tests;

internal sealed class MemoryCheckpoint : ICheckpoint
{
    private readonly ConcurrentDictionary<string, double[]> stored = [];

    public double[] Find(string key) => stored.GetValueOrDefault(key);

    public void Store(string key, double[] values) => stored[key] = values;
}
