using System.Runtime.InteropServices;

namespace Emax.Native;

/// <summary>
/// Holds arrays in place for one call into the kernel, and checks that each is as long as the kernel will assume.
/// </summary>
internal sealed unsafe class Pins : IDisposable
{
    [ThreadStatic]
    private static double[]? workspace;

    private readonly List<GCHandle> handles = [];

    public T* Of<T>(T[] array, long length)
        where T : unmanaged
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(array.LongLength, length);
        var handle = GCHandle.Alloc(array, GCHandleType.Pinned);
        handles.Add(handle);
        return (T*)handle.AddrOfPinnedObject();
    }

    public double* Of(Memory<double> part, long length)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(part.Length, length);
        MemoryMarshal.TryGetArray<double>(part, out var segment);
        return Of(segment.Array!, length) + segment.Offset;
    }

    /// <summary>
    /// A context on this thread's workspace, which is kept between calls because touching fresh memory is slow.
    /// </summary>
    public emax_context Context(Kernel kernel, int threads, nuint bytes)
    {
        long length = (long)(bytes / sizeof(double)) + 1;
        if (workspace is null || workspace.LongLength < length)
            workspace = new double[length];
        return new()
        {
            isa = kernel.Isa,
            threads = threads,
            workspace = Of(workspace, length),
            workspace_bytes = bytes,
        };
    }

    public void Dispose()
    {
        foreach (var handle in handles)
            handle.Free();
    }
}
