namespace Emax.Data;

/// <summary>
/// Tells a cell of several lines from rows that two lone quotes have joined, such as ditto marks in one column.
/// </summary>
internal static class JoinedRows
{
    /// <summary>Whether a row's cell holds the end of that row and the start of another, numbers and all.</summary>
    public static bool AreIn(string[] row, int column, char separator)
    {
        string[] lines = row[column].Split('\n', '\r');
        if (lines.Length == 1)
            return false;
        string[] after = lines[0].Split(separator)[1..];
        string[] before = lines[^1].Split(separator)[..^1];
        if (before.Length != column || after.Length != row.Length - column - 1)
            return false;
        string[] other = [.. before, "", .. after];
        return row.Zip(other).Any(pair => IsNumber(pair.First) && IsNumber(pair.Second));
    }

    private static bool IsNumber(string cell) => NumberText.Parse(cell, DecimalMark.Point) is not null;
}
