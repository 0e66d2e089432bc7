namespace Emax.Reports;

/// <summary>Tables for a paper. They need the packages booktabs, longtable and graphicx.</summary>
internal static class Latex
{
    private const int LongestFloat = 36,
        LongestPart = 30,
        LongestUnwrapped = 45;
    private const string FitToWidth = "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}";

    public static string Table(Table table, string label)
    {
        string Alignment(int column) =>
            table.IsNumeric(column) ? "r"
            : table.Rows.Any(row => row[column].ToString().Length > LongestUnwrapped) ? "p{0.4\\linewidth}"
            : "l";
        static string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + " \\\\\n";
        static string Heading(string name) =>
            name.Length <= 14
                ? Escape(name)
                : $"\\shortstack{{{string.Join("\\\\", name.Replace(", ", ",\n", StringComparison.Ordinal).Replace(" (", "\n(", StringComparison.Ordinal).Split('\n').Select(Escape))}}}";

        string columns = string.Concat(table.Columns.Select((_, column) => Alignment(column))),
            caption = $"\\caption{{{Escape(table.Title)}}}\\label{{tab:{label}}}";
        string head = $"\\toprule\n{Row(table.Columns.Select(Heading))}\\midrule\n",
            note = table.Note.Length == 0 ? "" : $"\\par\\smallskip{{\\footnotesize {Escape(table.Note)}\\par}}\n";
        string[] rows =
        [
            .. table.Rows.Select(row =>
                Row(
                    row.Select(cell =>
                        cell.Number is null
                            ? Escape(cell.ToString())
                            : Escape(cell.ToString()).Replace("-{}", "$-$", StringComparison.Ordinal)
                    )
                )
            ),
        ];
        string Fitted(string[] part) =>
            $"{FitToWidth}{{%\n\\begin{{tabular}}{{{columns}}}\n{head}{string.Concat(part)}\\bottomrule\n\\end{{tabular}}}}";
        if (rows.Length <= LongestFloat)
            return $"\\begin{{table}}[htbp]\n\\centering\\small\n{caption}\n{Fitted(rows)}\n{note}\\end{{table}}\n";

        // A longtable cannot be scaled, so it holds equal parts that can.
        int parts = (rows.Length + LongestPart - 1) / LongestPart;
        string body = string.Join(
            "\\\\ \\addlinespace\n",
            rows.Chunk((rows.Length + parts - 1) / parts).Select(Fitted)
        );
        return $"{{\\small\n\\begin{{longtable}}{{@{{}}c@{{}}}}\n{caption}\\\\*\n{body}\n\\end{{longtable}}}}\n{note}";
    }

    /// <summary>A document that holds every table.</summary>
    public static string Collection(string title, IEnumerable<string> stems) =>
        "\\documentclass{article}\n\\usepackage[a4paper,landscape,margin=15mm]{geometry}\n\\usepackage{booktabs,longtable,graphicx}\n\\begin{document}\n"
        + $"\\section*{{{Escape(title)}}}\n{string.Concat(stems.Select(stem => $"\\input{{{stem}}}\\clearpage\n"))}\\end{{document}}\n";

    /// <summary>What prints the text in any font encoding. A letter that pdflatex's own fonts lack shows as its code point.</summary>
    public static string Escape(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(rune =>
                    rune.Value switch
                    {
                        '&' or '%' or '$' or '#' or '_' or '{' or '}' => $"\\{rune}",
                        // After a row's end, these would be read as its options.
                        '[' or ']' or '*' => $"{{{rune}}}",
                        '-' => "-{}",
                        '\\' => "\\textbackslash{}",
                        '^' => "\\textasciicircum{}",
                        '~' => "\\textasciitilde{}",
                        '<' => "\\textless{}",
                        '>' => "\\textgreater{}",
                        '|' => "\\textbar{}",
                        '"' => "\\texttt{\\char34}",
                        '`' => "\\textasciigrave{}",
                        '×' => "$\\times$",
                        '≤' => "$\\le$",
                        '–' => "\\textendash{}",
                        '’' => "'",
                        < ' ' or 0x7F => " ",
                        < 0x7F => $"{rune}",
                        // The Latin letters that LaTeX reads from UTF-8 without T1 fonts.
                        >= 0xC0
                        and <= 0x17E when !"ÐðÞþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų".Contains($"{rune}", StringComparison.Ordinal) =>
                            $"{rune}",
                        _ => $"{{[U+{rune.Value:X4}]}}",
                    }
                )
        );
}
