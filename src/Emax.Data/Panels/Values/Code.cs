namespace Emax.Data;

/// <summary>
/// A code that a model file gives. It matches a cell by its number, or by its text or label in any letter case. With
/// <c>value:</c> or <c>label:</c> before it, it matches in that way alone.
/// </summary>
internal sealed class Code
{
    private const string ValuePrefix = "value:";
    private const string LabelPrefix = "label:";

    private readonly string? text;

    public Code(string written)
    {
        Written = written;
        bool isValue = written.StartsWith(ValuePrefix, StringComparison.OrdinalIgnoreCase);
        bool isLabel = written.StartsWith(LabelPrefix, StringComparison.OrdinalIgnoreCase);
        string bare =
            isValue || isLabel ? written[(written.IndexOf(':', StringComparison.Ordinal) + 1)..].Trim() : written;
        text = isValue ? null : bare;
        Number = isLabel ? null : NumberText.Parse(bare, DecimalMark.Point);
    }

    public string Written { get; }

    public double? Number { get; }

    /// <summary>The same for two codes that match the same cells.</summary>
    public string Meaning => Number is { } number ? Text.Exact(number) : $"{LabelPrefix}{text}".ToUpperInvariant();

    public static Code At(TomlNode item) => new(item.Value is double number ? Text.Exact(number) : item.Words);

    /// <summary>
    /// Whether it is the current row's cell, whose <paramref name="number"/> is null if it holds words.
    /// </summary>
    public bool Matches(TableReader table, int column, double? number)
    {
        bool byNumber = number is not null && number == Number;
        bool byText = IsText(table.Chars(column));
        if ((byNumber || byText) && table.IsLabelled(column))
            RequireOneMeaning(table, column, byNumber);
        return byNumber || byText;
    }

    public override string ToString() => Written;

    private bool IsText(ReadOnlySpan<char> cell) =>
        text is not null && cell.Equals(text, StringComparison.OrdinalIgnoreCase);

    /// <summary>Refuses a code that is one value's number and another's label.</summary>
    private void RequireOneMeaning(TableReader table, int column, bool isCellsNumber)
    {
        if (Number is not { } number)
            return;
        var labels = table.ValueLabels(column);
        bool isSomeValue = isCellsNumber || labels.ContainsKey(number);
        foreach (var (value, label) in labels)
        {
            if (isSomeValue && value != number && IsText(label.AsSpan().Trim()))
            {
                throw table.Error(
                    column,
                    $"has the value {Written}, and also the label '{label}' for its value {Text.Exact(value)}. "
                        + $"Write the code as \"{ValuePrefix}{Written}\" or \"{LabelPrefix}{Written}\"."
                );
            }
        }
    }
}
