using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>Advice for the usual ways in which a line typed by hand is not TOML.</summary>
internal static partial class TomlHints
{
    /// <summary>Null if the line shows none of them.</summary>
    public static string? For(string line)
    {
        string code = line.Split('#')[0];
        if (code.AsSpan().ContainsAny("“”‘’"))
            return "Use straight quotes.";
        if (code.Split('=') is [_, var value] && IsDecoratedNumber(value))
            return "Write a plain number with a decimal point, such as 0.548 or 1049.";
        if (code.Contains('\\', StringComparison.Ordinal))
            return "Write a path with forward slashes, or in single quotes.";
        if (BareFraction().IsMatch(code))
            return "Write a 0 before the decimal point, as in 0.1.";
        if (BarePattern().IsMatch(code))
            return "Put a pattern in quotes, as in \"*.transfers\".";
        if (BareWord().IsMatch(code))
            return "Put text in quotes.";
        return null;
    }

    /// <summary>A number as a table might print it, such as 0,548 or 1,049.</summary>
    private static bool IsDecoratedNumber(string value)
    {
        double? number = NumberText.Parse(value, DecimalMark.Point) ?? NumberText.Parse(value, DecimalMark.Comma);
        bool isPlain = !value.Contains(',', StringComparison.Ordinal) && double.TryParse(value, out _);
        return number is not null && !isPlain;
    }

    [GeneratedRegex(@"[=\[,]\s*-?\.[0-9]")]
    private static partial Regex BareFraction();

    [GeneratedRegex(@"(^|[{\[,])\s*[\w.]*\*")]
    private static partial Regex BarePattern();

    [GeneratedRegex(@"=\s*(?!(true|false|inf|nan)\b)[A-Za-z]")]
    private static partial Regex BareWord();
}
