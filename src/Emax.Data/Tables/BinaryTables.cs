using System.Text;
using Emax.Native;
using Parquet;
using Parquet.Schema;

namespace Emax.Data;

/// <summary>
/// Writes tables as Parquet or Stata. Both need their columns' types first, so the rows are gone through twice.
/// </summary>
internal static class BinaryTables
{
    private const int RowsPerGroup = 200_000;
    private const int BufferSize = 1 << 16;

    /// <summary>The bytes that a number may take in a column of text.</summary>
    private const int LongestNumber = 24;

    public static void WriteStata(string path, Table table)
    {
        using var file = File.Create(path, BufferSize);
        var (rows, textWidths) = Survey(table);
        StataFile.Write(file, table, rows, textWidths);
    }

    public static void WriteParquet(string path, Table table) =>
        WriteParquetAsync(path, table).GetAwaiter().GetResult();

    private static async Task WriteParquetAsync(string path, Table table)
    {
        bool[] isText = Array.ConvertAll(Survey(table).TextWidths, width => width > 0);
        DataField[] fields = [.. table.Columns.Zip(isText, FieldOf)];
        await using var file = File.Create(path, BufferSize);
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
        foreach (var rows in table.Rows.Chunk(RowsPerGroup))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (column, field) in fields.Index())
            {
                if (isText[column])
                    await group.WriteAsync(field, Array.ConvertAll(rows, row => TextOrNull(row[column])));
                else
                    await group.WriteAsync<double>(field, Array.ConvertAll(rows, row => row[column].Number));
            }
        }
    }

    private static DataField FieldOf(string name, bool isText) =>
        isText ? new DataField<string>(name, nullable: true) : new DataField<double?>(name);

    private static string? TextOrNull(Cell cell)
    {
        string text = cell.InFull;
        return text.Length == 0 ? null : text;
    }

    /// <summary>
    /// The number of rows, and for each column the bytes of its longest text, or 0 if it has only numbers.
    /// </summary>
    private static (long Rows, int[] TextWidths) Survey(Table table)
    {
        long rows = 0;
        int[] widths = new int[table.Columns.Count];
        bool[] hasNumber = new bool[table.Columns.Count];
        foreach (var row in table.Rows)
        {
            rows++;
            for (int column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], Encoding.UTF8.GetByteCount(row[column].Words ?? ""));
                hasNumber[column] |= row[column].Number is not null;
            }
        }

        for (int column = 0; column < widths.Length; column++)
        {
            bool isMixed = widths[column] > 0 && hasNumber[column];
            if (isMixed)
                widths[column] = Math.Max(widths[column], LongestNumber);
        }
        return (rows, widths);
    }
}
