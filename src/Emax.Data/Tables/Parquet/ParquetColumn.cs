using Parquet.Meta;

namespace Emax.Data;

/// <summary>A column of a Parquet file, or a key of the partition that the file is in.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Element">Its place in the file's schema; null for a partition's key.</param>
internal sealed record ParquetColumn(string Name, SchemaElement? Element)
{
    /// <summary>The one value of a partition's key.</summary>
    public string Key { get; init; } = "";

    /// <summary>The frequency of a pandas Period, such as Q-DEC.</summary>
    public string? Period { get; init; }

    /// <summary>Where timestamps, which are stored in UTC, show the time that was meant.</summary>
    public string? TimeZone { get; init; }
}
