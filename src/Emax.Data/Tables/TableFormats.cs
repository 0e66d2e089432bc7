namespace Emax.Data;

/// <summary>Chooses a table's reader by the first bytes of its file, since files are often misnamed.</summary>
internal static class TableFormats
{
    private const int SignatureLength = 8;

    private static ReadOnlySpan<byte> ZipSignature => [(byte)'P', (byte)'K', 3, 4];

    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static TableReader Open(Source source, TableOptions options, IReadOnlyList<string> expected)
    {
        byte[] head = FirstBytes(source);
        if (IsParquet(head))
            return new ParquetTableReader(source, options);
        if (IsExcel(head))
            return new ExcelReader(source, options, expected);
        if (IsStata(head))
            return new StataReader(source, options);
        return new DelimitedReader(source, options, expected);
    }

    private static byte[] FirstBytes(Source source)
    {
        using var stream = source.Open();
        byte[] head = new byte[SignatureLength];
        int length = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        return head[..length];
    }

    /// <summary>A control character must follow, or it is text whose first column is named PAR1.</summary>
    private static bool IsParquet(ReadOnlySpan<byte> head) =>
        head.StartsWith("PAR1"u8) && head.Length > 4 && head[4] < ' ';

    /// <summary>An .xlsx file is a zip archive, and an .xls file is a compound file.</summary>
    private static bool IsExcel(ReadOnlySpan<byte> head) =>
        head.StartsWith(ZipSignature) || head.StartsWith(CompoundFileSignature);

    /// <summary>Newer files open with a tag; older ones with the format's number, the byte order and a 1.</summary>
    private static bool IsStata(ReadOnlySpan<byte> head) =>
        head.SequenceEqual("<stata_d"u8) || head is [>= 104 and <= 115, 1 or 2, 1, ..];
}
