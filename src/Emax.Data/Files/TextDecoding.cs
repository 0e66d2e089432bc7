using System.IO.Compression;
using System.Text;

namespace Emax.Data;

/// <summary>
/// Opens text however it was saved: gzipped, with a byte-order mark, in UTF-16, or in a legacy code page.
/// </summary>
internal static class TextDecoding
{
    private const int BufferSize = 1 << 16;

    static TextDecoding() => RegisterCodePages();

    /// <summary>The code page assumed for text that is not UTF-8.</summary>
    public static Encoding Legacy => Encoding.GetEncoding(1252);

    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary><paramref name="onGuess"/> is called for each byte that had to be read as Windows-1252.</summary>
    public static StreamReader Open(Source source, string? encoding = null, Action? onGuess = null)
    {
        byte[] head = FirstBytes(source);
        var chosen = encoding is null ? Guessed(head, onGuess) : Named(encoding);
        return new StreamReader(Unpacked(source), chosen, detectEncodingFromByteOrderMarks: true, BufferSize);
    }

    /// <summary>At most <paramref name="most"/> characters from the start.</summary>
    public static string Head(Source source, int most, string? encoding = null)
    {
        using var reader = Open(source, encoding);
        char[] buffer = new char[most];
        int length = reader.ReadBlock(buffer);
        return new string(buffer, 0, length);
    }

    private static byte[] FirstBytes(Source source)
    {
        using var stream = Unpacked(source);
        byte[] head = new byte[4];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head[..length];
    }

    /// <summary>UTF-16 without a byte-order mark shows in the zero byte of each Latin letter.</summary>
    private static Encoding Guessed(byte[] head, Action? onGuess) =>
        head switch
        {
            [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ => Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, new LegacyFallback(onGuess)),
        };

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InputException($"There is no encoding '{name}'. Examples are utf-8, windows-1250 and macintosh.");
        }
    }

    private static Stream Unpacked(Source source)
    {
        var stream = source.Open();
        bool hasGzipSignature = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
        stream.Position = 0;
        return hasGzipSignature ? new GZipStream(stream, CompressionMode.Decompress) : stream;
    }

    /// <summary>A large file may be plain ASCII for millions of rows, so the guess is made byte by byte.</summary>
    private sealed class LegacyFallback(Action? onGuess) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(onGuess);

        private sealed class Buffer(Action? onGuess) : DecoderFallbackBuffer
        {
            private string letters = "";
            private int next;

            public override int Remaining => letters.Length - next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                onGuess?.Invoke();
                letters = Legacy.GetString(bytesUnknown);
                next = 0;
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? letters[next++] : '\0';

            public override bool MovePrevious()
            {
                if (next == 0)
                    return false;
                next--;
                return true;
            }
        }
    }
}
