namespace Emax.Tests;

/// <summary>Reads one whole column of a file.</summary>
internal static class TableColumn
{
    public static List<double> Numbers(string path, string name) =>
        Read(path, name, (table, column) => table.Number(column));

    public static List<string> Words(string path, string name, TableOptions options = null) =>
        Read(path, name, (table, column) => table.Words(column), options);

    /// <summary>What is noted once the column has been read.</summary>
    public static string[] Notes(string path, string name)
    {
        using var table = TableReader.Open(new Source(path), new TableOptions(), name);
        int column = table.Column(name);
        while (table.Read())
            table.Words(column);
        return [.. table.Notes];
    }

    public static DateCount Dates(string path, string name)
    {
        using var table = TableReader.Open(new Source(path), new TableOptions());
        return table.DatesOf(table.Column(name));
    }

    public static List<T> Read<T>(
        string path,
        string name,
        Func<TableReader, int, T> readCell,
        TableOptions options = null
    )
    {
        using var table = TableReader.Open(new Source(path), options ?? new TableOptions());
        int column = table.Column(name);
        var values = new List<T>();
        while (table.Read())
            values.Add(readCell(table, column));
        return values;
    }

    public static double[] Present(this IEnumerable<double> values) => [.. values.Where(value => !double.IsNaN(value))];
}
