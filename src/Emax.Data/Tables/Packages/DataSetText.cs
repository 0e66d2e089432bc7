using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Emax.Native;

namespace Emax.Data;

/// <summary>Decodes the text of a Stata, SPSS or SAS file. No byte is ever refused.</summary>
internal sealed class DataSetText
{
    private readonly Encoding encoding;
    private readonly bool isDeclaredUtf8;

    /// <summary><paramref name="chosen"/> is the encoding that the user named, if any.</summary>
    public DataSetText(Stream file, DataSetFormat format, string? chosen)
    {
        string? declaredName = DataSet.DeclaredEncoding(file, format);
        var declared = declaredName is null ? null : TextDecoding.Find(declaredName);
        isDeclaredUtf8 = declared is UTF8Encoding;
        if (chosen is not null)
            encoding = TextDecoding.Named(chosen);
        else if (declared is null or UTF8Encoding or ASCIIEncoding)
            encoding = TextDecoding.Utf8OrLegacy(onGuess: () => HasGuessed = true);
        else
            encoding = declared;
    }

    /// <summary>Whether some bytes had to be read as Windows-1252.</summary>
    public bool HasGuessed { get; private set; }

    /// <summary>A file in UTF-8 may still hold text that was taken over from an older one.</summary>
    public string Decode(ReadOnlySpan<byte> bytes)
    {
        var whole = WithoutCutLetter(bytes);
        return isDeclaredUtf8 && Utf8.IsValid(whole) ? Encoding.UTF8.GetString(whole) : encoding.GetString(bytes);
    }

    /// <summary>SPSS and SAS cut text at a count of bytes. After plain ASCII, the end may be a legacy letter.</summary>
    private static ReadOnlySpan<byte> WithoutCutLetter(ReadOnlySpan<byte> bytes)
    {
        if (Rune.DecodeLastFromUtf8(bytes, out _, out int cutLength) == OperationStatus.Done)
            return bytes;
        var before = bytes[..^cutLength];
        return Ascii.IsValid(before) ? bytes : before;
    }
}
