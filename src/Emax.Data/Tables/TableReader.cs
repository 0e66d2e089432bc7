namespace Emax.Data;

/// <summary>What a file cannot say about itself.</summary>
internal sealed record TableOptions(DecimalMark? Decimal = null, string? Encoding = null, string? Sheet = null)
{
    public static TableOptions Of(TomlNode root) => In(root["data"]);

    public static TableOptions In(TomlNode? data) =>
        new(data?["decimal"]?.Choice<DecimalMark>(), data?["encoding"]?.Words, data?["sheet"]?.Words);
}

/// <summary>The one way in for tables of every format: a cursor over rows, with columns found by name in any letter case.</summary>
internal abstract class TableReader(Source source) : IDisposable
{
    /// <summary>How far down a header is looked for, below titles and notes.</summary>
    protected const int MostTitleRows = 100;

    public Source Source => source;

    public abstract IReadOnlyList<string> Header { get; }

    /// <summary>The current row as a user would find it: the line of a text file, the row of a sheet, the observation of a data set.</summary>
    public abstract long Row { get; }

    /// <summary>What was assumed in reading.</summary>
    public virtual IEnumerable<string> Notes => [];

    /// <summary>The decimal mark of numbers that are stored as text; null if nothing shows it.</summary>
    protected DecimalMark? Mark { get; set; }

    /// <summary>The columns that have been asked for.</summary>
    protected HashSet<int> Wanted { get; } = [];

    /// <summary>Opens a table. <paramref name="expected"/> names columns by which its header can be told from a title.</summary>
    public static TableReader Open(Source source, TableOptions options, params IReadOnlyList<string> expected) =>
        Guarded<TableReader>(source, () =>
        {
            // By content, since files are often misnamed.
            byte[] head = new byte[8];
            using (var stream = source.Open())
                head = head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)];
            return head switch
            {
                [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 32, ..] => new ParquetTableReader(source, options),
                [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => new ExcelReader(
                    source,
                    options,
                    expected
                ),
                [>= 104 and <= 115, 1 or 2, 1, ..] => new StataReader(source, options),
                _ => head.AsSpan().SequenceEqual("<stata_d"u8)
                    ? new StataReader(source, options)
                    : new DelimitedReader(source, options, expected),
            };
        });

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool Read()
    {
        try
        {
            return Advance();
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(source, error);
        }
    }

    /// <summary>A cell without the spaces around it; for a labelled number, its label.</summary>
    public abstract ReadOnlySpan<char> Chars(int column);

    /// <summary>A cell as the name of a person or a firm, which a label must not stand in for.</summary>
    public ReadOnlySpan<char> Identifier(int column) =>
        IsLabelled(column) && Stored(column) is { } number ? Text.Exact(number) : Chars(column);

    public virtual bool IsLabelled(int column) => false;

    public string Words(int column) => column < 0 ? "" : Chars(column).ToString();

    /// <summary>NaN for a missing value or an absent column. Anything else that is no number is bad input.</summary>
    public double Number(int column) =>
        column < 0 ? double.NaN : Stored(column) ?? ParseText(column) ?? throw Error(column, NoNumber(Words(column)));

    /// <summary>Null if the cell holds words.</summary>
    public double? TryNumber(int column) => Stored(column) ?? ParseText(column);

    public double? Optional(int column) => Number(column) is var value && double.IsNaN(value) ? null : value;

    public double Required(int column) =>
        Optional(column) ?? throw Error(column, "is missing, but a number is needed.");

    public int Whole(int column) =>
        Required(column) is var value && double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
            ? (int)value
            : throw Error(column, $"is '{Words(column)}', but must be a whole number.");

    public double Within(int column, Domain domain) =>
        Required(column) is var value && domain.Contains(value)
            ? value
            : throw Error(column, $"is {Words(column)}, but must be {domain}.");

    /// <summary>The known name that a cell holds, in any letter case.</summary>
    public string OneOf(int column, IEnumerable<string> known, string kind) =>
        Words(column) is var words && known.Contains(words)
            ? words
            : InputException.At($"{source}, row {Row}", () => Text.OneOf(words, known, kind));

    /// <summary>The position of a column, or -1. Ask for every column before reading rows.</summary>
    public int Find(string name)
    {
        int[] found = [.. Enumerable.Range(0, Header.Count).Where(column => SameName(Header[column], name))];
        int[] exact = [.. found.Where(column => Header[column] == name)];
        int at =
            found.Length <= 1 ? found.DefaultIfEmpty(-1).Single()
            : exact is [var only] ? only
            : throw new InputException($"{source} has {found.Length} columns named '{name}'.");
        if (at >= 0)
            Wanted.Add(at);
        return at;
    }

    public int Column(string name) =>
        Find(name) is var column and >= 0
            ? column
            : throw new InputException($"{source} has no column '{name}'. {Text.Suggest(name, Header)}");

    public InputException Error(int column, string complaint) => Error($"{Header[column]} {complaint}");

    public InputException Error(string complaint) => new($"{source}, row {Row}: {complaint}");

    public abstract void Dispose();

    protected static bool SameName(string written, string name) =>
        written.Trim().Replace(' ', '_').Equals(name.Trim().Replace(' ', '_'), StringComparison.OrdinalIgnoreCase);

    /// <summary>The first of the top rows that holds the most of the expected names; failing any, the first of the widest.</summary>
    protected static int HeaderAmong(IReadOnlyList<string[]> rows, IReadOnlyList<string> expected) =>
        rows.Take(MostTitleRows)
            .Index()
            .MaxBy(row =>
                (
                    expected.Count(name => row.Item.Any(cell => SameName(cell, name))),
                    row.Item.Count(cell => cell.Length > 0),
                    -row.Index
                )
            )
            .Index;

    protected abstract bool Advance();

    /// <summary>The cell's number, or NaN for a missing one, where that needs no reading of decorated text.</summary>
    protected abstract double? Stored(int column);

    private static T Guarded<T>(Source source, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(source, error);
        }
    }

    /// <summary>The libraries behind the formats each throw their own kinds of exception at a damaged file.</summary>
    private static bool IsDamage(Exception error) =>
        error is not (InputException or OperationCanceledException or OutOfMemoryException);

    private static InputException Damaged(Source source, Exception error) =>
        new($"{source} is damaged, or is not a table that Emax reads: {error.Message.Split('\n')[0].Trim()}");

    private double? ParseText(int column)
    {
        string text = Words(column);
        if (NumberText.IsMissing(text))
            return double.NaN;
        if (Mark is { } mark)
            return NumberText.Parse(text, mark);
        var (point, comma) = (NumberText.Parse(text, DecimalMark.Point), NumberText.Parse(text, DecimalMark.Comma));
        if (point is not null && comma is not null && point != comma)
            throw Error(
                column,
                $"is '{text}', which may mean {Text.Exact(point.Value)} or {Text.Exact(comma.Value)}. Set data.decimal to \"point\" or \"comma\"."
            );
        Mark = NumberText.Evidence(text);
        return point ?? comma;
    }

    private string NoNumber(string text) =>
        $"is '{(text.Length > 60 ? text[..60] + "…" : text)}', which is not a number"
        + (
            NumberText.Evidence(text) is null
                ? "."
                : $" where the decimal mark is a {Text.Name(Mark!.Value)}, as elsewhere in this file (data.decimal sets it)."
        );
}
