using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;

namespace Emax.Benchmarks;

/// <summary>
/// What one thread of this machine takes for one power, and to copy a kilobyte that is not in its cache.
/// </summary>
public class Limits
{
    /// <summary>Few enough to stay in the first-level cache.</summary>
    private const int Values = 1024;

    private const int PowersPerValue = 500_000;

    /// <summary>256 MB, which is too much for the cache.</summary>
    private const int Kilobytes = 1 << 18;

    private const int Copies = 8;

    private readonly byte[] source = [.. Enumerable.Repeat((byte)1, 1024 * Kilobytes)];
    private readonly byte[] destination = new byte[1024 * Kilobytes];

    [Benchmark(OperationsPerInvoke = Values * PowersPerValue)]
    public void Power() => limit_powers([.. Enumerable.Repeat(1.5, Values)], Values, PowersPerValue);

    [Benchmark(OperationsPerInvoke = Values * PowersPerValue)]
    public void FloatPower() => limit_float_powers([.. Enumerable.Repeat(1.5f, Values)], Values, PowersPerValue);

    [Benchmark(OperationsPerInvoke = Copies * Kilobytes)]
    public void CopyKilobyte()
    {
        for (int copy = 0; copy < Copies; copy++)
            source.CopyTo(destination, 0);
    }

    [DllImport("emax_textbook")]
    private static extern void limit_powers(double[] values, int count, int times);

    [DllImport("emax_textbook")]
    private static extern void limit_float_powers(float[] values, int count, int times);
}
