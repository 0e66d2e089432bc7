namespace Emax.Data;

/// <summary>
/// A column of categories, each with its codes. A code matches a cell by its number, or by its text or label in any
/// letter case. Matching is slow, so each spelling is matched once and then remembered.
/// </summary>
internal sealed class CodeColumn(
    TableReader table,
    int column,
    IReadOnlyList<string[]> categories,
    MissingCodes missing
)
{
    public const int Missing = -1;
    public const int Unlisted = -2;

    /// <summary>Most columns have so few spellings that a scan of them is faster than a hash.</summary>
    private const int MostScanned = 6;

    private const int MostRemembered = 10_000;
    private const int MostCodesShown = 12;

    private readonly List<(string Spelling, int Category)> firstSpellings = [];
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> laterSpellings = SpanLookup.Create();

    /// <summary>The first few spellings met, for messages.</summary>
    public IEnumerable<string> Seen => firstSpellings.Select(entry => entry.Spelling);

    /// <summary>The codes of each named category. One that the table leaves out is coded as its own name.</summary>
    public static string[][] Categories(TomlNode? table, params string[] names)
    {
        string[] CodesOf(string name) => table?.Only(names)[name]?.Items.Select(CodeAt).ToArray() ?? [name];
        string[][] codes = Array.ConvertAll(names, CodesOf);

        var anyCase = StringComparer.OrdinalIgnoreCase;
        var meanings = codes.SelectMany(own => own.Distinct(anyCase)).CountBy(code => code, anyCase);
        foreach (var (code, count) in meanings)
        {
            if (count > 1)
                throw table!.Error($"{table.Path} gives the code '{code}' two meanings.");
        }
        return codes;
    }

    /// <summary>The position of the current cell's category, <see cref="Missing"/> or <see cref="Unlisted"/>.</summary>
    public int Read()
    {
        if (column < 0)
            return Missing;
        var text = table.Chars(column);
        foreach (var (spelling, category) in firstSpellings)
        {
            if (text.SequenceEqual(spelling))
                return category;
        }
        return laterSpellings.TryGetValue(text, out int known) ? known : MatchAndRemember(text.ToString());
    }

    /// <summary>The same, where an unlisted code is a mistake that <paramref name="key"/> can mend.</summary>
    public int ReadListed(string key)
    {
        int category = Read();
        return category != Unlisted ? category : throw UnlistedError(key);
    }

    private static string CodeAt(TomlNode item) => item.Value is double number ? Text.Exact(number) : item.Words;

    private int MatchAndRemember(string spelling)
    {
        int category = Match(spelling);

        // Two numbers may share a label, so a labelled cell is matched each time.
        if (table.IsLabelled(column))
            return category;
        if (firstSpellings.Count < MostScanned)
            firstSpellings.Add((spelling, category));
        else if (laterSpellings.Dictionary.Count < MostRemembered)
            laterSpellings.Dictionary[spelling] = category;
        return category;
    }

    private int Match(string spelling)
    {
        double? number = table.TryNumber(column);
        bool Matches(string code) =>
            code.Equals(spelling, StringComparison.OrdinalIgnoreCase)
            || (number is not null && NumberText.Parse(code, DecimalMark.Point) == number);

        for (int category = 0; category < categories.Count; category++)
        {
            if (categories[category].Any(Matches))
                return category;
        }
        return missing.Holds(table, column) ? Missing : Unlisted;
    }

    private InputException UnlistedError(string key)
    {
        string listed = Text.List(categories.SelectMany(codes => codes), MostCodesShown);
        return table.Error(
            column,
            $"is '{table.Words(column)}', which is none of the codes in {key} ({listed}). "
                + "List it there, or in data.missing."
        );
    }
}
