using System.Text.Json;
using System.Text.Json.Serialization;

namespace Emax.Reports;

/// <summary>The stored form of a <see cref="Document"/>: <c>results.json</c>.</summary>
internal static class DocumentJson
{
    public const int CurrentFormat = 1;

    public static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new CellConverter(), new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
    };

    public static Document Read(string path)
    {
        try
        {
            using var json = JsonDocument.Parse(File.ReadAllText(path));
            RequireCurrentFormat(json, path);
            var document = json.Deserialize<Document>(Options)!;
            var tables = document.Sections.SelectMany(section => section.Tables);
            if (!tables.All(IsRectangular))
                throw new JsonException("A table has rows of the wrong length.");
            return document;
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw new InputException($"{path} is damaged: {error.Message}");
        }
    }

    private static void RequireCurrentFormat(JsonDocument json, string path)
    {
        int format = json.RootElement.GetProperty("format").GetInt32();
        if (format == CurrentFormat)
            return;
        throw new InputException(
            $"{path} has format {format}, but this version of Emax reads format {CurrentFormat}. "
                + "A newer Emax may have written it."
        );
    }

    private static bool IsRectangular(Table table) => table.Rows.All(row => row.Length == table.Columns.Count);

    private static bool IsDamage(Exception error) =>
        error
            is JsonException
                or KeyNotFoundException
                or InvalidOperationException
                or FormatException
                or NullReferenceException;

    /// <summary>A cell is null, text, or [number, format].</summary>
    private sealed class CellConverter : JsonConverter<Cell>
    {
        public override Cell Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var cell = JsonElement.ParseValue(ref reader);
            bool isNumber = cell.ValueKind == JsonValueKind.Array && cell.GetArrayLength() == 2;
            return isNumber ? new Cell(cell[0].GetDouble(), cell[1].GetString()) : cell.GetString();
        }

        public override void Write(Utf8JsonWriter writer, Cell value, JsonSerializerOptions options) =>
            DocumentWriter.WriteCell(writer, value);
    }
}
