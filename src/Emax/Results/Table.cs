namespace Emax;

/// <summary>A table as data, for any renderer. Its name is that of its files.</summary>
internal sealed record Table(string Name, string Title, IReadOnlyList<string> Columns, IEnumerable<Cell[]> Rows)
{
    public string Note { get; init; } = "";

    /// <summary>Whether it is detail that a page folds away and a terminal leaves out.</summary>
    public bool IsDetail { get; init; }

    public bool IsNumeric(int column) => Rows.Any(row => row[column].Number is not null);

    public Table WithoutEmptyColumns()
    {
        bool HasContent(int column) => Rows.Any(row => row[column].ToString().Length > 0);
        int[] kept = [.. Enumerable.Range(0, Columns.Count).Where(HasContent)];
        if (kept.Length == 0)
            return this;
        return this with
        {
            Columns = Array.ConvertAll(kept, column => Columns[column]),
            Rows = [.. Rows.Select(row => Array.ConvertAll(kept, column => row[column]))],
        };
    }
}
