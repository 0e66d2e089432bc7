using Emax.Data;

namespace Emax.Workflow;

/// <summary>One value of a column of categories.</summary>
/// <param name="Code">As TOML. A labelled number is given by its number, since two may share a label.</param>
/// <param name="Meaning">Its label or its text; empty for a bare number.</param>
internal sealed record Category(string Code, string Meaning)
{
    /// <summary>A column with more values is not one of categories.</summary>
    public const int MostInColumn = 20;

    /// <summary>The code, with its label if it has one.</summary>
    public string Shown =>
        Meaning.Length == 0 || Code == TomlWriter.Quoted(Meaning) ? Code : $"{Code} {TomlWriter.Quoted(Meaning)}";

    public static bool FitsColumn(ColumnTally column) => column.Distinct <= MostInColumn && !column.HasMoreDistinct;

    /// <summary>The values of a column, but for suspicious codes.</summary>
    public static Category[] AllIn(ColumnTally column)
    {
        var codes = column.Codes.Where(code => code.Kind != Suspicion.Words).SelectMany(code => code.Values);
        var numbers =
            from number in column.Numbers.Counts.Keys.Order()
            where !codes.Contains(Text.Exact(number))
            select new Category(Text.Exact(number), column.Labels.GetValueOrDefault(number, ""));
        var words =
            from word in column
                .Words.Counts.Keys.Distinct(StringComparer.OrdinalIgnoreCase)
                .Order(StringComparer.Ordinal)
            select new Category(TomlWriter.Quoted(word), word);
        return [.. numbers, .. words];
    }

    public static string Listing(IEnumerable<Category> categories) =>
        $"it has {Text.List(categories.Select(category => category.Shown), MostInColumn)}";
}
