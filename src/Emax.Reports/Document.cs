using System.Text.Json.Serialization;

namespace Emax.Reports;

/// <summary>
/// All that a report says, as data. It is stored as <c>results.json</c>, from which <c>emax report</c> renders it.
/// </summary>
internal sealed record Document(
    string Title,
    string Subtitle,
    IReadOnlyList<Section> Sections,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<KeyValuePair<string, string>> Provenance
)
{
    public const string FileName = "results.json";

    [JsonPropertyOrder(-1)]
    public int Format { get; init; } = DocumentJson.CurrentFormat;

    public static Document Read(string path) => DocumentJson.Read(path);

    public string ToJson() => DocumentWriter.ToJson(this);

    /// <summary>The page, each table as LaTeX and CSV, a LaTeX document of them all, and each figure as SVG.</summary>
    public void Render(OutputFolder output, RunOptions run) => ReportFiles.Write(this, output, run);

    /// <summary>
    /// Says in the subtitle what the groups' parameters are. Tables and figures travel alone, so each says it too, and
    /// how it was solved.
    /// </summary>
    public Document Stamped(string? solver, string[] labels)
    {
        string[] sentences = solver is null ? labels : [Wording.Capitalized(solver), .. labels];
        string stamp = string.Concat(sentences.Select(sentence => $" {sentence}."));
        return this with
        {
            Subtitle = string.Join(". ", [Subtitle, .. labels]),
            Sections = [.. Sections.Select(section => WithStamp(section, stamp))],
        };
    }

    private static Section WithStamp(Section section, string stamp)
    {
        string Extended(string note) => (note + stamp).TrimStart();
        Table StampTable(Table table) => table with { Note = Extended(table.Note) };
        Figure StampFigure(Figure figure) => figure with { Note = Extended(figure.Note), Stamp = stamp.TrimStart() };

        return section with
        {
            Tables = [.. section.Tables.Select(StampTable)],
            Figures = [.. section.Figures.Select(StampFigure)],
        };
    }
}
