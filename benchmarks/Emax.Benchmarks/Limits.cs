using System.Runtime.InteropServices;
using BenchmarkDotNet.Attributes;

namespace Emax.Benchmarks;

/// <summary>What one thread of this machine takes for one power, and to copy a kilobyte that is not in its cache.</summary>
public class Limits
{
    private const int Count = 1024,
        Times = 500_000,
        Kilobytes = 1 << 18;

    private readonly byte[] source = [.. Enumerable.Repeat((byte)1, 1024 * Kilobytes)],
        copy = new byte[1024 * Kilobytes];

    [Benchmark(OperationsPerInvoke = Count * Times)]
    public void Power() => limit_powers([.. Enumerable.Repeat(1.5, Count)], Count, Times);

    [Benchmark(OperationsPerInvoke = Count * Times)]
    public void FloatPower() => limit_float_powers([.. Enumerable.Repeat(1.5f, Count)], Count, Times);

    [Benchmark(OperationsPerInvoke = 8 * Kilobytes)]
    public void CopyKilobyte()
    {
        for (int time = 0; time < 8; time++)
            source.CopyTo(copy, 0);
    }

    [DllImport("emax_textbook")]
    private static extern void limit_powers(double[] values, int count, int times);

    [DllImport("emax_textbook")]
    private static extern void limit_float_powers(float[] values, int count, int times);
}
