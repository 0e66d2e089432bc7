using System.Text;
using Emax.Native;
using Parquet;
using Parquet.Schema;

namespace Emax.Data;

/// <summary>Writes tables as Parquet or Stata. Both need their columns' types first, so the rows are gone through twice.</summary>
internal static class BinaryTables
{
    private const int RowsPerGroup = 200_000;

    public static void WriteStata(string path, Table table)
    {
        using var file = File.Create(path, 1 << 16);
        var (rows, widths) = Survey(table);
        StataFile.Write(file, table, rows, widths);
    }

    public static void WriteParquet(string path, Table table) =>
        WriteParquetAsync(path, table).GetAwaiter().GetResult();

    private static async Task WriteParquetAsync(string path, Table table)
    {
        int[] widths = Survey(table).Widths;
        DataField[] fields =
        [
            .. table.Columns.Zip(widths, (name, width) =>
                width > 0 ? (DataField)new DataField<string>(name, nullable: true) : new DataField<double?>(name)
            ),
        ];
        await using var file = File.Create(path, 1 << 16);
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
        foreach (var rows in table.Rows.Chunk(RowsPerGroup))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (column, field) in fields.Index())
            {
                await (
                    widths[column] > 0
                        ? group.WriteAsync(
                            field,
                            Array.ConvertAll(rows, row => row[column].InFull is { Length: > 0 } text ? text : null)
                        )
                        : group.WriteAsync<double>(field, Array.ConvertAll(rows, row => row[column].Number))
                );
            }
        }
    }

    /// <summary>The number of rows, and for each column the bytes of its longest text, or 0 if it has only numbers.</summary>
    private static (long Rows, int[] Widths) Survey(Table table)
    {
        const int LongestNumber = 24;
        var (rows, widths, numbers) = (0L, new int[table.Columns.Count], new bool[table.Columns.Count]);
        foreach (var row in table.Rows)
        {
            rows++;
            for (int column = 0; column < row.Length; column++)
                (widths[column], numbers[column]) = (
                    Math.Max(widths[column], Encoding.UTF8.GetByteCount(row[column].Words ?? "")),
                    numbers[column] || row[column].Number is not null
                );
        }
        return (
            rows,
            [.. widths.Zip(numbers, (width, mixed) => width > 0 && mixed ? Math.Max(width, LongestNumber) : width)]
        );
    }
}
