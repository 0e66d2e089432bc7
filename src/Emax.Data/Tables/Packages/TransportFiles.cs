using Emax.Native;

namespace Emax.Data;

/// <summary>
/// The transport formats of SAS and SPSS do not count their rows, and ReadStat takes whatever is there for all of them.
/// </summary>
internal static class TransportFiles
{
    private const int RecordLength = 80;

    /// <summary>What a transfer as text may add to the end of a file.</summary>
    private static ReadOnlySpan<byte> Filler => " \r\n\x1A\0"u8;

    public static void RequireOneWholeDataSet(Stream file, DataSetFormat format, Source source)
    {
        if (format == DataSetFormat.SasTransport)
            CheckSas(file, source);
        else if (format == DataSetFormat.SpssPortable)
            CheckSpss(file, source);
    }

    private static void CheckSas(Stream file, Source source)
    {
        Span<byte> record = stackalloc byte[RecordLength];
        int dataSets = 0;
        int length;
        file.Position = 0;
        while ((length = file.ReadAtLeast(record, RecordLength, throwOnEndOfStream: false)) == RecordLength)
        {
            if (record.StartsWith("HEADER RECORD*******MEMB"u8))
                dataSets++;
        }
        if (record[..length].ContainsAnyExcept(Filler))
            throw BrokenOff(source);
        if (dataSets > 1)
            throw new InputException($"{source} holds {dataSets} data sets. In SAS, export one of them by itself.");
    }

    /// <summary>A portable file ends with the letter Z.</summary>
    private static void CheckSpss(Stream file, Source source)
    {
        const int BytesSearched = 4096;
        byte[] end = new byte[Math.Min(file.Length, BytesSearched)];
        file.Seek(-end.Length, SeekOrigin.End);
        file.ReadExactly(end);
        if (!end.AsSpan().TrimEnd(Filler).EndsWith("Z"u8))
            throw BrokenOff(source);
    }

    private static InputException BrokenOff(Source source) =>
        new($"{source} is damaged: it breaks off before its end. Copy or download it again.");
}
