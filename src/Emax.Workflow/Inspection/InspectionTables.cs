namespace Emax.Workflow;

/// <summary>An inspection as it is printed.</summary>
internal static class InspectionTables
{
    private const int MostLabelsShown = 12;
    private const string Count = "N0";

    private static readonly string[] Headings =
    [
        "Column",
        "Type",
        "Missing",
        "Distinct",
        "Range",
        "Suspicious",
        "Description",
    ];

    public static Table ColumnTable(this FileInspection file, string name)
    {
        string title = $"{name}: {Text.Count(file.Rows, "row")}, {Text.Count(file.Columns.Count, "column")}";
        return new Table("columns", title, Headings, [.. file.Columns.Select(RowOf)]).WithoutEmptyColumns();
    }

    /// <summary>A line for each column that has labels.</summary>
    public static IEnumerable<string> LabelLines(this FileInspection file) =>
        from column in file.Columns
        where column.Labels.Count > 0
        let labels = column.Labels.OrderBy(label => label.Key).Select(Pair)
        select $"Labels of {column.Name}: {Text.List(labels, MostLabelsShown)}";

    public static string Shape(this FileInspection file) =>
        file.LooksWide
            ? "The file looks wide. A panel needs a row per person and period, which [data.wide] makes."
            : "The file does not look wide.";

    private static string Pair(KeyValuePair<double, string> label) => $"{Text.Exact(label.Key)} \"{label.Value}\"";

    private static Cell[] RowOf(ColumnSummary column)
    {
        bool wasRead = column.Missing > 0 || column.Distinct > 0;
        Cell distinct = column.HasMoreDistinct
            ? $"over {Text.Number(column.Distinct, Count)}"
            : new Cell(column.Distinct, Count);
        return
        [
            column.Name,
            column.Type,
            wasRead ? new Cell(column.Missing, Count) : "",
            wasRead ? distinct : "",
            column.Range,
            string.Join("; ", column.Suspicions),
            column.Description,
        ];
    }
}
