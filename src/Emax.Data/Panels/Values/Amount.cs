namespace Emax.Data;

/// <summary>
/// How a column of money is turned into the model's units: out of logs, times a factor and the deflator, and then
/// trimmed.
/// </summary>
internal sealed record Amount(bool InLogs, double Factor, double Least, double Most)
{
    public static readonly string[] Keys = ["log", "multiply", "min", "max", "top_coded"];

    /// <summary>False where the user says that a mass at the maximum is real.</summary>
    public bool MayBeTopCoded { get; private init; } = true;

    /// <summary>Whether the user has said how the written amounts become the model's.</summary>
    public bool HasFactor { get; private init; }

    public static Amount From(TomlNode table)
    {
        var amount = new Amount(
            InLogs: table["log"]?.Flag ?? false,
            Factor: table["multiply"]?.Number ?? 1,
            Least: table["min"]?.Number ?? double.NegativeInfinity,
            Most: table["max"]?.Number ?? double.PositiveInfinity
        )
        {
            MayBeTopCoded = table["top_coded"]?.Flag ?? true,
            HasFactor = table["multiply"] is not null,
        };
        bool isValid = Domain.Positive.Contains(amount.Factor) && amount.Least < amount.Most;
        return isValid ? amount : throw table.Error($"{table.Path} needs multiply above 0, and min below max.");
    }

    public double Convert(double written, double deflator)
    {
        double level = InLogs ? Math.Exp(written) : written;
        return level * Factor * deflator;
    }

    public bool Trims(double value) => value < Least || value > Most || double.IsInfinity(value);
}
