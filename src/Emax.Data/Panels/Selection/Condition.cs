using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>How a condition on rows selects people.</summary>
internal enum Quantifier
{
    Ever,
    Always,
    Never,

    /// <summary>In the row where a career starts; for a model without careers, in a person's first.</summary>
    AtStart,
}

/// <summary>A formula that holds or fails in a row, such as <c>grade &gt;= 12 and status == U|N</c>.</summary>
internal sealed partial class Condition
{
    private readonly TomlNode node;
    private readonly Formula? formula;

    /// <summary>The same text as one comparison, whose column and codes need no quotes whatever they hold.</summary>
    private readonly PlainComparison? plain;

    /// <summary>With <paramref name="quantified"/>, it must start with ever, always, never or at start.</summary>
    public Condition(TomlNode node, bool quantified = false)
    {
        this.node = node;
        var parts = Quantified().Match(node.Words);
        var quantifier = parts.Groups["quantifier"];
        if (quantifier.Success != quantified)
        {
            string must = quantified ? "must start" : "is about single rows, and so must not start";
            throw node.Error($"{node.Path} is \"{Written}\", but {must} with ever, always, never or at start.");
        }
        if (quantified)
            Quantifier = Text.Choice<Quantifier>(quantifier.Value, "quantifier");

        string text = parts.Groups["test"].Value;
        (formula, string? complaint) = FormulaParser.Parse(text);
        plain = PlainComparison.Parse(text);
        if (formula is null && plain is null)
        {
            throw node.Error(
                $"{node.Path} is \"{Written}\", but {complaint}. "
                    + "Write comparisons like grade >= 12 or status == U|N, and join them with and, or and not."
            );
        }
    }

    public string Written => node.Words;

    public Quantifier Quantifier { get; }

    /// <summary>A test of the current row, which is null where a missing value leaves it open.</summary>
    public Func<bool?> On(RowFormulas formulas)
    {
        var value = InputException.At($"{node.Place}: {node.Path} is \"{Written}\"", () =>
            formulas.Bind(Meant(formulas))
        );
        return () => value() is var truth && double.IsNaN(truth) ? null : truth != 0;
    }

    /// <summary>"race == Non-black" is a formula too, but only if there are columns Non and black.</summary>
    private Formula Meant(RowFormulas formulas)
    {
        if (formula is null)
            return plain!.Formula;
        if (plain is null || !formulas.HasColumn(plain.Column))
            return formula;
        return formulas.Knows(formula) && !plain.HasCodeLikeSum ? formula : plain.Formula;
    }

    [GeneratedRegex(
        @"^((?<quantifier>ever|always|never|at start)(\s+|(?=\()))?(?<test>.*)$",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex Quantified();
}
