namespace Emax.Data;

/// <summary>
/// Hides the quotes that enclose no field, such as that of 5'10", from the library, which pairs quotes wherever they
/// stand and would join two rows. Text without quotes passes straight through.
/// </summary>
internal sealed class StrayQuotes(TextReader text, char separator) : TextReader
{
    private const char Quote = '"';
    private const char Backslash = '\\';
    private const int None = -1;

    // Unicode keeps these two for a program's own use.
    private const char HiddenQuote = '\uFDD0';
    private const char HiddenBackslash = '\uFDD1';

    /// <summary>A quote that has not closed within so many characters never does.</summary>
    private const int LongestField = 1 << 22;

    /// <summary>Text that has been examined. From <see cref="next"/> on, it is yet to be handed on.</summary>
    private char[] held = [];
    private int heldLength;
    private int next;

    /// <summary>Whether the text before the held one ends where a field starts.</summary>
    private bool followsSeparator = true;

    public bool HasHidden { get; private set; }

    /// <summary>Whether a cell starts with a quote that was never closed.</summary>
    public static bool IsUnclosed(ReadOnlySpan<char> cell) => cell.StartsWith(HiddenQuote);

    /// <summary>A cell as it was written.</summary>
    public static ReadOnlySpan<char> Restored(ReadOnlySpan<char> cell)
    {
        if (!cell.Contains(HiddenQuote))
            return cell;
        return cell.ToString().Replace($"{HiddenBackslash}", "", StringComparison.Ordinal).Replace(HiddenQuote, Quote);
    }

    public override int Read(Span<char> buffer)
    {
        if (next == heldLength)
        {
            var fresh = buffer[..text.Read(buffer)];
            if (!fresh.Contains(Quote))
            {
                followsSeparator = EndsAtStartOfField(fresh);
                return fresh.Length;
            }
            Examine(fresh);
        }
        int length = Math.Min(buffer.Length, heldLength - next);
        held.AsSpan(next, length).CopyTo(buffer);
        next += length;
        return length;
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read()
    {
        char letter = default;
        return Read(new Span<char>(ref letter)) == 0 ? None : letter;
    }

    public override int Peek() => next < heldLength ? held[next] : text.Peek();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            text.Dispose();
        base.Dispose(disposing);
    }

    private static bool IsLineBreak(int letter) => letter is '\n' or '\r';

    private bool IsPadding(int letter) => letter is ' ' or '\t' && letter != separator;

    private bool EndsField(int letter) => letter == separator || letter == None || IsLineBreak(letter);

    private bool EndsAtStartOfField(ReadOnlySpan<char> before)
    {
        int last = before.Length - 1;
        while (last >= 0 && IsPadding(before[last]))
            last--;
        return last < 0 ? followsSeparator : EndsField(before[last]);
    }

    private void Examine(ReadOnlySpan<char> fresh)
    {
        if (held.Length < fresh.Length)
            held = new char[2 * fresh.Length];
        fresh.CopyTo(held);
        heldLength = fresh.Length;
        next = 0;
        int quote = HeldQuote(from: 0);
        while (quote != None)
            quote = HeldQuote(from: LastSettledBy(quote) + 1);
        followsSeparator = EndsAtStartOfField(held.AsSpan(0, heldLength));
    }

    private int HeldQuote(int from)
    {
        int found = held.AsSpan(from..heldLength).IndexOf(Quote);
        return found < 0 ? None : from + found;
    }

    /// <summary>The end of the field that a quote opens. One that opens none is hidden, and is its own end.</summary>
    private int LastSettledBy(int quote)
    {
        int last = EndsAtStartOfField(held.AsSpan(0, quote)) ? EndOfField(quote) : None;
        if (last != None)
            return last;
        Hide(quote, HiddenQuote);
        return quote;
    }

    private int EndOfField(int open)
    {
        int close = ClosingQuote(open);
        if (close != None && !held.AsSpan(open..close).Contains(Backslash))
            return close;
        bool isDoubtful =
            close == None || held[close - 1] == Backslash || held.AsSpan(open..close).ContainsAny('\n', '\r');
        if (isDoubtful && ClosingQuoteAfterEscapes(open) is not None and int escapedClose)
        {
            HideEscapes(open, escapedClose);
            return escapedClose;
        }
        return close != None ? close : EndOfPairedQuotes(open);
    }

    /// <summary>In the standard's way: a quote within a field is doubled, and the last one ends the field.</summary>
    private int ClosingQuote(int open)
    {
        for (int at = open + 1; at - open < LongestField && At(at) != None; at++)
        {
            if (held[at] != Quote)
                continue;
            if (At(at + 1) != Quote)
                return IsLastOfField(at) ? at : None;
            at++;
        }
        return None;
    }

    /// <summary>In the way of R's write.table, which puts a backslash before a quote within a field.</summary>
    private int ClosingQuoteAfterEscapes(int open)
    {
        for (int at = open + 1; IsInLine(open, at); at++)
        {
            if (held[at] == Quote && held[at - 1] != Backslash)
                return IsLastOfField(at) ? at : None;
        }
        return None;
    }

    /// <summary>In a careless way that still pairs up within its line, as "the "Mill" works" does.</summary>
    private int EndOfPairedQuotes(int open)
    {
        bool isInside = true;
        for (int at = open + 1; IsInLine(open, at); at++)
        {
            isInside ^= held[at] == Quote;
            if (!isInside && EndsField(At(at + 1)))
                return at;
        }
        return None;
    }

    private bool IsInLine(int open, int at) => at - open < LongestField && At(at) != None && !IsLineBreak(held[at]);

    private bool IsLastOfField(int at)
    {
        int after = at + 1;
        while (after - at < LongestField && IsPadding(At(after)))
            after++;
        return EndsField(At(after));
    }

    private void HideEscapes(int open, int close)
    {
        for (int quote = HeldQuote(open + 1); quote < close; quote = HeldQuote(quote + 1))
        {
            Hide(quote - 1, HiddenBackslash);
            Hide(quote, HiddenQuote);
        }
    }

    private void Hide(int at, char standIn)
    {
        held[at] = standIn;
        HasHidden = true;
    }

    /// <summary>A held character, or the one after them, which is then held too. None at the end of the text.</summary>
    private int At(int position) => position < heldLength ? held[position] : HoldOneMore();

    private int HoldOneMore()
    {
        int letter = text.Read();
        if (letter == None)
            return None;
        if (heldLength == held.Length)
            Array.Resize(ref held, 2 * held.Length);
        held[heldLength++] = (char)letter;
        return letter;
    }
}
