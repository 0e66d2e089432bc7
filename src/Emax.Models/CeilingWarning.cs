using System.Globalization;
using System.Text.RegularExpressions;

namespace Emax.Models;

/// <summary>That people sit at the top of the wealth grid. Every solution of a run may say so.</summary>
internal static partial class CeilingWarning
{
    public static string Of(string group, double share, string top, string key) =>
        $"{group}: up to {Text.Percent(share)} of people sit at the top of the wealth grid ({top}), "
        + $"which caps their savings. Raise {key}.";

    /// <summary>The percentage in such a warning; null for any other.</summary>
    public static double? GravityOf(string warning) =>
        Percentage().Match(warning) is { Success: true } found
            ? double.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex(@"up to ([0-9]+(?:\.[0-9]+)?)% of people sit at the top of the wealth grid")]
    private static partial Regex Percentage();
}
