using System.Text.Json;

namespace Emax.Reports;

/// <summary>Writes a <see cref="Document"/> in the form that <see cref="DocumentJson"/> reads.</summary>
internal static class DocumentWriter
{
    public static string ToJson(Document document) => JsonText.Of(json => WriteDocument(json, document));

    /// <summary>A cell is null, text, or [number, format].</summary>
    public static void WriteCell(Utf8JsonWriter json, Cell cell)
    {
        if (cell.Number is not { } number)
        {
            json.WriteStringValue(cell.Words);
            return;
        }
        json.WriteStartArray();
        json.WriteNumberValue(number);
        json.WriteStringValue(cell.Format);
        json.WriteEndArray();
    }

    private static void WriteDocument(Utf8JsonWriter json, Document document)
    {
        json.WriteNumber("format", document.Format);
        json.WriteString("title", document.Title);
        json.WriteString("subtitle", document.Subtitle);
        json.WriteObjects("sections", document.Sections, WriteSection);
        json.WriteStrings("warnings", document.Warnings);
        json.WriteObjects("provenance", document.Provenance, WritePair);
    }

    private static void WriteSection(Utf8JsonWriter json, Section section)
    {
        json.WriteString("title", section.Title);
        json.WriteStrings("findings", section.Findings);
        json.WriteNumber("finding_rank", section.FindingRank);
        json.WriteStrings("paragraphs", section.Paragraphs);
        json.WriteObjects("figures", section.Figures, WriteFigure);
        json.WriteObjects("tables", section.Tables, WriteTable);
    }

    private static void WriteFigure(Utf8JsonWriter json, Figure figure)
    {
        json.WriteString("name", figure.Name);
        json.WriteString("title", figure.Title);
        json.WriteObjects("charts", figure.Charts, WriteChart);
        json.WriteString("note", figure.Note);
        json.WriteString("stamp", figure.Stamp);
    }

    private static void WriteChart(Utf8JsonWriter json, Chart chart)
    {
        json.WriteString("title", chart.Title);
        json.WriteString("x_label", chart.XLabel);
        json.WriteString("y_label", chart.YLabel);
        json.WriteObjects("series", chart.Series, WriteSeries);
        json.WriteStrings("categories", chart.Categories);
    }

    private static void WriteSeries(Utf8JsonWriter json, Series series)
    {
        json.WriteString("name", series.Name);
        json.WriteObjects("points", series.Points, WritePoint);
        json.WriteString("mark", JsonNamingPolicy.SnakeCaseLower.ConvertName(series.Mark.ToString()));
        if (series.Family is { } family)
            json.WriteString("family", family);
    }

    private static void WritePoint(Utf8JsonWriter json, Point point)
    {
        json.WriteNumber("x", point.X);
        json.WriteNumber("y", point.Y);
        if (point.Lower is { } lower)
            json.WriteNumber("lower", lower);
        if (point.Upper is { } upper)
            json.WriteNumber("upper", upper);
    }

    private static void WriteTable(Utf8JsonWriter json, Table table)
    {
        json.WriteString("name", table.Name);
        json.WriteString("title", table.Title);
        json.WriteStrings("columns", table.Columns);
        json.WriteStartArray("rows");
        foreach (var row in table.Rows)
            WriteRow(json, row);
        json.WriteEndArray();
        json.WriteString("note", table.Note);
        json.WriteBoolean("is_detail", table.IsDetail);
    }

    private static void WriteRow(Utf8JsonWriter json, Cell[] row)
    {
        json.WriteStartArray();
        foreach (var cell in row)
            WriteCell(json, cell);
        json.WriteEndArray();
    }

    private static void WritePair(Utf8JsonWriter json, KeyValuePair<string, string> pair)
    {
        json.WriteString("key", pair.Key);
        json.WriteString("value", pair.Value);
    }
}
