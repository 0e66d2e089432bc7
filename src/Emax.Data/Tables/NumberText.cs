using System.Globalization;
using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>The mark between a number's whole and fractional parts.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>
/// Numbers as people and spreadsheets write them: <c>$1,234.50</c>, <c>1.234,5 €</c>, <c>34.2%</c>, <c>(500)</c>.
/// </summary>
internal static partial class NumberText
{
    private const int LongestNumber = 100;
    private const int LongestMissingCode = 4;

    // The parts of a number's pattern.
    private const string Sign = "(?<sign>[-+]?)";
    private const string Exponent = "([eEdD](?<power>[-+]?[0-9]{1,4}))?";

    /// <summary>Whether a text is one of the usual codes for a missing value, Stata's .a to .z among them.</summary>
    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        bool startsWithDigit = text is [>= '0' and <= '9', ..];
        if (text.Length > LongestMissingCode || startsWithDigit)
            return false;
        return text.ToString().ToUpperInvariant() switch
        {
            "" or "." or "NA" or "N/A" or "#N/A" or "NAN" or "NULL" or "NONE" or "<NA>" => true,
            ['.', >= 'A' and <= 'Z'] => true,
            _ => false,
        };
    }

    /// <summary>Null if the text is no finite number under that mark.</summary>
    public static double? Parse(string text, DecimalMark mark)
    {
        // Words and bare digits are the usual codes, and need none of the patterns, which are slow to start.
        if (text.Length > LongestNumber || !text.Any(char.IsAsciiDigit))
            return null;
        if (text.All(char.IsAsciiDigit))
            return double.Parse(text, CultureInfo.InvariantCulture);

        var (bare, isPercent) = Undecorated(text);
        var pattern = mark == DecimalMark.Point ? WithPoint() : WithComma();
        var match = pattern.Match(bare);
        if (!match.Success)
            return null;
        double value = ValueOf(match.Groups, isPercent);
        return double.IsFinite(value) ? value : null;
    }

    /// <summary>The mark that a text must have, if it is a number under only one of them.</summary>
    public static DecimalMark? Evidence(string text) =>
        (Parse(text, DecimalMark.Point), Parse(text, DecimalMark.Comma)) switch
        {
            (not null, null) => DecimalMark.Point,
            (null, not null) => DecimalMark.Comma,
            _ => null,
        };

    /// <summary>Takes off a currency and a percent sign, and turns an accountant's brackets into a minus.</summary>
    private static (string Bare, bool IsPercent) Undecorated(string text)
    {
        text = text.Trim().Replace('−', '-');
        text = Currency().Replace(text, "", count: 1).Trim();
        bool isPercent = text.EndsWith('%');
        if (isPercent)
            text = text[..^1].TrimEnd();
        if (text is ['(', .. var inside, ')'])
            text = "-" + inside.Trim();
        return (text, isPercent);
    }

    private static double ValueOf(GroupCollection parts, bool isPercent)
    {
        string sign = parts["sign"].Value;
        string whole = string.Concat(parts["whole"].Value.Where(char.IsAsciiDigit));
        string fraction = parts["fraction"].Value;
        int exponent = parts["power"].Success ? int.Parse(parts["power"].Value, CultureInfo.InvariantCulture) : 0;
        // Moving the exponent gives 34.2% the same bits as 0.342, which dividing by 100 does not.
        if (isPercent)
            exponent -= 2;
        return double.Parse($"{sign}0{whole}.{fraction}0e{Text.Number(exponent, "0")}", CultureInfo.InvariantCulture);
    }

    /// <summary>A currency before the digits or after them.</summary>
    [GeneratedRegex(@"(?<=^[-+(]?)(US\$|\p{Sc}|USD|EUR|GBP)\s?|\s?(\p{Sc}|USD|EUR|GBP)(?=\)?$)")]
    private static partial Regex Currency();

    /// <summary>1,234.5, whose thousands may also be set off by a space or an apostrophe, or not at all.</summary>
    [GeneratedRegex(
        $@"^{Sign}(?=\.?[0-9])"
            + @"(?<whole>[0-9]*|[1-9][0-9]{0,2}([,\s'’][0-9]{3})+)"
            + $@"(\.(?<fraction>[0-9]*))?{Exponent}\z"
    )]
    private static partial Regex WithPoint();

    /// <summary>1.234,5, likewise.</summary>
    [GeneratedRegex(
        $"^{Sign}(?=,?[0-9])"
            + @"(?<whole>[0-9]*|[1-9][0-9]{0,2}([.\s'’][0-9]{3})+)"
            + $@"(,(?<fraction>[0-9]+))?{Exponent}\z"
    )]
    private static partial Regex WithComma();
}
