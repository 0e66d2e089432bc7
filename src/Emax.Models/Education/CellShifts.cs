namespace Emax.Models.Education;

/// <summary>
/// A cell may add its own amount to any shared preference. The amount belongs to a block, so that a decomposition swaps
/// it, and a policy that changes the preference still reaches every cell.
/// </summary>
internal static class CellShifts
{
    private const string Shared = "preferences.";

    private const double ScaleOfLogOdds = 3;

    /// <summary>The preferences that describe whom one meets, and not what one likes.</summary>
    private static readonly string[] OfMarriageMarket = ["partner_", "meet_"];

    /// <summary>The name of a parameter's shift within a cell; null if it is no preference.</summary>
    public static string? NameOf(string parameter)
    {
        if (!parameter.StartsWith(Shared, StringComparison.Ordinal))
            return null;
        string name = parameter[Shared.Length..];
        bool isOfMarket = OfMarriageMarket.Any(start => name.StartsWith(start, StringComparison.Ordinal));
        return $"{(isOfMarket ? "marriage" : "other")}.{name}_shift";
    }

    /// <summary>A chance is shifted in its log odds, so that it stays a chance.</summary>
    public static double Apply(double value, double shift, Domain? domain)
    {
        if (domain != Domain.Probability || shift == 0)
            return value + shift;
        return Chances.Logit(Math.Log(value / (1 - value)) + shift);
    }

    public static double ScaleOf(double scaleOfPreference, Domain? domain) =>
        domain == Domain.Probability ? ScaleOfLogOdds : scaleOfPreference;
}
