using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>
/// One column compared with a number or with codes, written without any quotes: <c>highest grade &gt;= 12</c>,
/// <c>race == Non-black, non-Hispanic</c> or <c>pay &lt; $1,000</c>.
/// </summary>
internal sealed partial record PlainComparison(string Column, Formula Formula)
{
    /// <summary>Whether a code is like the label 16-24 or 1/2, which nobody would write as arithmetic.</summary>
    public bool HasCodeLikeSum { get; private init; }

    /// <summary>Null if the text is anything more.</summary>
    public static PlainComparison? Parse(string text)
    {
        var match = Pattern().Match(text);
        string[] values = [.. match.Groups["values"].Value.Split('|').Select(Unquoted)];
        if (!match.Success || !values.All(IsPlainValue))
            return null;

        var column = new Formula.Name(match.Groups["column"].Value.Trim());
        string sign = match.Groups["sign"].Value;
        if (sign is "==" or "=" or "!=")
        {
            Formula isOneOf = new Formula.OneOf(column, [.. values.Select(value => new Formula.Quoted(value))]);
            return new(column.Value, sign == "!=" ? new Formula.Call("not", isOneOf) : isOneOf)
            {
                HasCodeLikeSum = values.Any(DigitsAroundSign().IsMatch),
            };
        }
        double? limit = values is [var only] ? NumberText.Parse(only, DecimalMark.Point) : null;
        return limit is null
            ? null
            : new(column.Value, new Formula.Call(sign, column, new Formula.Number(limit.Value)));
    }

    private static string Unquoted(string value) => value.Trim().Trim('\'', '"');

    /// <summary>One that is not may be the rest of a second comparison.</summary>
    private static bool IsPlainValue(string value) => value.Length > 0 && !value.AsSpan().ContainsAny("=<>&");

    [GeneratedRegex("^(?<column>[^=!<>]{1,200})(?<sign>==|!=|<=|>=|<|>|=)(?<values>.{1,2000})$")]
    private static partial Regex Pattern();

    [GeneratedRegex("^[0-9]+([-/][0-9]+)+$")]
    private static partial Regex DigitsAroundSign();
}
