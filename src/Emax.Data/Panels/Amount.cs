namespace Emax.Data;

/// <summary>How a column of money is turned into the model's units: out of logs, times a factor and the deflator, and then trimmed.</summary>
internal sealed record Amount(bool InLogs, double Factor, double Least, double Most)
{
    public static readonly string[] Keys = ["log", "multiply", "min", "max"];

    public static Amount From(TomlNode table)
    {
        var amount = new Amount(
            table["log"]?.Flag ?? false,
            table["multiply"]?.Number ?? 1,
            table["min"]?.Number ?? double.NegativeInfinity,
            table["max"]?.Number ?? double.PositiveInfinity
        );
        return Domain.Positive.Contains(amount.Factor) && amount.Least < amount.Most
            ? amount
            : throw table.Error($"{table.Path} needs multiply above 0, and min below max.");
    }

    public double Convert(double written, double deflator) =>
        (InLogs ? Math.Exp(written) : written) * Factor * deflator;

    public bool Trims(double value) => value < Least || value > Most || double.IsInfinity(value);
}

/// <summary>What money of each date is multiplied by.</summary>
internal sealed class Deflator
{
    private readonly Dictionary<double, double> factors = [];
    private readonly Source source;

    /// <summary>Reads a table of either multipliers or a price index.</summary>
    public Deflator(TomlNode table, Source source, string timeColumn)
    {
        (this.source, By) = (source, table["by"]?.Words ?? timeColumn);
        if (table["index"] is null == table["multiplier"] is null)
            throw table.Error(
                "data.deflator must name its column under either index (prices, which divide) or multiplier."
            );
        string name = (table["index"] ?? table["multiplier"])!.Words;
        using var rows = TableReader.Open(source, new(), By, name);
        var (date, value) = (rows.Column(By), rows.Column(name));
        while (rows.Read())
        {
            double number = rows.Required(value) is > 0 and var positive
                ? positive
                : throw rows.Error(value, $"is {rows.Words(value)}, but must be above 0.");
            if (!factors.TryAdd(rows.Required(date), table["index"] is null ? number : 1 / number))
                throw rows.Error(date, $"is {rows.Words(date)} for the second time.");
        }
        if ((table["index"] is null ? table["base"] : table.Required("base")) is not { } based)
            return;
        double unit = factors.TryGetValue(based.Number, out double found)
            ? found
            : throw based.Error($"{source} has no row for the base {Text.Exact(based.Number)}.");
        factors = factors.ToDictionary(pair => pair.Key, pair => pair.Value / unit);
    }

    /// <summary>The column, in both the panel and the deflator's table, that holds the date.</summary>
    public string By { get; }

    public double At(TableReader panel, int column) =>
        factors.TryGetValue(panel.Required(column), out double factor)
            ? factor
            : throw panel.Error(column, $"is {panel.Words(column)}, for which {source} has no deflator.");
}
