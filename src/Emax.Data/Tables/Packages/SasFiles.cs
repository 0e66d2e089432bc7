using Emax.Native;

namespace Emax.Data;

/// <summary>What reading a SAS file takes besides parsing it.</summary>
internal static class SasFiles
{
    private const string CatalogExtension = ".sas7bcat";
    private const int RecordLength = 80;

    /// <summary>SAS keeps value labels in a catalog, which is named as the data set, or else "formats".</summary>
    public static FileContents? CatalogOf(FileContents file)
    {
        string stem = Path.GetFileName(file.Source.Entry ?? file.Source.FileName).Split(".sas7bdat")[0];
        return file.Beside(stem + CatalogExtension) ?? file.Beside("formats" + CatalogExtension);
    }

    /// <summary>The labels of numbers, by the name of their format.</summary>
    public static Dictionary<string, Dictionary<double, string>> LabelsIn(FileContents catalog, string? encoding)
    {
        using var stream = catalog.OpenSeekable();
        var text = new DataSetText(stream, DataSetFormat.SasCatalog, encoding);
        var sets = DataSet.Read(stream, DataSetFormat.SasCatalog, new HashSet<int>(), text.Decode).LabelSets;
        return new(sets, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>ReadStat would take a transport file's second data set for more rows of the first.</summary>
    public static void RequireOneDataSet(Stream transport, Source source)
    {
        Span<byte> record = stackalloc byte[RecordLength];
        int dataSets = 0;
        transport.Position = 0;
        while (transport.ReadAtLeast(record, RecordLength, throwOnEndOfStream: false) == RecordLength)
        {
            if (record.StartsWith("HEADER RECORD*******MEMB"u8))
                dataSets++;
        }
        if (dataSets > 1)
            throw new InputException(
                $"{source} holds {dataSets} data sets. In SAS, export the one to be read by itself."
            );
    }
}
