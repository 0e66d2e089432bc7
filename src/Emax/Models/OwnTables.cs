namespace Emax;

/// <summary>Turns the tables of an <see cref="IHasReportTables"/> into a section of the report.</summary>
internal static class OwnTables
{
    public static Description Describe(IEnumerable<(string Title, Frame Table)> frames)
    {
        // A table's name is that of its files, so it is not left to a user's text.
        Table[] tables = [.. frames.Select((frame, i) => ToTable($"model_{i + 1}", frame.Title, frame.Table))];
        return new(tables.Length == 0 ? [] : [new("The model") { Tables = tables }], []);
    }

    private static Table ToTable(string name, string title, Frame frame)
    {
        if (frame.Columns.FirstOrDefault(column => column.Values.Count != frame.Rows) is { } uneven)
        {
            throw new InputException(
                $"The table '{title}' has {Text.Count(frame.Rows, "row")}, "
                    + $"but its column '{uneven.Name}' has {uneven.Values.Count}."
            );
        }
        Cell[] Row(int row) => [.. frame.Columns.Select(column => column[row])];
        string[] headings = [.. frame.Columns.Select(column => column.Name)];
        return new(name, title, headings, [.. Enumerable.Range(0, frame.Rows).Select(Row)]);
    }
}
