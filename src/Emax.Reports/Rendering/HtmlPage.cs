using System.Net;
using System.Text;

namespace Emax.Reports;

/// <summary>The report as one page that needs no network and runs no script.</summary>
internal static class HtmlPage
{
    /// <summary><paramref name="charts"/> gives the SVG of each chart of a figure.</summary>
    public static string Of(Document document, Func<Figure, string[]> charts)
    {
        using var style = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        string[] findings =
        [
            .. document.Sections.OrderBy(section => section.FindingRank).SelectMany(section => section.Findings),
        ];
        var provenance = new Table(
            "",
            "",
            ["Item", "Value"],
            document.Provenance.Select(item => new Cell[] { item.Key, item.Value })
        );
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <link rel="icon" href="data:,">
            {Tag("title", document.Title)}
            <style>{style.ReadToEnd()}</style>
            </head>
            <body>
            {Tag("h1", document.Title)}
            <p class="subtitle">{Encode(document.Subtitle)}</p>
            {Box("findings", "Findings", findings)}
            {Box("warnings", "Read with care", document.Warnings)}
            <nav><ol>{string.Concat(
                document.Sections.Select((section, i) => $"<li><a href=\"#s{i}\">{Encode(section.Title)}</a></li>")
            )}</ol></nav>
            {string.Concat(document.Sections.Select((section, i) => SectionOf(section, i, charts)))}
            {(
                document.Provenance.Count == 0
                    ? ""
                    : $"<section class=\"provenance\"><h2>Provenance</h2>{Grid(provenance)}</section>"
            )}
            </body>
            </html>

            """;
    }

    private static string Encode(string text) => WebUtility.HtmlEncode(text);

    private static string Tag(string name, string text) => $"<{name}>{Encode(text)}</{name}>";

    private static string Note(string text) => text.Length == 0 ? "" : $"<p class=\"note\">{Encode(text)}</p>";

    private static string Box(string kind, string title, IReadOnlyList<string> items) =>
        items.Count == 0
            ? ""
            : $"<section class=\"{kind}\">{Tag("h2", title)}<ul>{string.Concat(items.Select(item => Tag("li", item)))}</ul></section>";

    private static string SectionOf(Section section, int number, Func<Figure, string[]> charts)
    {
        // As images, the charts cannot clash in their element ids.
        static string Image(Chart chart, string svg) =>
            $"<img alt=\"{Encode($"{chart.Title}: {chart.YLabel} by {chart.XLabel}")}\" src=\"data:image/svg+xml;base64,{Convert.ToBase64String(Encoding.UTF8.GetBytes(svg))}\">";
        var figures = section.Figures.Select(figure =>
            $"<figure>{Tag("figcaption", figure.Title)}<div class=\"charts\">{string.Concat(figure.Charts.Zip(charts(figure), Image))}</div>{Note(figure.Note)}</figure>\n"
        );
        var tables = section.Tables.Select(table =>
            table.IsDetail
                ? $"<details>{Tag("summary", table.Title)}{Grid(table)}</details>\n"
                : $"{Tag("h3", table.Title)}{Grid(table)}\n"
        );
        return $"<section id=\"s{number}\">{Tag("h2", $"{number + 1}. {section.Title}")}\n{string.Concat([.. section.Paragraphs.Select(text => Tag("p", text)), .. figures, .. tables])}</section>\n";
    }

    private static string Grid(Table table)
    {
        string[] kinds = [.. table.Columns.Select((_, column) => table.IsNumeric(column) ? " class=\"n\"" : "")];
        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{kinds[column]}>{Encode(cell)}</{tag}>"))}</tr>\n";
        var body = table.Rows.Select(row =>
            Row("td", row.Select(cell => cell.Number is null ? cell.ToString() : cell.ToString().Replace('-', '−')))
        );
        return $"<div class=\"scroll\"><table><thead>{Row("th", table.Columns)}</thead><tbody>{string.Concat(body)}</tbody></table></div>{Note(table.Note)}";
    }
}
