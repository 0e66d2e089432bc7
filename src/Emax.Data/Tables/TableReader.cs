using System.Collections.ObjectModel;

namespace Emax.Data;

/// <summary>
/// The one way in for tables of every format: a cursor over rows, with columns found by name in any letter case.
/// </summary>
internal abstract class TableReader(Source source) : IDisposable
{
    /// <summary>What <see cref="Find"/> gives for a column that the table lacks. Its cells read as missing.</summary>
    private const int Absent = -1;

    private const int LongestQuotedCell = 60;

    /// <summary>For a table that is made of another's cells, and so reads their text as that one would.</summary>
    protected TableReader(TableReader wrapped)
        : this(wrapped.Source) => Mark = wrapped.Mark;

    public Source Source => source;

    public abstract IReadOnlyList<string> Header { get; }

    /// <summary>
    /// The current row as a user would find it: the line of a text file, the row of a sheet, the observation of a data
    /// set.
    /// </summary>
    public abstract long Row { get; }

    /// <summary>Opens the same panel again before its first row, for a look ahead at one of its columns.</summary>
    public Func<TableReader> Reopen
    {
        get => field ?? throw new InvalidOperationException($"{source} was not opened as a panel.");
        set;
    }

    /// <summary>What was assumed in reading.</summary>
    public virtual IEnumerable<string> Notes => [];

    /// <summary>The decimal mark of numbers that are stored as text; null if nothing has shown it yet.</summary>
    protected DecimalMark? Mark { get; set; }

    /// <summary>The columns that have been asked for.</summary>
    protected HashSet<int> Wanted { get; } = [];

    /// <summary>
    /// Opens a table. <paramref name="expected"/> names columns by which its header can be told from a title.
    /// </summary>
    public static TableReader Open(Source source, TableOptions options, params IReadOnlyList<string> expected)
    {
        try
        {
            return TableFormats.Open(source, options, expected);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(source, error);
        }
    }

    /// <summary>The position of a column, or -1. Ask for every column before reading rows.</summary>
    public int Find(string name)
    {
        int[] alike = [.. Enumerable.Range(0, Header.Count).Where(column => Headers.SameName(Header[column], name))];
        if (alike.Length == 0)
            return Absent;

        // Among several, the exact spelling decides.
        int[] chosen = alike.Length == 1 ? alike : Array.FindAll(alike, column => Header[column] == name);
        if (chosen.Length != 1)
            throw new InputException($"{source} has {alike.Length} columns named '{name}'.");
        Wanted.Add(chosen[0]);
        return chosen[0];
    }

    /// <summary>Asks for a column by its position.</summary>
    public void Want(int column) => Wanted.Add(column);

    /// <summary>The position of a column that must be there.</summary>
    public int Column(string name)
    {
        int column = Find(name);
        if (column == Absent)
            throw new InputException($"{source} has no column '{name}'. {Text.Suggest(name, Header)}");
        return column;
    }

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

    public string Words(int column) => column < 0 ? "" : Chars(column).ToString();

    /// <summary>A cell as the name of a person or a firm, which a label must not stand in for.</summary>
    public ReadOnlySpan<char> Identifier(int column) =>
        IsLabelled(column) && Stored(column) is { } number ? Text.Exact(number) : Chars(column);

    public virtual bool IsLabelled(int column) => false;

    /// <summary>The labels of a column's numbers. They are known once the first row is read.</summary>
    public virtual IReadOnlyDictionary<double, string> ValueLabels(int column) =>
        ReadOnlyDictionary<double, string>.Empty;

    /// <summary>What the file says that a column holds, such as a Stata variable's label.</summary>
    public virtual string DescriptionOf(int column) => "";

    /// <summary>
    /// How the column's numbers stand for dates, if the file says that they do. A date that is not stored as a count
    /// of this kind reads as ISO text.
    /// </summary>
    public virtual DateCount? DatesOf(int column) => null;

