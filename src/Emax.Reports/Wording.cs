namespace Emax.Reports;

/// <summary>Small changes to text that sections and renderers share.</summary>
internal static class Wording
{
    private const int LongestUnfoldedHeading = 14;

    public static string Capitalized(string words) =>
        words.Length == 0 ? words : char.ToUpperInvariant(words[0]) + words[1..];

    public static bool IsLongHeading(string heading) => heading.Length > LongestUnfoldedHeading;

    /// <summary>Breaks a heading into lines, at its commas and before its unit.</summary>
    public static string Folded(string heading) =>
        heading.Replace(", ", ",\n", StringComparison.Ordinal).Replace(" (", "\n(", StringComparison.Ordinal);

    /// <summary>A cell as people see it, with a true minus sign in a number.</summary>
    public static string Typeset(Cell cell) =>
        cell.Number is null ? cell.ToString() : cell.ToString().Replace('-', '−');
}
