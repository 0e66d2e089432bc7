namespace Emax.Models.Education;

/// <summary>Gives a parameter's value. <paramref name="usual"/> is its default, or NaN if it has none.</summary>
internal delegate double ReadParameter(string path, double scale, Domain? domain, double usual);

/// <summary>
/// Reads the parameters under one prefix. The same calls declare the parameters, so that each name, scale and range
/// stands once, and results list them in the order in which the rules first read them.
/// </summary>
internal sealed class ParameterReader(ReadParameter read, string prefix = "")
{
    private static readonly Domain AnyLogSd = new(-40, 12);

    public ParameterReader Under(string part) => new(read, $"{prefix}{part}.");

    public double Number(string key, double scale, Domain? domain = null, double usual = double.NaN) =>
        read(prefix + key, scale, domain, usual);

    /// <summary>A standard deviation, whose parameter is its log.</summary>
    public double Sd(string key, double scale, Domain? domain = null) =>
        Math.Exp(Number(key, scale, domain ?? AnyLogSd));
}
