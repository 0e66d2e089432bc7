using System.IO.Compression;

namespace Emax.Data;

/// <summary>The bytes of a file, taken out of whatever they were packed in.</summary>
internal sealed class FileContents
{
    /// <summary>Enough to tell any format by.</summary>
    private const int HeadLength = 512;

    /// <summary>A download may have been gzipped twice; far more layers are a file that unpacks for ever.</summary>
    private const int MostGzipLayers = 3;

    private readonly Func<Stream> open;

    /// <summary>What <paramref name="open"/> gives, without any gzip around it.</summary>
    public FileContents(Source source, Func<Stream> open)
    {
        Source = source;
        this.open = open;
        Head = ReadHead();
        for (int layer = 0; layer < MostGzipLayers && Head is [0x1F, 0x8B, ..]; layer++)
        {
            var openPacked = this.open;
            this.open = () => new GZipStream(openPacked(), CompressionMode.Decompress);
            Head = ReadHead();
        }
    }

    /// <summary>The user's file, which messages name.</summary>
    public Source Source { get; }

    /// <summary>The first bytes.</summary>
    public byte[] Head { get; }

    /// <summary>What was assumed in choosing these contents.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Finds a file of a given name in the same folder, on disk or in the archive.</summary>
    public Func<string, FileContents?> Beside { get; init; } = _ => null;

    public static FileContents Of(Source source) => new(source, source.Open) { Beside = name => OnDisk(source, name) };

    /// <summary>For reading from start to end, which needs no copy.</summary>
    public Stream Open() => open();

    public Stream OpenSeekable()
    {
        var stream = open();
        if (stream.CanSeek)
            return stream;
        using (stream)
            return TemporaryCopy.Of(stream, Source);
    }

    private static FileContents? OnDisk(Source source, string name) =>
        source.Beside(name) is { Exists: true } neighbour ? Of(neighbour) : null;

    private byte[] ReadHead()
    {
        using var stream = open();
        byte[] head = new byte[HeadLength];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head[..length];
    }
}
