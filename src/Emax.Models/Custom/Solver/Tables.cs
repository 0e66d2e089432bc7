using System.Runtime.InteropServices;
using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>Tables that are borrowed together and given back together, since touching fresh memory is slow.</summary>
internal sealed class Tables(BufferPool<double> pool) : IDisposable
{
    private const int CacheLine = 64;
    private const int Margin = CacheLine / sizeof(double);

    private readonly List<double[]> borrowed = [];

    /// <summary>
    /// It starts on a cache line, as long as the array stays where it is, and holds anything at first.
    /// </summary>
    public Memory<double> Borrow(int length)
    {
        double[] buffer = pool.Rent(length + Margin);
        borrowed.Add(buffer);
        nint address = Marshal.UnsafeAddrOfPinnedArrayElement(buffer, 0);
        return buffer.AsMemory((int)(-address & (CacheLine - 1)) / sizeof(double), length);
    }

    public Curves BorrowCurves(int length) => new(Borrow(length), Borrow(length));

    public Dual BorrowDual(int length) => new(Borrow(length), Borrow(length * Dual.RoomPerEntry));

    public void Dispose()
    {
        borrowed.ForEach(pool.Return);
        borrowed.Clear();
    }
}
