using System.Text.Json;
using Apache.Arrow.Ipc;
using Parquet.Meta;

namespace Emax.Data;

/// <summary>What pandas and Arrow add to a Parquet file, since it has no periods and no time zones itself.</summary>
internal sealed class ParquetHints
{
    private const string PeriodPrefix = "period[";

    private readonly Dictionary<string, string> periods = [];
    private readonly Dictionary<string, string> zones = [];

    public ParquetHints(FileMetaData footer)
    {
        foreach (var entry in footer.KeyValueMetadata ?? [])
        {
            try
            {
                if (entry is { Key: "pandas", Value: { } json })
                    ReadPandas(json);
                else if (entry is { Key: "ARROW:schema", Value: { } base64 })
                    ReadArrow(base64);
            }
            catch (Exception error) when (TableReader.IsDamage(error))
            {
                // The hint that is not understood may be that of a column that is not used.
            }
        }
    }

    public ParquetColumn Describe(SchemaElement element) =>
        new(element.Name, element)
        {
            Period = periods.GetValueOrDefault(element.Name),
            TimeZone = zones.GetValueOrDefault(element.Name),
        };

    private static string? TextOf(JsonElement parent, string key)
    {
        if (parent.ValueKind != JsonValueKind.Object || !parent.TryGetProperty(key, out var value))
            return null;
        return value.ValueKind == JsonValueKind.String ? value.GetString() : null;
    }

    private void ReadPandas(string json)
    {
        using var document = JsonDocument.Parse(json);
        foreach (var column in document.RootElement.GetProperty("columns").EnumerateArray())
        {
            if ((TextOf(column, "field_name") ?? TextOf(column, "name")) is not { } name)
                continue;
            if (TextOf(column, "numpy_type") is { } type && type.StartsWith(PeriodPrefix, StringComparison.Ordinal))
                periods[name] = type[PeriodPrefix.Length..].TrimEnd(']');
            if (column.TryGetProperty("metadata", out var details) && TextOf(details, "timezone") is { } zone)
                zones[name] = zone;
        }
    }

    private void ReadArrow(string base64)
    {
        using var arrow = new ArrowStreamReader(Convert.FromBase64String(base64));
        foreach (var field in arrow.Schema.FieldsList)
        {
            if (field.DataType is Apache.Arrow.Types.TimestampType { Timezone: { Length: > 0 } zone })
                zones[field.Name] = zone;
            if (field.Metadata?.GetValueOrDefault("ARROW:extension:name") != "pandas.period")
                continue;
            using var details = JsonDocument.Parse(field.Metadata["ARROW:extension:metadata"]);
            if (TextOf(details.RootElement, "freq") is { } frequency)
                periods[field.Name] = frequency;
        }
    }
}
