namespace Emax.Reports;

/// <summary>Writes a document as <c>report.html</c>, <c>figures/</c>, <c>tables/</c> and <c>tables.tex</c>.</summary>
internal static class ReportFiles
{
    private const int LongestName = 80;

    public static void Write(Document document, OutputFolder output, RunOptions run)
    {
        Figure[] figures = [.. document.Sections.SelectMany(section => section.Figures)];
        var drawings = Draw(figures, run);
        output.Write("report.html", HtmlPage.Of(document, figure => drawings[figure].Charts));

        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var figure in figures)
        {
            string stem = ClaimStem("figures", figure.Name, taken);
            output.Write($"{stem}.svg", drawings[figure].Whole);
        }

        var tableStems = new List<string>();
        foreach (var table in document.Sections.SelectMany(section => section.Tables))
        {
            string stem = ClaimStem("tables", table.Name, taken);
            output.Write($"{stem}.tex", Latex.Table(table, label: Path.GetFileName(stem)));
            output.Write($"{stem}.csv", writer => CsvFile.Write(writer, table.Columns, table.Rows));
            tableStems.Add(stem);
        }
        output.Write("tables.tex", Latex.Collection(document.Title, tableStems));
    }

    private static Dictionary<Figure, SvgFigure> Draw(Figure[] figures, RunOptions run)
    {
        var drawn = run.Map(figures.Length, i => SvgFigure.Draw(figures[i]));
        var drawings = new Dictionary<Figure, SvgFigure>(ReferenceEqualityComparer.Instance);
        for (int i = 0; i < figures.Length; i++)
            drawings.Add(figures[i], drawn[i]);
        return drawings;
    }

    /// <summary>A path without its extension, numbered if another file has taken it.</summary>
    private static string ClaimStem(string folder, string name, HashSet<string> taken)
    {
        string plain = $"{folder}/{SafeName(name)}";
        string stem = plain;
        for (int number = 2; taken.Contains(stem); number++)
            stem = $"{plain}_{number}";
        taken.Add(stem);
        return stem;
    }

    /// <summary>Names may hold users' text, so they are cut down to what is safe in a path and in LaTeX.</summary>
    private static string SafeName(string name) =>
        string.Concat(name.Take(LongestName).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
}
