using System.Text;

namespace Emax.Reports;

/// <summary>Tables for a paper. They need the packages booktabs, longtable and graphicx.</summary>
internal static class Latex
{
    /// <summary>A table with more lines than this does not fit on a page, and is set in parts.</summary>
    private const int MostLinesInFloat = 36;

    private const int MostLinesInPart = 30;
    private const int LongestUnwrappedCell = 45;

    /// <summary>In a column that wraps, on an upright page.</summary>
    private const int LettersPerLine = 24;

    private const string ShrinkToWidth = @"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";

    /// <summary>The braces keep two hyphens from becoming a dash.</summary>
    private const string Hyphen = "-{}";

    private const string LettersThatNeedT1Fonts = "ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų";

    public static string Table(Table table, string label)
    {
        string caption = $@"\caption{{{Escape(table.Title)}}}\label{{tab:{label}}}";
        string note = table.Note.Length == 0 ? "" : Lines($@"\par\smallskip{{\footnotesize {Escape(table.Note)}\par}}");
        string head = Head(table);
        int[] wrapping = [.. Enumerable.Range(0, table.Columns.Count).Where(column => Wraps(table, column))];
        BodyLines[] rows = [.. table.Rows.Select(row => new BodyLines(BodyRow(row), HeightOf(row, wrapping)))];
        return rows.Sum(row => row.Height) <= MostLinesInFloat
            ? FloatingTable(caption, head, rows, note)
            : LongTable(caption, head, rows, note);
    }

    /// <summary>A document that holds every table.</summary>
    public static string Collection(string title, IEnumerable<string> stems) =>
        Lines([
            @"\documentclass{article}",
            @"\usepackage[a4paper,landscape,margin=15mm]{geometry}",
            @"\usepackage{booktabs,longtable,graphicx}",
            @"\begin{document}",
            $@"\section*{{{Escape(title)}}}",
            .. stems.Select(stem => $@"\input{{{stem}}}\clearpage"),
            @"\end{document}",
        ]);

    private static string FloatingTable(string caption, string head, BodyLines[] rows, string note) =>
        Lines(@"\begin{table}[htbp]", @"\centering\small", caption, Tabular(head, rows), note + @"\end{table}");

    /// <summary>A longtable cannot be scaled, so it holds equal parts that can.</summary>
    private static string LongTable(string caption, string head, BodyLines[] rows, string note)
    {
        var parts = Parts(rows).Select(part => Tabular(head, part));
        string body = string.Join(Lines(@"\\ \addlinespace"), parts);
        return Lines(@"{\small", @"\begin{longtable}{@{}c@{}}", caption + @"\\*", body, @"\end{longtable}}") + note;
    }

    private static IEnumerable<List<BodyLines>> Parts(BodyLines[] rows)
    {
        double height = rows.Sum(row => row.Height);
        double evenHeight = height / Math.Ceiling(height / MostLinesInPart);
        var part = new List<BodyLines>();
        foreach (var row in rows)
        {
            // A row without a label, such as one of standard errors, stays under the one before.
            bool continuesLast = row.Text.StartsWith(" &", StringComparison.Ordinal);
            int filled = part.Sum(earlier => earlier.Height);
            if (filled >= evenHeight && (!continuesLast || filled > MostLinesInPart))
            {
                yield return part;
                part = [];
            }
            part.Add(row);
        }
        yield return part;
    }

    private static int HeightOf(Cell[] row, int[] wrapping) =>
        wrapping.Select(column => 1 + row[column].ToString().Length / LettersPerLine).DefaultIfEmpty(1).Max();

    private static string Tabular(string head, IEnumerable<BodyLines> rows) =>
        Lines([ShrinkToWidth + "{%", head, .. rows.Select(row => row.Text), @"\bottomrule"]) + @"\end{tabular}}";

    /// <summary>The opening of a tabular, down to the rule below its headings.</summary>
    private static string Head(Table table)
    {
        string alignments = string.Concat(table.Columns.Select((_, column) => Alignment(table, column)));
        string headings = Row(table.Columns.Select(Heading));
        return Lines($@"\begin{{tabular}}{{{alignments}}}", @"\toprule", headings) + @"\midrule";
    }

    private static string Alignment(Table table, int column)
    {
        if (table.IsNumeric(column))
            return "r";
        return Wraps(table, column) ? @"p{0.4\linewidth}" : "l";
    }

    private static bool Wraps(Table table, int column) =>
        !table.IsNumeric(column) && table.Rows.Any(row => row[column].ToString().Length > LongestUnwrappedCell);

    private static string Heading(string heading)
    {
        if (!Wording.IsLongHeading(heading))
            return Escape(heading);
        var lines = Wording.Folded(heading).Split('\n').Select(Escape);
        return $@"\shortstack{{{string.Join(@"\\", lines)}}}";
    }

    private static string BodyRow(Cell[] cells) => Row(cells.Select(BodyCell));

    private static string BodyCell(Cell cell)
    {
        string text = Escape(cell.ToString());
        return cell.Number is null ? text : text.Replace(Hyphen, "$-$", StringComparison.Ordinal);
    }

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + @" \\";

    private static string Lines(params string[] lines) => string.Join('\n', lines) + "\n";

    /// <summary>
    /// What prints the text in any font encoding. A letter that pdflatex's own fonts lack shows as its code point.
    /// </summary>
    private static string Escape(string text) => string.Concat(text.EnumerateRunes().Select(EscapeLetter));

    private static string EscapeLetter(Rune letter) =>
        letter.Value switch
        {
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{letter}",
            // After a row's end, these would be read as its options.
            '[' or ']' or '*' => $"{{{letter}}}",
            '-' => Hyphen,
            '\\' => @"\textbackslash{}",
            '^' => @"\textasciicircum{}",
            '~' => @"\textasciitilde{}",
            '<' => @"\textless{}",
            '>' => @"\textgreater{}",
            '|' => @"\textbar{}",
            '"' => @"\texttt{\char34}",
            '`' => @"\textasciigrave{}",
            '×' => @"$\times$",
            '≤' => @"$\le$",
            '–' => @"\textendash{}",
            '’' => "'",
            _ when letter.IsAscii && Rune.IsControl(letter) => " ",
            _ when letter.IsAscii || IsInDefaultFonts(letter) => letter.ToString(),
            _ => $"{{[U+{letter.Value:X4}]}}",
        };

    /// <summary>The accented Latin letters that LaTeX reads from UTF-8 without T1 fonts.</summary>
    private static bool IsInDefaultFonts(Rune letter) =>
        letter.Value is >= 'À' and <= 'ž'
        && !LettersThatNeedT1Fonts.Contains(letter.ToString(), StringComparison.Ordinal);

    /// <summary>A row in LaTeX, and the lines that it takes in print.</summary>
    private readonly record struct BodyLines(string Text, int Height);
}
