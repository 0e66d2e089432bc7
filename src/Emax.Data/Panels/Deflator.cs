namespace Emax.Data;

/// <summary>What money of each date is multiplied by.</summary>
internal sealed class Deflator
{
    public static readonly string[] Keys = ["file", "by", "index", "multiplier", "base"];

    private readonly Dictionary<double, double> factorByDate = [];
    private readonly Source source;

    /// <summary>Reads a table of either multipliers or a price index.</summary>
    public Deflator(TomlNode table, Source source, string timeColumn)
    {
        this.source = source;
        By = table["by"]?.Words ?? timeColumn;

        bool isPriceIndex = table["index"] is not null;
        bool isMultiplier = table["multiplier"] is not null;
        if (isPriceIndex == isMultiplier)
        {
            throw table.Error(
                "data.deflator must name its column under either index (prices, which divide) or multiplier."
            );
        }
        ReadFactors(table.Required(isPriceIndex ? "index" : "multiplier").Words, isPriceIndex);

        var baseDate = isPriceIndex ? table.Required("base") : table["base"];
        if (baseDate is not null)
            Rebase(baseDate);
    }

    /// <summary>The column, in both the panel and the deflator's table, that holds the date.</summary>
    public string By { get; }

    /// <summary>The factor for the date in the panel's current row.</summary>
    public double At(TableReader panel, int column) =>
        factorByDate.TryGetValue(panel.Required(column), out double factor)
            ? factor
            : throw panel.Error(column, $"is {panel.Words(column)}, for which {source} has no deflator.");

    private void ReadFactors(string valueName, bool isPriceIndex)
    {
        using var rows = TableReader.Open(source, new(), By, valueName);
        int dateColumn = rows.Column(By);
        int valueColumn = rows.Column(valueName);
        while (rows.Read())
        {
            double value = rows.Required(valueColumn);
            if (value <= 0)
                throw rows.Error(valueColumn, $"is {rows.Words(valueColumn)}, but must be above 0.");
            double factor = isPriceIndex ? 1 / value : value;
            if (!factorByDate.TryAdd(rows.Required(dateColumn), factor))
                throw rows.Error(dateColumn, $"is {rows.Words(dateColumn)} for the second time.");
        }
    }

    /// <summary>Scales the factors so that money of the base date stays as it is.</summary>
    private void Rebase(TomlNode baseDate)
    {
        if (!factorByDate.TryGetValue(baseDate.Number, out double baseFactor))
            throw baseDate.Error($"{source} has no row for the base {Text.Exact(baseDate.Number)}.");
        foreach (double date in factorByDate.Keys.ToList())
            factorByDate[date] /= baseFactor;
    }
}
