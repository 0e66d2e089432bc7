namespace Emax.Data;

/// <summary>Tells a table's header from the titles and notes above it, and matches the names in it.</summary>
internal static class Headers
{
    /// <summary>How far down a header is looked for.</summary>
    public const int RowsSearched = 100;

    /// <summary>Letter case does not count, and a space may stand for an underscore.</summary>
    public static bool SameName(string written, string name) =>
        Normalized(written).Equals(Normalized(name), StringComparison.OrdinalIgnoreCase);

    /// <summary>How many of the expected names a row holds.</summary>
    public static int Matches(string[] row, IReadOnlyList<string> expected) =>
        expected.Count(name => row.Any(cell => SameName(cell, name)));

    /// <summary>The row that holds the most of the expected names; among those, the first of the fullest.</summary>
    public static int IndexAmong(IReadOnlyList<string[]> rows, IReadOnlyList<string> expected)
    {
        (int Matches, int Filled) Merit(int index) => (Matches(rows[index], expected), Filled(rows[index]));

        int best = Enumerable.Range(0, Math.Min(rows.Count, RowsSearched)).MaxBy(Merit);
        return Merit(best).Matches == 0 && HasNumber(rows[best]) ? NamesAbove(rows, best) : best;
    }

    /// <summary>
    /// A header that does not name every column, as those of R and pandas do not, is less full than the rows below it.
    /// It is then the fullest row above that has no number, and is too full for a title.
    /// </summary>
    private static int NamesAbove(IReadOnlyList<string[]> rows, int fullest)
    {
        bool MayBeHeader(int index) => 2 * Filled(rows[index]) > Filled(rows[fullest]) && !HasNumber(rows[index]);

        return Enumerable
            .Range(0, fullest)
            .Where(MayBeHeader)
            .DefaultIfEmpty(fullest)
            .MaxBy(index => Filled(rows[index]));
    }

    private static int Filled(string[] row) => row.Count(cell => cell.Length > 0);

    private static bool HasNumber(string[] row) =>
        row.Any(cell => NumberText.Parse(cell, DecimalMark.Point) is not null);

    private static string Normalized(string name) => name.Trim().Replace(' ', '_');
}
