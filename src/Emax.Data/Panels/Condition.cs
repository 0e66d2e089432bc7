using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>How a condition on rows selects people.</summary>
internal enum Quantifier
{
    Ever,
    Always,
    Never,
}

/// <summary>A comparison of a column with a value, such as <c>grade &gt;= 12</c> or <c>status == U|N</c>.</summary>
internal sealed partial record Condition(
    string Written,
    string Column,
    string Operator,
    string[] Values,
    Quantifier Quantifier
)
{
    /// <summary>With <paramref name="quantified"/>, it must start with ever, always or never.</summary>
    public static Condition Parse(TomlNode node, bool quantified = false)
    {
        string text = node.Words;
        var match = Pattern().Match(text);
        string[] values = [.. match.Groups["values"].Value.Split('|').Select(value => value.Trim().Trim('\'', '"'))];
        string comparison = match.Groups["operator"].Value;
        bool numeric =
            comparison is "==" or "=" or "!="
            || (values is [var only] && NumberText.Parse(only, DecimalMark.Point) is not null);
        if (
            !match.Success
            || !numeric
            || values.Any(value => value.Length == 0 || value.AsSpan().ContainsAny("=<>&"))
            || quantified != match.Groups["quantifier"].Success
        )
        {
            throw node.Error(
                $"{node.Path} is \"{text}\", but must be one comparison like \"{(quantified ? "ever " : "")}grade >= 12\" or \"{(quantified ? "never " : "")}status == U|N\". "
                    + "Give several as a list, and all must hold."
            );
        }
        return new(
            text,
            match.Groups["column"].Value.Trim(),
            comparison,
            values,
            quantified ? Text.Choice<Quantifier>(match.Groups["quantifier"].Value, "quantifier") : default
        );
    }

    /// <summary>A test of the current row. It is null where the cell is missing: unlike in Stata, missing is not larger than every number.</summary>
    public Func<bool?> On(TableReader table, MissingCodes missing)
    {
        int column = table.Column(Column);
        if (Operator is "==" or "=" or "!=")
        {
            var codes = new CodeColumn(table, column, [Values], missing);
            return () => codes.Read() is var found and not CodeColumn.Missing ? found == 0 == (Operator != "!=") : null;
        }
        double limit = NumberText.Parse(Values[0], DecimalMark.Point)!.Value;
        return () =>
            missing.Number(table, column) is var value && double.IsNaN(value) ? null
            : value == limit ? Operator.Length == 2
            : value < limit == (Operator[0] == '<');
    }

    [GeneratedRegex(
        @"^((?<quantifier>ever|always|never)\s+)?(?<column>[^=!<>]{1,200})(?<operator>==|!=|<=|>=|<|>|=)(?<values>.{1,2000})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Pattern();
}
