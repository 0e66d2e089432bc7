using System.IO.Compression;
using Emax.Native;
using Emax.Reports;

namespace Emax.Tests;

public enum TableFormat
{
    Csv,

    /// <summary>R's write.table as it comes: spaces, row names and quotes.</summary>
    RWithSpaces,
    RWithTabs,
    Excel,
    Parquet,

    /// <summary>A folder with a Hive partition for each value of the first column.</summary>
    ParquetFolder,
    Stata,
    Spss,
    SpssCompressed,

    /// <summary>It takes only names of at most eight letters, and ASCII.</summary>
    SpssPortable,
    Sas,
    SasTransport,
}

public enum Packing
{
    None,
    Gzip,

    /// <summary>In a folder of a zip archive, beside a codebook and a script.</summary>
    Zip,
}

/// <summary>Saves a table in each way that Emax reads.</summary>
internal static class TableFiles
{
    /// <summary>Every format in every packing that it can have.</summary>
    public static IEnumerable<(TableFormat Format, Packing Packing)> All =>
        from format in Enum.GetValues<TableFormat>()
        from packing in Enum.GetValues<Packing>()
        where (format, packing) != (TableFormat.ParquetFolder, Packing.Gzip)
        select (format, packing);

    /// <summary>Gives the path, which is in a new folder within the scratch one.</summary>
    public static string Write(Scratch scratch, Table table, TableFormat format, Packing packing = Packing.None)
    {
        string folder = Directory.CreateDirectory(scratch[Path.GetRandomFileName()]).FullName;
        string path = Path.Combine(folder, table.Name + ExtensionOf(format));
        Write(path, table, format);
        return packing switch
        {
            Packing.Gzip => Gzip(path),
            Packing.Zip => ZipAsDownload(folder),
            _ => path,
        };
    }

    public static string Gzip(string path)
    {
        using var packed = new GZipStream(File.Create(path + ".gz"), CompressionLevel.Fastest);
        packed.Write(File.ReadAllBytes(path));
        return path + ".gz";
    }

    /// <summary>Makes an archive of texts.</summary>
    public static string Zip(string path, params (string Name, string Text)[] entries)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach (var (name, text) in entries)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(text);
        }
        return path;
    }

    private static string ExtensionOf(TableFormat format) =>
        format switch
        {
            TableFormat.Csv => ".csv",
            TableFormat.RWithSpaces or TableFormat.RWithTabs => ".tsv",
            TableFormat.Excel => ".xlsx",
            TableFormat.Parquet or TableFormat.ParquetFolder => ".parquet",
            TableFormat.Stata => ".dta",
            TableFormat.Spss => ".sav",
            TableFormat.SpssCompressed => ".zsav",
            TableFormat.SpssPortable => ".por",
            TableFormat.Sas => ".sas7bdat",
            _ => ".xpt",
        };

    private static void Write(string path, Table table, TableFormat format)
    {
        switch (format)
        {
            case TableFormat.Csv:
                using (var writer = File.CreateText(path))
                    CsvFile.Write(writer, table.Columns, table.Rows);
                break;
            case TableFormat.RWithSpaces or TableFormat.RWithTabs:
                WriteAsR(path, table, format == TableFormat.RWithSpaces ? ' ' : '\t');
                break;
            case TableFormat.Excel:
                var rows = table.Rows.Select(row => Array.ConvertAll(row, cell => cell.InFull));
                string[][] sheet =
                [
                    [.. table.Columns],
                    .. rows,
                ];
                Workbook.Write(path, sheet);
                break;
            case TableFormat.Parquet:
                BinaryTables.WriteParquet(path, table);
                break;
            case TableFormat.ParquetFolder:
                WritePartitions(path, table);
                break;
            case TableFormat.Stata:
                BinaryTables.WriteStata(path, table);
                break;
            default:
                var package = new PackageFile(PackageOf(format))
                {
                    IsCompressed = format == TableFormat.SpssCompressed,
                };
                package.Write(path, table);
                break;
        }
    }

    private static DataSetFormat PackageOf(TableFormat format) =>
        format switch
        {
            TableFormat.Spss or TableFormat.SpssCompressed => DataSetFormat.Spss,
            TableFormat.SpssPortable => DataSetFormat.SpssPortable,
            TableFormat.Sas => DataSetFormat.Sas,
            _ => DataSetFormat.SasTransport,
        };

    private static void WriteAsR(string path, Table table, char separator)
    {
        static string Quoted(string text) => $"\"{text.Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
        static string Field(Cell cell) =>
            cell switch
            {
                { InFull: "" } => "NA",
                { Number: null } => Quoted(cell.Words),
                _ => cell.InFull,
            };

        var rows = table.Rows.Select((row, index) => row.Select(Field).Prepend(Quoted($"{index + 1}")));
        var lines = rows.Prepend(table.Columns.Select(Quoted));
        File.WriteAllLines(path, lines.Select(fields => string.Join(separator, fields)));
    }

    private static void WritePartitions(string path, Table table)
    {
        foreach (var partition in table.Rows.GroupBy(row => row[0].InFull))
        {
            string key = partition.Key.Length == 0 ? "__HIVE_DEFAULT_PARTITION__" : Uri.EscapeDataString(partition.Key);
            string folder = Directory.CreateDirectory(Path.Combine(path, $"{table.Columns[0]}={key}")).FullName;
            var part = table with { Columns = [.. table.Columns.Skip(1)], Rows = partition.Select(row => row[1..]) };
            BinaryTables.WriteParquet(Path.Combine(folder, "part-0.parquet"), part);
        }
        File.WriteAllText(Path.Combine(path, "_SUCCESS"), "");
    }

    private static string ZipAsDownload(string folder)
    {
        File.WriteAllText(Path.Combine(folder, "codebook.txt"), "What each variable holds\n");
        File.WriteAllText(Path.Combine(folder, "read.do"), "infile using data.dct\n");
        ZipFile.CreateFromDirectory(folder, folder + ".zip", CompressionLevel.Fastest, includeBaseDirectory: true);
        return folder + ".zip";
    }
}
