namespace Emax;

/// <summary>Text, a number with the format in which people see it, or nothing. Files always get the number in full.</summary>
internal readonly record struct Cell(double? Number, string? Format = null, string? Words = null)
{
    /// <summary>As text, with nothing rounded.</summary>
    public string InFull => Number is { } number ? Text.Exact(number) : Words ?? "";

    public static implicit operator Cell(string? words) => new(null, null, words);

    public static implicit operator Cell(double? number) => new(number);

    public static implicit operator Cell(int number) => new(number, "0");

    public override string ToString()
    {
        if (Number is not { } number)
            return Words ?? "";
        string shown = Text.Number(number, Format ?? "G4");
        if (shown.Contains('E', StringComparison.Ordinal))
        {
            bool readsBetterInFull = Math.Abs(number) is >= 1000 and < 1e12;
            return Text.Number(number, readsBetterInFull ? "N0" : "0.###e0");
        }
        bool isNegativeZero = shown.StartsWith('-') && !shown.AsSpan().ContainsAnyInRange('1', '9');
        return isNegativeZero ? shown[1..] : shown;
    }
}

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
