using nietras.SeparatedValues;

namespace Emax.Data;

/// <summary>How a text table is laid out, as far as the start of its file shows.</summary>
/// <param name="Separator">What stands between fields.</param>
/// <param name="Sample">The first rows, split at that separator.</param>
/// <param name="HeaderIndex">Which of them is the header.</param>
internal sealed record DelimitedLayout(char Separator, IReadOnlyList<string[]> Sample, int HeaderIndex)
{
    private const string Separators = ",;\t|";
    private const char Space = ' ';
    private const int CharactersSampled = 1 << 18;
    private const int RowsSampled = 500;
    private const int NumbersSampled = 2000;
    private const int MostColumns = 100_000;

    /// <summary>Text has next to no control characters; about a ninth of random bytes are such.</summary>
    private const double MostControlShare = 0.05;

    /// <summary>Whether each row starts with a name that the header leaves out, as R's write.table has it.</summary>
    public bool HasRowNames { get; private init; }

    public string[] Header => HasRowNames ? ["", .. WrittenHeader] : WrittenHeader;

    private string[] WrittenHeader => Sample.Count == 0 ? [] : Sample[HeaderIndex];

    private IEnumerable<string[]> Rows => Sample.Skip(HeaderIndex + 1).Where(row => row.Any(cell => cell.Length > 0));

    /// <summary>Whether there are columns, and most rows have one field for each.</summary>
    private bool IsRegular
    {
        get
        {
            int columns = Header.Length;
            return columns > 1 && 2 * Rows.Count(row => row.Length == columns) > Rows.Count();
        }
    }

    /// <summary>The separator is the one whose header has the most expected names, and then the most fields.</summary>
    public static DelimitedLayout Detect(FileContents file, string? encoding, IReadOnlyList<string> expected)
    {
        string head = WholeLinesAtStart(file, encoding);
        var candidates = Separators.Select(separator => Under(separator, head, expected));
        var best = candidates.MaxBy(layout => (layout.Matches(expected), layout.Header.Length))!;
        if (!best.IsRegular || best.Matches(expected) == 0)
            best = SpacedIfBetter(best, head, expected);
        if (best.Header.All(name => name.Length == 0))
        {
            string limit = Text.Number(CharactersSampled, "N0");
            throw new InputException($"{file.Source} is empty, or its first line is longer than {limit} characters.");
        }
        if (best.Header.Length > MostColumns)
            throw new InputException($"{file.Source} has more than {Text.Number(MostColumns, "N0")} columns.");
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
        var cells = Rows.SelectMany(row => row);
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
        if (IsBinary(head))
            throw new InputException($"{file.Source} is not text, nor a file of Excel, Parquet, Stata, SPSS or SAS.");
        if (head.Length < CharactersSampled)
            return head;
        int lastBreak = head.AsSpan().LastIndexOfAny('\n', '\r');
        return lastBreak < 0 ? "" : head[..lastBreak];
    }

    /// <summary>A database may leave a zero byte in a cell, but not in the header.</summary>
    private static bool IsBinary(string head)
    {
        int zero = head.IndexOf('\0', StringComparison.Ordinal);
        if (zero < 0)
            return false;
        bool isInFirstLine = !head.AsSpan(0, zero).ContainsAny('\n', '\r');
        int controls = head.Count(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter));
        return isInFirstLine || controls > MostControlShare * head.Length;
    }

    /// <summary>Titles and names have spaces too, so spaces separate only where nothing else gives a table.</summary>
    private static DelimitedLayout SpacedIfBetter(DelimitedLayout other, string head, IReadOnlyList<string> expected)
    {
        var spaced = Under(Space, head, expected);
        int moreMatches = spaced.Matches(expected) - other.Matches(expected);
        bool isBetter = moreMatches > 0 || (moreMatches == 0 && !other.IsRegular);
        return spaced.IsRegular && isBetter ? spaced : other;
    }

    private static DelimitedLayout Under(char separator, string head, IReadOnlyList<string> expected)
    {
        var (rows, startsWithQuote) = Split(head, separator);
        int headerIndex = rows.Count == 0 ? 0 : Headers.IndexAmong(rows, expected);
        var layout = new DelimitedLayout(separator, rows, headerIndex);
        return layout with { HasRowNames = layout.ShowsRowNames(startsWithQuote.ElementAtOrDefault(headerIndex + 1)) };
    }

    private static (List<string[]> Rows, List<bool> StartsWithQuote) Split(string head, char separator)
    {
        using var text = new StrayQuotes(new StringReader(head), separator);
        using var reader = ReaderOptions(separator).From(text);
        var rows = new List<string[]>();
        var startsWithQuote = new List<bool>();
        while (rows.Count < RowsSampled && reader.MoveNext())
        {
            startsWithQuote.Add(reader.Current.Span.StartsWith('"'));
            string[] cells = new string[reader.Current.ColCount];
            for (int column = 0; column < cells.Length; column++)
                cells[column] = StrayQuotes.Restored(reader.Current[column].Span.Trim()).ToString();
            rows.Add(cells);
        }
        return (rows, startsWithQuote);
    }

    private int Matches(IReadOnlyList<string> expected) => Headers.Matches(WrittenHeader, expected);

    /// <summary>
    /// A field too many may also be a comma within a number, or a separator that ends the row. So the first fields
    /// must be as R writes them: all different, and in quotes or else whole numbers before a space or a tab.
    /// </summary>
    private bool ShowsRowNames(bool areQuoted)
    {
        string[][] rows = [.. Rows];
        if (!rows.All(row => row.Length == WrittenHeader.Length + 1) || rows.All(row => row[^1].Length == 0))
            return false;
        string[] names = [.. rows.Select(row => row[0])];
        bool areNumbered =
            Separator is Space or '\t' && names.All(name => name.Length > 0 && name.All(char.IsAsciiDigit));
        return (areQuoted || areNumbered) && names.Distinct().Count() == names.Length;
    }
}
