using Emax.Native;

namespace Emax.Data;

/// <summary>Chooses a table's reader by the first bytes of its file, since files are often misnamed.</summary>
internal static class TableFormats
{
    public static TableReader Open(Source source, TableOptions options, IReadOnlyList<string> expected)
    {
        if (!source.IsFolder)
            return Open(FileContents.Of(source), options, expected);
        return new ParquetTableReader(
            source,
            ParquetFolder.Parts(source),
            path => FileContents.Of(ParquetFolder.Part(source, path)),
            options
        );
    }

    public static TableReader Open(FileContents file, TableOptions options, IReadOnlyList<string> expected)
    {
        byte[] head = file.Head;
        if (Signatures.IsParquet(head))
            return new ParquetTableReader(file, options);
        if (Signatures.IsZip(head) && new ZippedTables(file) is { IsWorkbook: false } zip)
            return zip.Open(options, expected);
        if (Signatures.IsZip(head) || Signatures.IsCompoundFile(head))
            return new ExcelReader(file, options, expected);
        if (Signatures.DataSetFormatOf(head) is DataSetFormat format)
            return new DataSetReader(file, format, options);
        if (Signatures.Unread(head) is { } whatAndAdvice)
            throw new InputException($"{file.Source} is {whatAndAdvice}");
        return new DelimitedReader(file, options, expected);
    }
}
