using System.Runtime.InteropServices;
using static Emax.Native.ReadStat;

namespace Emax.Native;

/// <summary>Bytes that ReadStat is to see at a position, in place of the file's own.</summary>
internal readonly record struct Patch(long Position, byte[] Bytes);

/// <summary>Feeds ReadStat from a stream, so that it can parse what has no path.</summary>
internal sealed unsafe class ParserInput(Stream file, Patch[] patches)
{
    private const int Failed = -1;

    /// <summary>What went wrong in reading, since no exception may cross into C.</summary>
    public Exception? Failure { get; private set; }

    /// <summary><paramref name="self"/> is a handle of the input that the parser is to read.</summary>
    public static void Attach(nint parser, GCHandle self)
    {
        Check(readstat_set_open_handler(parser, &OnOpen));
        Check(readstat_set_close_handler(parser, &OnClose));
        Check(readstat_set_seek_handler(parser, &OnSeek));
        Check(readstat_set_read_handler(parser, &OnRead));
        Check(readstat_set_update_handler(parser, &OnProgress));
        Check(readstat_set_io_ctx(parser, GCHandle.ToIntPtr(self)));
    }

    private static ParserInput Of(nint context) => (ParserInput)GCHandle.FromIntPtr(context).Target!;

    [UnmanagedCallersOnly]
    private static int OnOpen(nint path, nint context) => (int)Of(context).Seek(0, SeekOrigin.Begin);

    [UnmanagedCallersOnly]
    private static int OnClose(nint context) => 0;

    [UnmanagedCallersOnly]
    private static int OnProgress(CLong size, nint handler, nint parserContext, nint context) => 0;

    [UnmanagedCallersOnly]
    private static long OnSeek(long offset, SeekOrigin origin, nint context) => Of(context).Seek(offset, origin);

    [UnmanagedCallersOnly]
    private static nint OnRead(byte* buffer, nuint length, nint context) =>
        length > int.MaxValue ? Failed : Of(context).Read(new Span<byte>(buffer, (int)length));

    private long Seek(long offset, SeekOrigin origin)
    {
        try
        {
            return file.Seek(offset, origin);
        }
        catch (Exception error) when (error is IOException or ArgumentException)
        {
            return Failed;
        }
    }

    private int Read(Span<byte> buffer)
    {
        try
        {
            long position = file.Position;
            int length = file.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            foreach (var patch in patches)
                Apply(patch, buffer[..length], position);
            return length;
        }
        catch (Exception error)
        {
            Failure = error;
            return Failed;
        }
    }

    private static void Apply(Patch patch, Span<byte> buffer, long position)
    {
        long from = Math.Max(position, patch.Position);
        long to = Math.Min(position + buffer.Length, patch.Position + patch.Bytes.Length);
        for (long at = from; at < to; at++)
            buffer[(int)(at - position)] = patch.Bytes[at - patch.Position];
    }
}
