namespace Emax.Reports;

/// <summary>Builds a table column by column, so that each heading stands beside the rule for its cells.</summary>
internal sealed class TableBuilder<TRow>(IEnumerable<TRow> rows)
{
    private readonly List<string> headings = [];
    private readonly List<Func<TRow, Cell>> columns = [];

    public TableBuilder<TRow> Column(string heading, Func<TRow, Cell> cell)
    {
        headings.Add(heading);
        columns.Add(cell);
        return this;
    }

    /// <summary>A table that holds its cells, for renderers, which go through them many times.</summary>
    public Table Build(string name, string title) => new(name, title, headings, [.. rows.Select(CellsOf)]);

    /// <summary>An untitled table whose cells are made as they are written, for a file that may be long.</summary>
    public Table BuildLazily(string name) => new(name, "", headings, rows.Select(CellsOf));

    private Cell[] CellsOf(TRow row)
    {
        var cells = new Cell[columns.Count];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = columns[column](row);
        return cells;
    }
}

internal static class TableBuilder
{
    /// <summary>Starts a table with a row for each of <paramref name="rows"/>.</summary>
    public static TableBuilder<TRow> Over<TRow>(IEnumerable<TRow> rows) => new(rows);
}
