using System.Globalization;
using nietras.SeparatedValues;

namespace Emax.Data;

/// <summary>
/// CSV and its kin. Panels have millions of rows, so moving to a row and reading a plain number allocate nothing.
/// </summary>
internal sealed class DelimitedReader : TableReader
{
    /// <summary>So many digits always fit an <see cref="int"/>.</summary>
    private const int MostIntegerDigits = 9;

    private readonly SepReader reader;
    private readonly StrayQuotes quotes;
    private readonly char separator;
    private readonly string[] header;
    private readonly bool pointIsDecimal;
    private readonly List<string> notes;
    private bool guessedEncoding;
    private bool hasNotedUnclosedQuote;

    public DelimitedReader(FileContents file, TableOptions options, IReadOnlyList<string> expected)
        : base(file.Source)
    {
        notes = [.. file.Notes];
        var layout = DelimitedLayout.Detect(file, options.Encoding, expected);
        header = layout.Header;
        separator = layout.Separator;
        if (layout.HasRowNames)
            notes.Add($"Each row of {Source} has a field more than the header. The first was taken for R's row name.");
        Mark = options.Decimal ?? layout.GuessDecimalMark();
        pointIsDecimal = Mark == DecimalMark.Point;

        var text = TextDecoding.Open(file, options.Encoding, onGuess: () => guessedEncoding = true);
        quotes = new StrayQuotes(text, separator);
        reader = DelimitedLayout.ReaderOptions(separator).From(quotes);
        for (int skipped = 0; skipped <= layout.HeaderIndex; skipped++)
            reader.MoveNext();
    }

    public override IReadOnlyList<string> Header => header;

    public override long Row => reader.Current.LineNumberFrom;

    public override IEnumerable<string> Notes => guessedEncoding ? [.. notes, TextDecoding.GuessNote(Source)] : notes;

    public override ReadOnlySpan<char> Chars(int column)
    {
        var cell = reader.Current[column].Span.Trim();
        // Databases pad text of a fixed width with zero bytes.
        if (cell.EndsWith('\0'))
            cell = cell.TrimEnd('\0').TrimEnd();
        return Unguarded(quotes.HasHidden ? WithItsQuotes(cell, column) : cell);
    }

    public override void Dispose()
    {
        reader.Dispose();
        quotes.Dispose();
    }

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
            if (row.ColCount != header.Length && !DiffersOnlyInEmptyFields(row.ColCount, filled))
                throw WrongFieldCount(row.ColCount);
            if (row.LineNumberToExcl - row.LineNumberFrom > 1)
                RefuseJoinedRows();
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
        if (
            text.Length <= MostIntegerDigits
            && int.TryParse(text, NumberStyles.None, NumberFormatInfo.InvariantInfo, out int whole)
        )
            return whole;
        if (IsPlainNumber(text) && cell.TryParse(out double value) && double.IsFinite(value))
            return value;
        return null;
    }

    /// <summary>Only digits, a sign and a point: the library would also take the 1 of "1 234" or of "1e".</summary>
    private bool IsPlainNumber(ReadOnlySpan<char> text) =>
        char.IsAsciiDigit(text[^1])
        && !text[1..].ContainsAnyExceptInRange('.', '9')
        && (pointIsDecimal || !text.Contains('.'));

    /// <summary>A row may end with one separator too many, or lack last columns that have no name.</summary>
    private bool DiffersOnlyInEmptyFields(int fields, int filled)
    {
        if (fields > header.Length)
            return fields == header.Length + 1 && filled <= header.Length;
        return !header.AsSpan(fields).ContainsAnyExcept("");
    }

    private ReadOnlySpan<char> WithItsQuotes(ReadOnlySpan<char> cell, int column)
    {
        if (StrayQuotes.IsUnclosed(cell) && !hasNotedUnclosedQuote)
        {
            hasNotedUnclosedQuote = true;
            notes.Add($"{Source}, row {Row}: a quote opens {header[column]} and never closes. It was read as text.");
        }
        return StrayQuotes.Restored(cell);
    }

    private void RefuseJoinedRows()
    {
        string[] cells = new string[Math.Min(reader.Current.ColCount, header.Length)];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = reader.Current[column].Span.ToString();
        for (int column = 0; column < cells.Length; column++)
        {
            if (!JoinedRows.AreIn(cells, column, separator))
                continue;
            throw Error(
                column,
                $"opens with a quote that closes on line {reader.Current.LineNumberToExcl - 1}, but the lines between "
                    + "look like rows. If they are, take out the two quotes."
            );
        }
    }

    private InputException WrongFieldCount(int fields) =>
        Error(
            $"it has {Text.Count(fields, "field")}, but the header has {header.Length}. "
                + "Look for a stray quote, or for a separator in a value that is not in quotes."
        );

    /// <summary>Undoes the apostrophe with which our files keep text from being a formula.</summary>
    private static ReadOnlySpan<char> Unguarded(ReadOnlySpan<char> text) =>
        text is ['\'', .. var rest] && Text.LooksLikeFormula(rest) ? rest : text;
}
