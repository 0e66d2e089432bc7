using System.Text.Json;
using System.Text.Json.Serialization;

namespace Emax.Reports;

/// <summary>All that a report says, as data. It is stored as <c>results.json</c>, from which <c>emax report</c> renders it.</summary>
internal sealed record Document(
    string Title,
    string Subtitle,
    IReadOnlyList<Section> Sections,
    IReadOnlyList<string> Warnings,
    IReadOnlyList<KeyValuePair<string, string>> Provenance
)
{
    public const string FileName = "results.json";
    private const int CurrentFormat = 1;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new CellConverter(), new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    [JsonPropertyOrder(-1)]
    public int Format { get; init; } = CurrentFormat;

    public static Document Read(string path)
    {
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllText(path));
            if (json.RootElement.GetProperty("format").GetInt32() is not CurrentFormat and var format)
                throw new InputException(
                    $"{path} has format {format}, but this version of Emax reads format {CurrentFormat}. A newer Emax may have written it."
                );
            var document = json.Deserialize<Document>(Json)!;
            bool whole = document
                .Sections.SelectMany(section => section.Tables)
                .All(table => table.Rows.All(row => row.Length == table.Columns.Count));
            return whole ? document : throw new JsonException("A table has rows of the wrong length.");
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or NullReferenceException
            )
        {
            throw new InputException($"{path} is damaged: {error.Message}");
        }
    }

    /// <summary>Says in the subtitle what the groups' parameters are. Tables and figures travel alone, so each says it too, and how it was solved.</summary>
    public Document Stamped(string? solver, string[] labels)
    {
        string stamp = string.Concat(
            labels
                .Prepend(solver is null ? null : FitSection.Capital(solver))
                .OfType<string>()
                .Select(sentence => $" {sentence}.")
        );
        return this with
        {
            Subtitle = string.Join(". ", [Subtitle, .. labels]),
            Sections =
            [
                .. Sections.Select(section =>
                    section with
                    {
                        Tables =
                        [
                            .. section.Tables.Select(table => table with { Note = (table.Note + stamp).TrimStart() }),
                        ],
                        Figures =
                        [
                            .. section.Figures.Select(figure =>
                                figure with
                                {
                                    Note = (figure.Note + stamp).TrimStart(),
                                    Stamp = stamp.TrimStart(),
                                }
                            ),
                        ],
                    }
                ),
            ],
        };
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    /// <summary>The page, each table as LaTeX and CSV, a LaTeX document of them all, and each figure as SVG.</summary>
    public void Render(OutputFolder output, RunOptions run)
    {
        Figure[] figures = [.. Sections.SelectMany(section => section.Figures)];
        var drawn = figures
            .Zip(run.Map(figures.Length, i => SvgFigure.Draw(figures[i])))
            .ToDictionary(pair => (object)pair.First, pair => pair.Second, ReferenceEqualityComparer.Instance);
        output.Write("report.html", HtmlPage.Of(this, figure => drawn[figure].Charts));

        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        // Names may hold users' text, so they are cut down to what is safe in a path and in LaTeX.
        string Unique(string folder, string name)
        {
            string stem =
                $"{folder}/{string.Concat(name.Take(80).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'))}";
            return Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(number => number == 1 ? stem : $"{stem}_{number}")
                .First(taken.Add);
        }

        foreach (var figure in figures)
            output.Write(Unique("figures", figure.Name) + ".svg", drawn[figure].Whole);
        var stems = new List<string>();
        foreach (var table in Sections.SelectMany(section => section.Tables))
        {
            stems.Add(Unique("tables", table.Name));
            output.Write(stems[^1] + ".tex", Latex.Table(table, Path.GetFileName(stems[^1])));
            output.Write(stems[^1] + ".csv", writer => CsvFile.Write(writer, table.Columns, table.Rows));
        }
        output.Write("tables.tex", Latex.Collection(Title, stems));
    }

    /// <summary>A cell is null, text, or [number, format].</summary>
    private sealed class CellConverter : JsonConverter<Cell>
    {
        public override Cell Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            JsonElement.ParseValue(ref reader) is var cell
            && cell.ValueKind == JsonValueKind.Array
            && cell.GetArrayLength() == 2
                ? new Cell(cell[0].GetDouble(), cell[1].GetString())
                : cell.GetString();

        public override void Write(Utf8JsonWriter writer, Cell value, JsonSerializerOptions options)
        {
            if (value.Number is not { } number)
            {
                writer.WriteStringValue(value.Words);
                return;
            }
            writer.WriteStartArray();
            writer.WriteNumberValue(number);
            writer.WriteStringValue(value.Format);
            writer.WriteEndArray();
        }
    }
}
