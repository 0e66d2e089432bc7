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
    private bool ComparesCodes => Operator is "==" or "=" or "!=";

    /// <summary>The number that an inequality compares with; null unless the values are one number.</summary>
    private double? Limit => Values is [var only] ? NumberText.Parse(only, DecimalMark.Point) : null;

    /// <summary>With <paramref name="quantified"/>, it must start with ever, always or never.</summary>
    public static Condition Parse(TomlNode node, bool quantified = false)
    {
        var match = Pattern().Match(node.Words);
        var quantifier = match.Groups["quantifier"];
        if (!match.Success || quantifier.Success != quantified)
            throw Malformed(node, quantified);

        var condition = new Condition(
            node.Words,
            match.Groups["column"].Value.Trim(),
            match.Groups["operator"].Value,
            [.. match.Groups["values"].Value.Split('|').Select(Unquoted)],
            quantified ? Text.Choice<Quantifier>(quantifier.Value, "quantifier") : default
        );
        bool canCompare = condition.ComparesCodes || condition.Limit is not null;
        return canCompare && condition.Values.All(IsPlainValue) ? condition : throw Malformed(node, quantified);
    }

    /// <summary>
    /// A test of the current row. It is null where the cell is missing: unlike in Stata, missing is not larger than
    /// every number.
    /// </summary>
    public Func<bool?> On(TableReader table, MissingCodes missing)
    {
        int column = table.Column(Column);
        return ComparesCodes ? CodeTest(new(table, column, [Values], missing)) : LimitTest(table, column, missing);
    }

    private static string Unquoted(string value) => value.Trim().Trim('\'', '"');

    /// <summary>One that is not may be the rest of a second comparison.</summary>
    private static bool IsPlainValue(string value) => value.Length > 0 && !value.AsSpan().ContainsAny("=<>&");

    private static InputException Malformed(TomlNode node, bool quantified)
    {
        string examples = quantified
            ? "\"ever grade >= 12\" or \"never status == U|N\""
            : "\"grade >= 12\" or \"status == U|N\"";
        return node.Error(
            $"{node.Path} is \"{node.Words}\", but must be one comparison like {examples}. "
                + "Give several as a list, and all must hold."
        );
    }

    [GeneratedRegex(
        @"^((?<quantifier>ever|always|never)\s+)?(?<column>[^=!<>]{1,200})"
            + "(?<operator>==|!=|<=|>=|<|>|=)(?<values>.{1,2000})$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Pattern();

    private Func<bool?> CodeTest(CodeColumn codes)
    {
        bool holdsIfListed = Operator != "!=";
        return () =>
            codes.Read() switch
            {
                CodeColumn.Missing => null,
                CodeColumn.Unlisted => !holdsIfListed,
                _ => holdsIfListed,
            };
    }

    private Func<bool?> LimitTest(TableReader table, int column, MissingCodes missing)
    {
        double limit = Limit!.Value;
        bool holdsAtLimit = Operator is "<=" or ">=";
        bool holdsBelow = Operator is "<" or "<=";
        return () =>
        {
            double value = missing.Number(table, column);
            if (double.IsNaN(value))
                return null;
            if (value == limit)
                return holdsAtLimit;
            return value < limit ? holdsBelow : !holdsBelow;
        };
    }
}
