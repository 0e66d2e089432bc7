using System.Text;
using System.Text.RegularExpressions;

namespace Emax.Reports;

/// <summary>Writes tables as CSV, with every number in full. Tables may have millions of rows.</summary>
internal static partial class CsvFile
{
    public static void Write(TextWriter to, IReadOnlyList<string> columns, IEnumerable<Cell[]> rows)
    {
        to.WriteLine(string.Join(',', columns.Select(FieldOf)));
        var line = new StringBuilder();
        char[] digits = new char[RoundTripText.MostCharacters];
        foreach (var cells in rows)
        {
            if (cells.Length != columns.Count)
                throw new InvalidOperationException($"A row has {cells.Length} cells for {columns.Count} columns.");
            line.Clear();
            AppendRow(line, cells, digits);
            to.WriteLine(line);
        }
    }

    private static void AppendRow(StringBuilder line, Cell[] cells, char[] digits)
    {
        for (int column = 0; column < cells.Length; column++)
        {
            if (column > 0)
                line.Append(',');
            if (cells[column].Number is { } number)
                line.Append(RoundTripText.Of(WithoutNegativeZero(number), digits));
            else if (cells[column].Words is { } words)
                line.Append(FieldOf(words));
        }
    }

    private static double WithoutNegativeZero(double number) => number + 0;

    private static string FieldOf(string words) => Quoted(Guarded(words));

    /// <summary>
    /// An apostrophe keeps a spreadsheet from running text as a formula. A cell named -2 is only a number.
    /// </summary>
    private static string Guarded(string words) =>
        Text.LooksLikeFormula(words) && !NegativeNumber().IsMatch(words) ? "'" + words : words;

    /// <summary>Only if it must be.</summary>
    private static string Quoted(string words)
    {
        foreach (char letter in words)
        {
            if (letter is ',' or '"' or '\r' or '\n')
                return $"\"{words.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        }
        return words;
    }

    [GeneratedRegex(@"^-[0-9]+(\.[0-9]+)?(e[+-][0-9]+)?\z")]
    private static partial Regex NegativeNumber();
}
