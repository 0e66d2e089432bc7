namespace Emax.Data;

/// <summary>The values that stand for "missing" in a user's columns, beyond an empty cell and the usual NA.</summary>
internal sealed class MissingCodes(double[] numbers, string[] words)
{
    /// <summary>"nls" is the five codes of the National Longitudinal Surveys. Other negative numbers are real.</summary>
    public static MissingCodes From(TomlNode? node)
    {
        var items = node?.Items ?? [];
        string[] words = [.. items.Where(item => item.Value is string).Select(item => item.Words)];
        double[] survey = words.Contains("nls", StringComparer.OrdinalIgnoreCase) ? [-1, -2, -3, -4, -5] : [];
        return new(
            [
                .. survey,
                .. items.Where(item => item.Value is not string).Select(item => item.Number),
                .. words.Select(word => NumberText.Parse(word, DecimalMark.Point)).OfType<double>(),
            ],
            words
        );
    }

    public bool Any => numbers.Length + words.Length > 0;

    public bool Holds(TableReader table, int column) =>
        table.TryNumber(column) is { } number
            ? double.IsNaN(number) || numbers.Contains(number)
            : words.Contains(table.Words(column), StringComparer.OrdinalIgnoreCase);

    /// <summary>NaN if the cell is missing or the column absent.</summary>
    public double Number(TableReader table, int column) =>
        column < 0 ? double.NaN
        : table.TryNumber(column) is { } number ? (numbers.Length > 0 && numbers.Contains(number) ? double.NaN : number)
        : Holds(table, column) ? double.NaN
        : table.Number(column);
}

/// <summary>A column of categories. A code matches a cell by its number, or by its text or label in any letter case.</summary>
internal sealed class CodeColumn(
    TableReader table,
    int column,
    IReadOnlyList<string[]> categories,
    MissingCodes missing
)
{
    public const int Missing = -1,
        Unlisted = -2;
    private const int MostRemembered = 10_000,
        MostScanned = 6;

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> known = new Dictionary<
        string,
        int
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly List<(string Text, int Category)> first = [];

    /// <summary>The first few spellings met, for messages.</summary>
    public IEnumerable<string> Seen => first.Select(entry => entry.Text);

    /// <summary>The position of the current cell's category.</summary>
    public int Read()
    {
        if (column < 0)
            return Missing;
        var text = table.Chars(column);
        foreach (var (spelling, found) in first)
        {
            if (text.SequenceEqual(spelling))
                return found;
        }
        if (known.TryGetValue(text, out int category))
            return category;

        var (words, number) = (text.ToString(), table.TryNumber(column));
        bool Matches(string code) =>
            code.Equals(words, StringComparison.OrdinalIgnoreCase)
            || (number is not null && NumberText.Parse(code, DecimalMark.Point) == number);
        category =
            categories.ToList().FindIndex(codes => codes.Any(Matches)) is var at and >= 0 ? at
            : missing.Holds(table, column) ? Missing
            : Unlisted;
        // Two numbers may share a label, so a labelled cell is looked up each time.
        if (table.IsLabelled(column))
            return category;
        if (first.Count < MostScanned)
            first.Add((words, category));
        else if (known.Dictionary.Count < MostRemembered)
            known.Dictionary[words] = category;
        return category;
    }

    /// <summary>The same, where an unlisted code is a mistake that <paramref name="key"/> can mend.</summary>
    public int ReadListed(string key) =>
        Read() is var category and not Unlisted
            ? category
            : throw table.Error(
                column,
                $"is '{table.Words(column)}', which is none of the codes in {key} ({Text.List(categories.SelectMany(codes => codes), 12)}). List it there, or in data.missing."
            );

    /// <summary>The codes of each named category; a category that the table leaves out is coded as its own name.</summary>
    public static string[][] Categories(TomlNode? table, params string[] names)
    {
        string[][] codes =
        [
            .. names.Select(name =>
                table
                    ?.Only(names)[name]
                    ?.Items.Select(item => item.Value is double number ? Text.Exact(number) : item.Words)
                    .ToArray()
                ?? [name]
            ),
        ];
        return
            codes
                .SelectMany(own => own.Distinct(StringComparer.OrdinalIgnoreCase))
                .CountBy(code => code, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(pair => pair.Value > 1)
                is { Key: { } twice }
            ? throw table!.Error($"{table.Path} gives the code '{twice}' two meanings.")
            : codes;
    }
}

/// <summary>Numbers identifiers from 0 in the order in which they are met.</summary>
internal sealed class Identifiers
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> numbers = new Dictionary<
        string,
        int
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private int last = -1;

    public List<string> Names { get; } = [];

    public int Of(ReadOnlySpan<char> name)
    {
        if ((last >= 0 && name.SequenceEqual(Names[last])) || numbers.TryGetValue(name, out last))
            return last;
        Names.Add(name.ToString());
        return last = numbers.Dictionary[Names[^1]] = Names.Count - 1;
    }
}
