using Emax.Data;
using Emax.Reports;

namespace Emax.Workflow;

/// <summary>Writes a command's tables. The folder is made on first use, so bad input leaves none behind.</summary>
internal sealed class ResultWriter : IDisposable
{
    private readonly Lazy<OutputFolder> folder;
    private readonly TableFormat format;

    /// <summary>No output may replace one of <paramref name="inputs"/>.</summary>
    public ResultWriter(string path, TableFormat format, Func<IEnumerable<string>> inputs)
    {
        if (!Enum.IsDefined(format))
            throw new InputException($"There is no table format {format}.");
        if (format == TableFormat.Stata)
            Native.ReadStat.Require();
        this.format = format;
        folder = new(() => new OutputFolder(path, inputs));
    }

    public OutputFolder Folder => folder.Value;

    public void WriteTable(Table table, Vocabulary vocabulary)
    {
        var tagged = Tagged(table, vocabulary);
        if (format == TableFormat.Csv)
            WriteCsv(tagged);
        else if (format == TableFormat.Parquet)
            Folder.WriteFile($"{table.Name}.parquet", path => BinaryTables.WriteParquet(path, tagged));
        else
            Folder.WriteFile($"{table.Name}.dta", path => BinaryTables.WriteStata(path, tagged));
    }

    /// <summary>For the tables that Emax itself looks for by name.</summary>
    public void WriteCsv(Table table) =>
        Folder.Write($"{table.Name}.csv", writer => CsvFile.Write(writer, table.Columns, table.Rows));

    public void Dispose()
    {
        if (folder.IsValueCreated)
            Folder.Dispose();
    }

    /// <summary>A table travels alone, so a last column says how the model was solved.</summary>
    private static Table Tagged(Table table, Vocabulary vocabulary)
    {
        if (vocabulary.Tag is not var (column, value) || table.Columns.Contains(column))
            return table;
        Cell[] WithTag(Cell[] row) => [.. row, value];
        return table with { Columns = [.. table.Columns, column], Rows = table.Rows.Select(WithTag) };
    }
}
