using System.Globalization;
using nietras.SeparatedValues;

namespace Emax.Reports;

/// <summary>Writes tables as CSV, with every number in full.</summary>
internal static class CsvFile
{
    public static void Write(TextWriter to, IReadOnlyList<string> columns, IEnumerable<Cell[]> rows)
    {
        using var writer = Sep.New(',')
            .Writer(options => options with { Escape = true, WriteHeader = false })
            .To(to, leaveOpen: true);
        Span<char> digits = stackalloc char[32];
        foreach (var cells in rows.Prepend([.. columns.Select(name => (Cell)name)]))
        {
            using var row = writer.NewRow();
            for (int column = 0; column < cells.Length; column++)
            {
                // Adding zero turns -0 into 0.
                if (
                    cells[column].Number is { } number
                    && (number + 0).TryFormat(digits, out int length, "R", CultureInfo.InvariantCulture)
                )
                    row[column].Set(digits[..length]);
                else
                    row[column]
                        .Set(
                            Text.LooksLikeFormula(cells[column].Words) ? "'" + cells[column].Words : cells[column].Words
                        );
            }
        }
    }
}
