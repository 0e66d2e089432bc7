using nietras.SeparatedValues;

namespace Emax.Data;

/// <summary>How a text table is laid out, as far as the start of its file shows.</summary>
/// <param name="Separator">What stands between fields.</param>
/// <param name="Sample">The first rows, split at that separator.</param>
/// <param name="HeaderIndex">Which of them is the header.</param>
internal sealed record DelimitedLayout(char Separator, IReadOnlyList<string[]> Sample, int HeaderIndex)
{
    private const string Separators = ",;\t|";
    private const int CharactersSampled = 1 << 18;
    private const int RowsSampled = 500;
    private const int NumbersSampled = 2000;
    private const int MostColumns = 100_000;

    public string[] Header => Sample.Count == 0 ? [] : Sample[HeaderIndex];

    /// <summary>The separator is the one whose header has the most expected names, and then the most fields.</summary>
    public static DelimitedLayout Detect(FileContents file, string? encoding, IReadOnlyList<string> expected)
    {
        var source = file.Source;
        string head = WholeLinesAtStart(file, encoding);
        var candidates = Separators.Select(separator => Under(separator, head, expected));
        var best = candidates.MaxBy(layout => (Headers.Matches(layout.Header, expected), layout.Header.Length))!;
        if (best.Header.All(name => name.Length == 0))
        {
            string limit = Text.Number(CharactersSampled, "N0");
            throw new InputException($"{source} is empty, or its first line is longer than {limit} characters.");
        }
        if (best.Header.Length > MostColumns)
            throw new InputException($"{source} has more than {Text.Number(MostColumns, "N0")} columns.");
        return best;
    }

    /// <summary>Titles may stand above the header, so the library is to find no header and count no fields.</summary>
    public static SepReaderOptions ReaderOptions(char separator) =>
        Sep.New(separator).Reader() with
        {
            HasHeader = false,
            Unescape = true,
            DisableColCountCheck = true,
            Trim = SepTrim.Outer,
        };

    /// <summary>
    /// What most of the unambiguous numbers show. Failing any, "1.234" is a fraction, unless the file has semicolons
    /// or cells like "1,234": then the mark is unknown.
    /// </summary>
    public DecimalMark? GuessDecimalMark()
    {
        var cells = Sample.Skip(HeaderIndex + 1).SelectMany(row => row);
        string[] marked = [.. cells.Where(HasPointOrComma).Distinct().Take(NumbersSampled)];
        DecimalMark[] votes = [.. marked.Select(NumberText.Evidence).OfType<DecimalMark>()];
        if (votes.Length > 0)
            return votes.CountBy(mark => mark).MaxBy(tally => tally.Value).Key;
        bool mayUseComma = Separator == ';' || marked.Any(MayHaveDecimalComma);
        return mayUseComma ? null : DecimalMark.Point;
    }

    private static bool HasPointOrComma(string cell) => cell.AsSpan().ContainsAny('.', ',');

    private static bool MayHaveDecimalComma(string cell) =>
        cell.Contains(',', StringComparison.Ordinal) && NumberText.Parse(cell, DecimalMark.Comma) is not null;

    private static string WholeLinesAtStart(FileContents file, string? encoding)
    {
        string head = TextDecoding.Head(file, CharactersSampled, encoding);
        if (head.Contains('\0', StringComparison.Ordinal))
            throw new InputException($"{file.Source} is not text, nor a file of Excel, Parquet, Stata, SPSS or SAS.");
        if (head.Length < CharactersSampled)
            return head;
        int lastBreak = head.AsSpan().LastIndexOfAny('\n', '\r');
        return lastBreak < 0 ? "" : head[..lastBreak];
    }

    private static DelimitedLayout Under(char separator, string head, IReadOnlyList<string> expected)
    {
        var rows = Split(head, separator);
        int headerIndex = rows.Count == 0 ? 0 : Headers.IndexAmong(rows, expected);
        return new DelimitedLayout(separator, rows, headerIndex);
    }

    private static List<string[]> Split(string head, char separator)
    {
        using var reader = ReaderOptions(separator).FromText(head);
        var rows = new List<string[]>();
        while (rows.Count < RowsSampled && reader.MoveNext())
        {
            string[] cells = new string[reader.Current.ColCount];
            for (int column = 0; column < cells.Length; column++)
                cells[column] = reader.Current[column].Span.Trim().ToString();
            rows.Add(cells);
        }
        return rows;
    }
}
