namespace Emax.Data;

/// <summary>What a file cannot say about itself.</summary>
internal sealed record TableOptions(DecimalMark? Decimal = null, string? Encoding = null, string? Sheet = null)
{
    /// <summary>Which file of a zip archive is the table.</summary>
    public string? Entry { get; init; }

    /// <summary>Those of a model file's <c>[data]</c> table.</summary>
    public static TableOptions Of(TomlNode root) => In(root["data"]);

    public static TableOptions In(TomlNode? data)
    {
        if (data is null)
            return new TableOptions();
        return new TableOptions(data["decimal"]?.Choice<DecimalMark>(), data["encoding"]?.Words, data["sheet"]?.Words)
        {
            Entry = data["entry"]?.Words,
        };
    }
}
