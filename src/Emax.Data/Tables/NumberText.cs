using System.Globalization;
using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>The mark between a number's whole and fractional parts.</summary>
internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Numbers as people and spreadsheets write them: <c>$1,234.50</c>, <c>1.234,5 €</c>, <c>34.2%</c>, <c>(500)</c>.</summary>
internal static partial class NumberText
{
    private const int Longest = 100;

    public static bool IsMissing(ReadOnlySpan<char> text) =>
        text.Length <= 4
        && !(text is [>= '0' and <= '9', ..])
        && text.ToString().ToUpperInvariant()
            is ""
                or "."
                or "NA"
                or "N/A"
                or "#N/A"
                or "NAN"
                or "NULL"
                or "NONE"
                or "<NA>"
                or ['.', >= 'A' and <= 'Z'];

    /// <summary>Null if the text is no finite number under that mark.</summary>
    public static double? Parse(string text, DecimalMark mark)
    {
        if (
            text.Length > Longest
            || (mark == DecimalMark.Point ? WithPoint() : WithComma()).Match(Undecorated(text, out bool percent))
                is not { Success: true } match
        )
            return null;
        string digits = string.Concat(match.Groups["whole"].Value.Where(char.IsAsciiDigit));
        // Moving the exponent gives 34.2% the same bits as 0.342, which dividing by 100 does not.
        int exponent =
            (match.Groups["power"].Success ? int.Parse(match.Groups["power"].Value, CultureInfo.InvariantCulture) : 0)
            - (percent ? 2 : 0);
        double value = double.Parse(
            $"{match.Groups["sign"].Value}0{digits}.{match.Groups["fraction"].Value}0e{Text.Number(exponent, "0")}",
            CultureInfo.InvariantCulture
        );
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

    private static string Undecorated(string text, out bool percent)
    {
        text = Currency().Replace(text.Trim().Replace('−', '-'), "", count: 1).Trim();
        percent = text.EndsWith('%');
        text = percent ? text[..^1].TrimEnd() : text;
        return text is ['(', .. var inside, ')'] ? "-" + inside.Trim() : text;
    }

    [GeneratedRegex(@"(?<=^[-+(]?)(US\$|\p{Sc}|USD|EUR|GBP)\s?|\s?(\p{Sc}|USD|EUR|GBP)(?=\)?$)")]
    private static partial Regex Currency();

    [GeneratedRegex(
        @"^(?<sign>[-+]?)(?=\.?[0-9])(?<whole>[0-9]*|[1-9][0-9]{0,2}([,\s'’][0-9]{3})+)(\.(?<fraction>[0-9]*))?([eEdD](?<power>[-+]?[0-9]{1,4}))?\z"
    )]
    private static partial Regex WithPoint();

    [GeneratedRegex(
        @"^(?<sign>[-+]?)(?=,?[0-9])(?<whole>[0-9]*|[1-9][0-9]{0,2}([.\s'’][0-9]{3})+)(,(?<fraction>[0-9]+))?([eEdD](?<power>[-+]?[0-9]{1,4}))?\z"
    )]
    private static partial Regex WithComma();
}
