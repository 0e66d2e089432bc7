using System.Net;
using System.Text;

namespace Emax.Reports;

/// <summary>The report as one page that needs no network and runs no script.</summary>
internal static class HtmlPage
{
    private const string SecurityPolicy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

    /// <summary><paramref name="charts"/> gives the SVG of each chart of a figure.</summary>
    public static string Of(Document document, Func<Figure, string[]> charts)
    {
        var byRank = document.Sections.OrderBy(section => section.FindingRank);
        string[] findings = [.. byRank.SelectMany(section => section.Findings)];
        string contents = string.Concat(document.Sections.Select(LinkTo));
        string sections = string.Concat(document.Sections.Select((section, i) => SectionOf(section, i, charts)));
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{SecurityPolicy}">
            <link rel="icon" href="data:,">
            {Tag("title", document.Title)}
            <style>{StyleSheet()}</style>
            </head>
            <body>
            {Tag("h1", document.Title)}
            <p class="subtitle">{Encode(document.Subtitle)}</p>
            {Box("findings", "Findings", findings)}
            {Box("warnings", "Read with care", document.Warnings)}
            <nav><ol>{contents}</ol></nav>
            {sections}
            {Provenance(document)}
            </body>
            </html>

            """;
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlPage).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static string Box(string kind, string title, IReadOnlyList<string> items)
    {
        if (items.Count == 0)
            return "";
        string list = string.Concat(items.Select(item => Tag("li", item)));
        return $"<section class=\"{kind}\">{Tag("h2", title)}<ul>{list}</ul></section>";
    }

    private static string LinkTo(Section section, int index) =>
        $"<li><a href=\"#s{index}\">{Encode(section.Title)}</a></li>";

    private static string SectionOf(Section section, int index, Func<Figure, string[]> charts)
    {
        string heading = Tag("h2", $"{index + 1}. {section.Title}");
        string paragraphs = string.Concat(section.Paragraphs.Select(text => Tag("p", text)));
        string figures = string.Concat(section.Figures.Select(figure => FigureOf(figure, charts(figure))));
        string tables = string.Concat(section.Tables.Select(TitledTable));
        return $"<section id=\"s{index}\">{heading}\n{paragraphs}{figures}{tables}</section>\n";
    }

    private static string Provenance(Document document)
    {
        if (document.Provenance.Count == 0)
            return "";
        var table = TableBuilder
            .Over(document.Provenance)
            .Column("Item", item => item.Key)
            .Column("Value", item => item.Value)
            .Build(name: "", title: "");
        return $"<section class=\"provenance\"><h2>Provenance</h2>{Grid(table)}</section>";
    }

    private static string FigureOf(Figure figure, string[] svgs)
    {
        string caption = Tag("figcaption", figure.Title);
        string images = string.Concat(figure.Charts.Zip(svgs, Image));
        return $"<figure>{caption}<div class=\"charts\">{images}</div>{Note(figure.Note)}</figure>\n";
    }

    /// <summary>As images, the charts cannot clash in their element ids.</summary>
    private static string Image(Chart chart, string svg)
    {
        string description = Encode($"{chart.Title}: {chart.YLabel} by {chart.XLabel}");
        string data = Convert.ToBase64String(Encoding.UTF8.GetBytes(svg));
        return $"<img alt=\"{description}\" src=\"data:image/svg+xml;base64,{data}\">";
    }

    private static string TitledTable(Table table) =>
        table.IsDetail
            ? $"<details>{Tag("summary", table.Title)}{Grid(table)}</details>\n"
            : $"{Tag("h3", table.Title)}{Grid(table)}\n";

    private static string Grid(Table table)
    {
        string[] attributes = [.. table.Columns.Select((_, column) => table.IsNumeric(column) ? " class=\"n\"" : "")];
        string head = Row("th", table.Columns, attributes);
        var body = new StringBuilder();
        foreach (var cells in table.Rows)
            body.Append(Row("td", cells.Select(Wording.Typeset), attributes));
        string grid = $"<table><thead>{head}</thead><tbody>{body}</tbody></table>";
        return $"<div class=\"scroll\">{grid}</div>{Note(table.Note)}";
    }

    private static string Row(string tag, IEnumerable<string> texts, string[] attributes)
    {
        var cells = texts.Select((text, column) => $"<{tag}{attributes[column]}>{Encode(text)}</{tag}>");
        return $"<tr>{string.Concat(cells)}</tr>\n";
    }

    private static string Note(string text) => text.Length == 0 ? "" : $"<p class=\"note\">{Encode(text)}</p>";

    private static string Tag(string name, string text) => $"<{name}>{Encode(text)}</{name}>";

    private static string Encode(string text) => WebUtility.HtmlEncode(text);
}
