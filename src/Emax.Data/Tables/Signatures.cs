using Emax.Native;

namespace Emax.Data;

/// <summary>The bytes with which files of each format start.</summary>
internal static class Signatures
{
    private const string Unpack = "which Emax does not read. Unpack it, or pack it with gzip or zip.";
    private const int SasMagicAt = 12;
    private const int TarMagicAt = 257;

    /// <summary>A control character must follow, or it is text whose first column is named PAR1.</summary>
    public static bool IsParquet(ReadOnlySpan<byte> head) =>
        head.StartsWith("PAR1"u8) && head.Length > 4 && head[4] < ' ';

    /// <summary>An .xlsx file is one too. The second form is an archive with nothing in it.</summary>
    public static bool IsZip(ReadOnlySpan<byte> head) =>
        head.StartsWith("PK\x03\x04"u8) || head.StartsWith("PK\x05\x06"u8);

    /// <summary>An .xls file is one.</summary>
    public static bool IsCompoundFile(ReadOnlySpan<byte> head) => head is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static DataSetFormat? DataSetFormatOf(ReadOnlySpan<byte> head)
    {
        // Newer files open with a tag; older ones with the format's number, the byte order and a 1.
        if (head.StartsWith("<stata_d"u8) || head is [>= 104 and <= 115, 1 or 2, 1, ..])
            return DataSetFormat.Stata;
        if (head.StartsWith("$FL2"u8) || head.StartsWith("$FL3"u8))
            return DataSetFormat.Spss;
        if (IsSpssPortable(head))
            return DataSetFormat.SpssPortable;
        if (From(head, SasMagicAt) is [0xC2, 0xEA, 0x81, 0x60, ..])
            return DataSetFormat.Sas;
        return head.StartsWith("HEADER RECORD*******LIB"u8) ? DataSetFormat.SasTransport : null;
    }

    /// <summary>What a file that cannot be read is, and what to do with it. Null if it is none that is known.</summary>
    public static string? Unread(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith("ARROW1\0"u8) || head.StartsWith("FEA1\0"u8))
            return "a Feather (Arrow) file, which Emax does not read. Save the table as Parquet.";
        if (IsOfR(head))
            return "an RDS or RData file of R, which Emax does not read. In R, save the table with write.csv.";
        if (From(head, SasMagicAt) is [0xC2, 0xEA, 0x81, 0x63, ..])
            return "a SAS catalog, which holds only labels. Give the .sas7bdat file beside it.";
        if (head.StartsWith("**COMPRESSED**"u8))
            return "a CPORT file of SAS, which Emax does not read. In SAS, PROC CIMPORT turns it into a .sas7bdat.";
        if (head.StartsWith("SQLite format 3\0"u8))
            return "an SQLite database, which Emax does not read. Export the table as CSV.";
        if (head.StartsWith("MATLAB "u8) && head.IndexOf("MAT-file"u8) > 0)
            return "a MAT file of MATLAB, which Emax does not read. Save the table as CSV with writetable.";
        return PackingOf(head) is { } packing ? $"packed with {packing}, {Unpack}" : null;
    }

    private static string? PackingOf(ReadOnlySpan<byte> head)
    {
        if (head.StartsWith("BZh"u8) && From(head, 4).StartsWith("1AY&SY"u8))
            return "bzip2";
        if (From(head, TarMagicAt).StartsWith("ustar"u8) && head.Contains((byte)0))
            return "tar";
        return head switch
        {
            [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "xz",
            [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "7z",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "Zstandard",
            [(byte)'R', (byte)'a', (byte)'r', (byte)'!', 0x1A, ..] => "RAR",
            _ => null,
        };
    }

    /// <summary>The mark follows a table of characters, and may be cut by the end of an 80-column line.</summary>
    private static bool IsSpssPortable(ReadOnlySpan<byte> head)
    {
        const int MarkAt = 456;
        byte[] joined = [.. head.ToArray().Where(letter => letter is not ((byte)'\r' or (byte)'\n'))];
        return From(joined, MarkAt).StartsWith("SPSSPORT"u8);
    }

    private static bool IsOfR(ReadOnlySpan<byte> head) =>
        head.StartsWith("X\n\0\0\0"u8) || head.StartsWith("RDX2\n"u8) || head.StartsWith("RDX3\n"u8);

    private static ReadOnlySpan<byte> From(ReadOnlySpan<byte> head, int position) =>
        head[Math.Min(position, head.Length)..];
}