    /// <summary>The known name that a cell holds, in any letter case.</summary>
    public string OneOf(int column, IEnumerable<string> known, string kind)
    {
        string words = Words(column);
        if (known.Contains(words))
            return words;
        return InputException.At($"{source}, row {Row}", () => Text.OneOf(words, known, kind));
    }

    /// <summary>NaN for a missing value, and null if the cell holds words.</summary>
    public double? TryNumber(int column) => Stored(column) ?? ParseText(column);

    /// <summary>NaN for a missing value or an absent column. Anything else that is no number is bad input.</summary>
    public double Number(int column)
    {
        if (column < 0)
            return double.NaN;
        return TryNumber(column) ?? throw NotANumber(column);
    }

    public double? Optional(int column)
    {
        double value = Number(column);
        return double.IsNaN(value) ? null : value;
    }

    public double Required(int column) =>
        Optional(column) ?? throw Error(column, "is missing, but a number is needed.");

    public int Whole(int column)
    {
        double value = Required(column);
        if (!double.IsInteger(value) || Math.Abs(value) > int.MaxValue)
            throw Error(column, $"is '{Words(column)}', but must be a whole number.");
        return (int)value;
    }

    public double Within(int column, Domain domain)
    {
        double value = Required(column);
        if (!domain.Contains(value))
            throw Error(column, $"is {Words(column)}, but must be {domain}.");
        return value;
    }

    /// <summary>What a message calls the current row's cell.</summary>
    public virtual string NameInFile(int column) => Header[column];

    public InputException Error(int column, string complaint) => Error($"{NameInFile(column)} {complaint}");

    public InputException Error(string complaint) => new($"{source}, row {Row}: {complaint}");

    public abstract void Dispose();

    /// <summary>Lets a table that wraps another pass on its <see cref="Stored"/>.</summary>
    protected static double? StoredIn(TableReader wrapped, int column) => wrapped.Stored(column);

    protected abstract bool Advance();

    /// <summary>The cell's number, or NaN for a missing one, where that needs no reading of decorated text.</summary>
    protected abstract double? Stored(int column);

    /// <summary>The libraries behind the formats each throw their own kinds of exception at a damaged file.</summary>
    internal static bool IsDamage(Exception error) =>
        error is not (InputException or OperationCanceledException or OutOfMemoryException);

    internal static InputException Damaged(Source source, Exception error)
    {
        string firstLine = error.Message.Split('\n')[0].Trim();
        return new InputException($"{source} is damaged, or is not a table that Emax reads: {firstLine}");
    }

    private double? ParseText(int column)
    {
        string text = Words(column);
        if (NumberText.IsMissing(text))
            return double.NaN;
        return Mark is { } mark ? NumberText.Parse(text, mark) : ParseAndLearnMark(column, text);
    }

    /// <summary>The first text that is a number under only one mark settles it for the rest of the file.</summary>
    private double? ParseAndLearnMark(int column, string text)
    {
        double? withPoint = NumberText.Parse(text, DecimalMark.Point);
        double? withComma = NumberText.Parse(text, DecimalMark.Comma);
        if (withPoint is { } one && withComma is { } other && one != other)
        {
            throw Error(
                column,
                $"is '{text}', which may mean {Text.Exact(one)} or {Text.Exact(other)}. "
                    + "Set data.decimal to \"point\" or \"comma\"."
            );
        }
        Mark = NumberText.Evidence(text);
        return withPoint ?? withComma;
    }

    private InputException NotANumber(int column)
    {
        string text = Words(column);
        string quoted = text.Length > LongestQuotedCell ? text[..LongestQuotedCell] + "…" : text;
        string complaint = $"is '{quoted}', which is not a number";
        bool hasOtherMark = NumberText.Evidence(text) is not null;
        if (!hasOtherMark)
            return Error(column, $"{complaint}.");
        return Error(
            column,
            $"{complaint} where the decimal mark is a {Text.Name(Mark!.Value)}, as elsewhere in this file "
                + "(data.decimal sets it)."
        );
    }
}
