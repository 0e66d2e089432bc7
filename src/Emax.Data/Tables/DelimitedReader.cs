using System.Globalization;
using nietras.SeparatedValues;

namespace Emax.Data;

/// <summary>CSV and its kin. The separator, the header's row and the decimal mark are told from the start of the file.</summary>
internal sealed class DelimitedReader : TableReader
{
    private const int HeadLength = 1 << 18,
        MostColumns = 100_000,
        RowsSampled = 500;

    private readonly SepReader reader;
    private readonly string[] header;
    private readonly bool plainNumbers;
    private bool guessedEncoding;

    public DelimitedReader(Source source, TableOptions options, IReadOnlyList<string> expected)
        : base(source)
    {
        string head = TextDecoding.Head(source, HeadLength, options.Encoding);
        if (head.Contains('\0', StringComparison.Ordinal))
            throw new InputException($"{source} is not text, nor an Excel, Parquet or Stata file.");
        head = head.Length < HeadLength ? head : head[..Math.Max(0, head.AsSpan().LastIndexOfAny('\n', '\r'))];
        var (separator, rows, at) = ",;\t|"
            .Select(candidate =>
            {
                var sample = Sample(head, candidate);
                return (Separator: candidate, Rows: sample, At: sample.Count == 0 ? -1 : HeaderAmong(sample, expected));
            })
            .MaxBy(guess =>
                guess.At < 0
                    ? (0, 0)
                    : (
                        expected.Count(name => guess.Rows[guess.At].Any(cell => SameName(cell, name))),
                        guess.Rows[guess.At].Length
                    )
            );
        if (at < 0 || rows[at].All(cell => cell.Length == 0))
            throw new InputException(
                $"{source} is empty, or its first line is longer than {Text.Number(HeadLength, "N0")} characters."
            );
        header =
            rows[at].Length <= MostColumns
                ? rows[at]
                : throw new InputException($"{source} has more than {Text.Number(MostColumns, "N0")} columns.");
        Mark = options.Decimal ?? MarkIn(rows.Skip(at + 1).SelectMany(row => row), separator);
        plainNumbers = Mark == DecimalMark.Point;

        reader = Options(separator)
            .From(TextDecoding.Open(source, options.Encoding, () => guessedEncoding = true), leaveOpen: false);
        for (int skipped = 0; skipped <= at; skipped++)
            reader.MoveNext();
    }

    public override IReadOnlyList<string> Header => header;

    public override long Row => reader.Current.LineNumberFrom;

    public override IEnumerable<string> Notes =>
        guessedEncoding
            ? [$"{Source} is not UTF-8, and was read as Windows-1252. If names look wrong, set data.encoding."]
            : [];

    public override ReadOnlySpan<char> Chars(int column) => Unguarded(reader.Current[column].Span.Trim());

    public override void Dispose() => reader.Dispose();

    protected override bool Advance()
    {
        while (reader.MoveNext())
        {
            var row = reader.Current;
            int filled = row.ColCount;
            while (filled > 0 && row[filled - 1].Span.IsWhiteSpace())
                filled--;
            if (filled == 0)
                continue;
            // A field too many or too few shifts the others, so it is never passed over.
            if (
                filled > header.Length
                || (row.ColCount < header.Length && header.Skip(row.ColCount).Any(name => name.Length > 0))
                || (row.ColCount > header.Length + 1)
            )
                throw Error(
                    $"it has {Text.Count(row.ColCount, "field")}, but the header has {header.Length}. Look for a stray quote, or for a separator in a value that is not in quotes."
                );
            if (row.LineNumberToExcl - row.LineNumberFrom > MostTitleRows)
                throw Error("a quote opens here and runs on for over a hundred lines.");
            return true;
        }
        return false;
    }

    protected override double? Stored(int column)
    {
        var cell = reader.Current[column];
        var text = cell.Span;
        if (text.IsEmpty)
            return double.NaN;
        if (text.Length <= 9 && int.TryParse(text, NumberStyles.None, NumberFormatInfo.InvariantInfo, out int whole))
            return whole;
        // Only digits, a sign and a point: the library would also take the 1 of "1 234" or of "1e".
        bool plain =
            char.IsAsciiDigit(text[^1])
            && !text[1..].ContainsAnyExceptInRange('.', '9')
            && (plainNumbers || !text.Contains('.'));
        return plain && cell.TryParse(out double value) && double.IsFinite(value) ? value : null;
    }

    /// <summary>Undoes the apostrophe with which our files keep text from being a formula.</summary>
    private static ReadOnlySpan<char> Unguarded(ReadOnlySpan<char> text) =>
        text is ['\'', .. var rest] && Text.LooksLikeFormula(rest) ? rest : text;

    private static SepReaderOptions Options(char separator) =>
        Sep.New(separator)
            .Reader(options =>
                options with
                {
                    HasHeader = false,
                    Unescape = true,
                    DisableColCountCheck = true,
                    Trim = SepTrim.Outer,
                }
            );

    private static List<string[]> Sample(string head, char separator)
    {
        using var sample = Options(separator).FromText(head);
        var rows = new List<string[]>();
        while (rows.Count < RowsSampled && sample.MoveNext())
        {
            string[] cells = new string[sample.Current.ColCount];
            for (int column = 0; column < cells.Length; column++)
                cells[column] = sample.Current[column].Span.Trim().ToString();
            rows.Add(cells);
        }
        return rows;
    }

    /// <summary>What most of the unambiguous numbers show. Failing any, "1.234" is a fraction unless the file has semicolons or cells like "1,234".</summary>
    private static DecimalMark? MarkIn(IEnumerable<string> cells, char separator)
    {
        string[] marked = [.. cells.Where(cell => cell.AsSpan().ContainsAny('.', ',')).Distinct().Take(2000)];
        var votes = marked.Select(NumberText.Evidence).OfType<DecimalMark>().CountBy(mark => mark).ToList();
        bool grouped = marked.Any(cell =>
            cell.Contains(',', StringComparison.Ordinal) && NumberText.Parse(cell, DecimalMark.Comma) is not null
        );
        return votes.Count > 0 ? votes.MaxBy(vote => vote.Value).Key
            : separator == ';' || grouped ? null
            : DecimalMark.Point;
    }
}
