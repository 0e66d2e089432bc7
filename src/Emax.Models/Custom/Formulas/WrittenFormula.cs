namespace Emax.Models.Custom;

/// <summary>A formula as the model file gives it, with the place that a complaint about it must name.</summary>
internal sealed class WrittenFormula
{
    private const int MostShown = 200;

    private const string Grammar =
        "Formulas have + - * / ^, single comparisons, and, or, not, and functions such as if(test, yes, no).";

    private readonly TomlNode node;

    public WrittenFormula(TomlNode node)
    {
        this.node = node;
        Text = node.Value switch
        {
            string words => string.Join(' ', words.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
            bool flag => flag ? "1" : "0",
            long or double => Emax.Text.Exact(node.Number),
            _ => throw node.Error($"{node.Path} must be a number, or a formula in quotes."),
        };
        var (parsed, complaint) = node.Value is long or double
            ? (new Formula.Number(node.Number), null)
            : FormulaParser.Parse(Text);
        Parsed = parsed ?? throw Error($"{Shortened(complaint!)}. {Grammar}");
    }

    public string Text { get; }

    public Formula Parsed { get; }

    /// <summary>The formula under a key, or else a default that stands at the table's place.</summary>
    public static WrittenFormula In(TomlNode table, string key, double usual) =>
        new(table[key] ?? new TomlNode(table.PathOf(key), table.Place, usual));

    /// <summary><paramref name="complaint"/> follows a "but".</summary>
    public InputException Error(string complaint)
    {
        string shown = node.Value is string ? $"\"{Shortened(Text)}\"" : Text;
        return node.Error($"{node.Path} is {shown}, but {complaint}");
    }

    private static string Shortened(string words) => words.Length > MostShown ? $"{words[..MostShown]}…" : words;
}

/// <summary>A formula that is ready to evaluate, and still knows where it was written.</summary>
internal sealed record ModelFormula(WrittenFormula Written, Expression Expression);
