namespace Emax.Tests;

/// <summary>Reads one whole column of a file.</summary>
internal static class TableColumn
{
    public static List<double> Numbers(string path, string name) =>
        Read(path, name, (table, column) => table.Number(column));

    public static List<T> Read<T>(string path, string name, Func<TableReader, int, T> readCell)
    {
        using var table = TableReader.Open(new Source(path), new TableOptions());
        int column = table.Column(name);
        var values = new List<T>();
        while (table.Read())
            values.Add(readCell(table, column));
        return values;
    }

    public static double[] Present(this IEnumerable<double> values) => [.. values.Where(value => !double.IsNaN(value))];
}
