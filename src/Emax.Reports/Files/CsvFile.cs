using System.Globalization;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Emax.Reports;

/// <summary>Writes tables as CSV, with every number in full.</summary>
internal static partial class CsvFile
{
    /// <summary>More characters than any double needs.</summary>
    private const int LongestNumber = 32;

    public static void Write(TextWriter to, IReadOnlyList<string> columns, IEnumerable<Cell[]> rows)
    {
        var options = Sep.New(',').Writer(usual => usual with { Escape = true, WriteHeader = false });
        using var writer = options.To(to, leaveOpen: true);
        Span<char> digits = stackalloc char[LongestNumber];
        Cell[] header = [.. columns.Select(name => (Cell)name)];
        foreach (var cells in rows.Prepend(header))
        {
            using var row = writer.NewRow();
            for (int column = 0; column < cells.Length; column++)
            {
                if (cells[column].Number is { } number)
                    row[column].Set(InFull(number, digits));
                else
                    row[column].Set(Guarded(cells[column].Words));
            }
        }
    }

    private static Span<char> InFull(double number, Span<char> digits)
    {
        double withoutNegativeZero = number + 0;
        _ = withoutNegativeZero.TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture);
        return digits[..length];
    }

    /// <summary>
    /// An apostrophe keeps a spreadsheet from running text as a formula. A cell named -2 is only a number.
    /// </summary>
    private static string? Guarded(string? words) =>
        Text.LooksLikeFormula(words) && !NegativeNumber().IsMatch(words!) ? "'" + words : words;

    [GeneratedRegex(@"^-[0-9]+(\.[0-9]+)?(e[+-][0-9]+)?\z")]
    private static partial Regex NegativeNumber();
}
