namespace Emax.Data;

/// <summary>Symmetric matrices as tables with a row per entry. One triangle is enough, and zeros may be left out.</summary>
internal static class MatrixEntries
{
    private const int MostRows = 10_000;

    public static (TName[] Names, double[,] Values) Read<TName>(
        TableReader table,
        Func<TName> first,
        Func<TName> second
    )
        where TName : notnull
    {
        int value = table.Column("value");
        var (index, entries) = (new OrderedDictionary<TName, int>(), new Dictionary<(int, int), double>());
        int At(TName name) =>
            index.TryAdd(name, index.Count) && index.Count > MostRows
                ? throw table.Error($"the matrix has more than {MostRows} rows.")
                : index[name];
        while (table.Read())
        {
            if (!entries.TryAdd((At(first()), At(second())), table.Required(value)))
                throw table.Error($"the entry of {first()} with {second()} is given twice.");
        }
        var values = new double[index.Count, index.Count];
        foreach (var ((i, j), entry) in entries)
            (values[j, i], values[i, j]) = (entries.GetValueOrDefault((j, i), entry), entry);
        return ([.. index.Keys], values);
    }

    public static IEnumerable<Cell[]> Rows(int size, Func<int, int, double> entry, Func<int, Cell[]> name) =>
        from i in Enumerable.Range(0, size)
        from j in Enumerable.Range(0, i + 1)
        where i == j || entry(i, j) != 0
        select (Cell[])[.. name(i), .. name(j), entry(i, j)];
}
