namespace Emax.Data;

/// <summary>
/// A column of categories, each with its <see cref="Code"/>s. Matching is slow, so each spelling is matched once and
/// then remembered.
/// </summary>
internal sealed class CodeColumn(TableReader table, Cells cells, IReadOnlyList<Code[]> categories)
{
    public const int Missing = -1;
    public const int Unlisted = -2;

    /// <summary>Most columns have so few spellings that a scan of them is faster than a hash.</summary>
    private const int MostScanned = 6;

    private const int MostRemembered = 10_000;
    private const int MostCodesShown = 12;

    private readonly int column = cells.Column;
    private readonly List<(string Spelling, Verdict Verdict)> firstSpellings = [];
    private readonly Dictionary<string, Verdict>.AlternateLookup<ReadOnlySpan<char>> laterSpellings =
        SpanLookup.Create<Verdict>();

    private readonly List<string> seen = [];
    private readonly HashSet<Code> matched = [];

    /// <summary>The first few values met, with any labels, for messages.</summary>
    public IEnumerable<string> Seen => seen;

    /// <summary>The codes that no cell has matched so far.</summary>
    public IEnumerable<Code> Unmatched => categories.SelectMany(codes => codes).Where(code => !matched.Contains(code));

    /// <summary>The codes of each named category. One that the table leaves out is coded as its own name.</summary>
    public static Code[][] Categories(TomlNode? table, params string[] names)
    {
        Code[] CodesOf(string name) => table?.Only(names)[name]?.Items.Select(Code.At).ToArray() ?? [new(name)];
        Code[][] codes = Array.ConvertAll(names, CodesOf);

        var meanings = codes.SelectMany(own => own.DistinctBy(code => code.Meaning)).GroupBy(code => code.Meaning);
        if (table is not null && meanings.FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw table.Error($"{table.Path} gives the code '{twice.First()}' two meanings.");
        return codes;
    }

    /// <summary>The position of the current cell's category, <see cref="Missing"/> or <see cref="Unlisted"/>.</summary>
    public int Read()
    {
        if (column < 0)
            return Missing;
        var verdict = VerdictOnCell();
        cells.Count(verdict.Cause);
        return verdict.Category;
    }

    /// <summary>The same, where an unlisted code is a mistake that <paramref name="key"/> can mend.</summary>
    /// <param name="key">The table of codes in the model file.</param>
    /// <param name="hasDrop">Whether it has a category of rows to leave out.</param>
    public int ReadListed(string key, bool hasDrop = false)
    {
        int category = Read();
        return category != Unlisted ? category : throw UnlistedError(key, hasDrop);
    }

    private Verdict VerdictOnCell()
    {
        // Two numbers may share a label, and a wide file's waves may label one number differently.
        var spelling = table.IsLabelled(column) ? Described() : table.Chars(column);
        foreach (var (known, verdict) in firstSpellings)
        {
            if (spelling.SequenceEqual(known))
                return verdict;
        }
        return laterSpellings.TryGetValue(spelling, out var later) ? later : MatchAndRemember(spelling.ToString());
    }

    /// <summary>A labelled cell, as in "1 (Black)".</summary>
    private ReadOnlySpan<char> Described()
    {
        var value = table.Identifier(column);
        var label = table.Chars(column);
        return value.SequenceEqual(label) ? value : $"{value} ({label})";
    }

    private Verdict MatchAndRemember(string spelling)
    {
        var verdict = Match();
        if (seen.Count <= MostCodesShown && verdict.Category != Missing)
            seen.Add(spelling);
        if (firstSpellings.Count < MostScanned)
            firstSpellings.Add((spelling, verdict));
        else if (laterSpellings.Dictionary.Count < MostRemembered)
            laterSpellings.Dictionary[spelling] = verdict;
        return verdict;
    }

    private Verdict Match()
    {
        double? number = table.TryNumber(column);
        var matches = (
            from category in categories.Index()
            from code in category.Item
            where code.Matches(table, column, number)
            select (Category: category.Index, Code: code)
        ).ToList();
        matched.UnionWith(matches.Select(match => match.Code));

        // By its number under one category, and by its label under another.
        if (matches.DistinctBy(match => match.Category).ToList() is [var one, var other, ..])
            throw table.Error(
                column,
                $"is {Described()}, to which the codes '{one.Code}' and '{other.Code}' give two meanings."
            );
        if (matches.Count > 0)
            return new(matches[0].Category, MissingCodes.NotMissing);
        int cause = cells.Codes.CauseIn(table, column, number);
        return new(cause == MissingCodes.NotMissing ? Unlisted : Missing, cause);
    }

    private InputException UnlistedError(string key, bool hasDrop)
    {
        string listed = Text.List(categories.SelectMany(codes => codes), MostCodesShown);
        string advice = hasDrop ? "List it there (under drop, to leave its rows out)" : "List it there";
        return table.Error(
            column,
            $"is '{table.Words(column)}', which is none of the codes in {key} ({listed}). "
                + $"{advice}, or under this column in data.missing."
        );
    }

    /// <summary>A cell's category, and its <see cref="MissingCodes.CauseIn"/>.</summary>
    private readonly record struct Verdict(int Category, int Cause);
}
