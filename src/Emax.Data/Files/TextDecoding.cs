using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>
/// Opens text however it was saved: gzipped, with a byte-order mark, in UTF-16, or in a legacy code page.
/// </summary>
internal static partial class TextDecoding
{
    private const int BufferSize = 1 << 16;
    private const int BlockLength = 1 << 12;

    static TextDecoding() => RegisterCodePages();

    /// <summary>The code page assumed for text that is not UTF-8.</summary>
    public static Encoding Legacy => Encoding.GetEncoding(1252);

    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static StreamReader Open(Source source) => Open(FileContents.Of(source));

    /// <summary><paramref name="onGuess"/> is called for each byte that had to be read as Windows-1252.</summary>
    public static StreamReader Open(FileContents file, string? encoding = null, Action? onGuess = null)
    {
        var chosen = encoding is null ? Guessed(file.Head, onGuess) : Named(encoding);
        return new StreamReader(file.Open(), chosen, detectEncodingFromByteOrderMarks: true, BufferSize);
    }

    public static string Head(Source source, int most) => Head(FileContents.Of(source), most);

    /// <summary>At most <paramref name="most"/> characters from the start.</summary>
    public static string Head(FileContents file, int most, string? encoding = null)
    {
        using var reader = Open(file, encoding);

        // In blocks, since a buffer for the most would be far larger than the usual text, and set off a full
        // collection.
        var text = new StringBuilder();
        char[] block = new char[BlockLength];
        while (text.Length < most)
        {
            int length = reader.Read(block, 0, Math.Min(block.Length, most - text.Length));
            if (length == 0)
                break;
            text.Append(block, 0, length);
        }
        return text.ToString();
    }

    public static Encoding Utf8OrLegacy(Action? onGuess) =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ExceptionFallback, new LegacyFallback(onGuess));

    public static string GuessNote(Source source) =>
        $"{source} is not UTF-8, and was read as Windows-1252. If names look wrong, set data.encoding.";

    public static Encoding Named(string name) =>
        Find(name)
        ?? throw new InputException($"There is no encoding '{name}'. Examples are utf-8, windows-1250 and macintosh.");

    /// <summary>Null if there is none of that name. Names are also taken as iconv and Python spell them.</summary>
    public static Encoding? Find(string name)
    {
        string usual = name.ToUpperInvariant() switch
        {
            "UTF8" => "utf-8",
            "LATIN-1" => "latin1",
            "MAC" or "MACROMAN" or "MAC-ROMAN" => "macintosh",
            _ => name,
        };
        try
        {
            return CodePage().Match(usual) is { Success: true } match
                ? Encoding.GetEncoding(int.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture))
                : Encoding.GetEncoding(usual);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>UTF-16 without a byte-order mark shows in the zero byte of each Latin letter.</summary>
    private static Encoding Guessed(byte[] head, Action? onGuess) =>
        head switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8OrLegacy(onGuess),
        };

    [GeneratedRegex("^(cp|windows)-?(?<number>[0-9]{3,4})$", RegexOptions.IgnoreCase)]
    private static partial Regex CodePage();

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
