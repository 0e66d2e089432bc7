namespace Emax.Data;

/// <summary>
/// Symmetric matrices as tables with a row per entry. One triangle is enough, and zeros may be left out.
/// </summary>
internal static class MatrixEntries
{
    private const int MostRows = 10_000;

    /// <summary>
    /// <paramref name="first"/> and <paramref name="second"/> read the names of the current entry's row and column.
    /// </summary>
    public static (TName[] Names, double[,] Values) Read<TName>(
        TableReader table,
        Func<TName> first,
        Func<TName> second
    )
        where TName : notnull
    {
        int valueColumn = table.Column("value");
        var positions = new OrderedDictionary<TName, int>();
        int PositionOf(TName name)
        {
            positions.TryAdd(name, positions.Count);
            if (positions.Count > MostRows)
                throw table.Error($"the matrix has more than {MostRows} rows.");
            return positions[name];
        }

        var entries = new Dictionary<(int Row, int Column), double>();
        while (table.Read())
        {
            int row = PositionOf(first());
            int column = PositionOf(second());
            if (!entries.TryAdd((row, column), table.Required(valueColumn)))
                throw table.Error($"the entry of {first()} with {second()} is given twice.");
        }
        return ([.. positions.Keys], Mirrored(entries, positions.Count));
    }

    /// <summary>The diagonal, and the entries below it that are not zero.</summary>
    public static IEnumerable<Cell[]> Rows(int size, Func<int, int, double> entry, Func<int, Cell[]> name)
    {
        for (int row = 0; row < size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double value = entry(row, column);
                if (row == column || value != 0)
                    yield return [.. name(row), .. name(column), value];
            }
        }
    }

    /// <summary>An entry that is given in both triangles keeps both values, so that asymmetry can be refused.</summary>
    private static double[,] Mirrored(Dictionary<(int Row, int Column), double> entries, int size)
    {
        var values = new double[size, size];
        foreach (var ((row, column), value) in entries)
        {
            values[row, column] = value;
            if (!entries.ContainsKey((column, row)))
                values[column, row] = value;
        }
        return values;
    }
}
