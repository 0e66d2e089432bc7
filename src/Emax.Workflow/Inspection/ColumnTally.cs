using System.Collections.ObjectModel;
using Emax.Data;

namespace Emax.Workflow;

internal enum ColumnType
{
    Empty,
    WholeNumbers,
    Numbers,
    NumbersAndText,
    Text,
    Dates,
    Unreadable,
}

/// <summary>What one column has held so far.</summary>
internal sealed class ColumnTally
{
    /// <summary>So many first rows show whether some columns tell rows apart.</summary>
    private const int RowsSampled = 20_000;

    private const int MostWordsAsCodes = 5;
    private const int MostWordsShown = 4;
    private const int LongestWordShown = 24;

    /// <summary>Null once the column has turned out to be unreadable.</summary>
    private TableReader? table;

    private readonly int column;
    private readonly List<string>? firstCells;
    private bool isDescribed;
    private DateCount? dateCount;

    public ColumnTally(TableReader table, int column, int mostValues)
        : this(table.Header[column], mostValues)
    {
        this.table = table;
        this.column = column;
        firstCells = Role.MayIndexRows(Name) ? [] : null;
    }

    private ColumnTally(string name, int mostValues)
    {
        Name = name;
        Numbers = new(mostValues);
        Words = new(mostValues);
    }

    public string Name { get; }

    public string Description { get; private set; } = "";

    public IReadOnlyDictionary<double, string> Labels { get; private set; } = ReadOnlyDictionary<double, string>.Empty;

    public string? Problem { get; private set; }

    public long Missing { get; private set; }

    public NumberTally Numbers { get; }

    public WordTally Words { get; }

    /// <summary>The first rows' cells, if its name is that of a person's id or of a time.</summary>
    public IReadOnlyList<string>? FirstCells => firstCells;

    public int Distinct => Numbers.Counts.Count + Words.Counts.Count;

    public bool HasMoreDistinct => Numbers.HasMore || Words.HasMore;

    /// <summary>Null unless all of its values are dates that can be read in one way only.</summary>
    public DateTally? Dates => field ??= Numbers.Count == 0 ? Words.Dates : CountedDates();

    public ColumnType Type =>
        (Numbers.Count, Words.Count) switch
        {
            _ when table is null => ColumnType.Unreadable,
            _ when Dates is not null => ColumnType.Dates,
            (0, _) when Words.AreDates => ColumnType.Dates,
            (0, 0) => ColumnType.Empty,
            (0, _) => ColumnType.Text,
            (_, 0) => Numbers.AreWhole ? ColumnType.WholeNumbers : ColumnType.Numbers,
            _ => ColumnType.NumbersAndText,
        };

    /// <summary>Whether it holds numbers, apart from a few words that may be codes.</summary>
    public bool IsNumeric =>
        Dates is null && Numbers.Count > 0 && Words.Counts.Count <= Math.Min(MostWordsAsCodes, Numbers.Count);

    public string TypeInWords =>
        Type == ColumnType.Dates
            ? $"dates ({Dates?.Kind ?? "day and month in either order"})"
            : Text.Name(Type).Replace('-', ' ');

    public string RangeInWords =>
        Type switch
        {
            ColumnType.Empty or ColumnType.Unreadable => "",
            ColumnType.Dates when Dates is { } dates => $"{dates.First} to {dates.Last}",
            _ when IsNumeric && Numbers.Counts.Count == 1 => Shown(Numbers.Least),
            _ when IsNumeric => $"{Shown(Numbers.Least)} to {Shown(Numbers.Greatest)}",
            _ => CommonestWords(),
        };

    public IReadOnlyList<SuspiciousCode> Codes => field ??= [.. FindCodes().Where(code => code.Cells > 0)];

    public static ColumnTally Unreadable(string name, string problem) => new(name, 0) { Problem = problem };

    /// <summary>Counts the cell in the table's current row.</summary>
    public void AddCell()
    {
        try
        {
            if (table is not null)
                AddCell(table);
        }
        catch (InputException error)
        {
            Problem = error.Message;
            table = null;
        }
    }

    private static string Shown(double number) => double.IsInteger(number) ? Text.Exact(number) : Text.Number(number);

    private static string Shortened(string word) =>
        word.Length > LongestWordShown ? word[..LongestWordShown] + "…" : word;

    private void AddCell(TableReader reader)
    {
        if (!isDescribed)
            Describe(reader);
        if (firstCells is { Count: < RowsSampled })
            firstCells.Add(reader.Identifier(column).ToString());

        // Trying a word as a number is slow, so it is done once for each, and not at all among very many.
        if (Words.Count > 0 && Words.TryRepeat(reader.Chars(column)))
            return;
        bool isSurelyText = Words.HasMore && Numbers.Count == 0 && !NumberText.IsMissing(reader.Chars(column));
        if (isSurelyText || ReadNumber(reader) is not { } number)
            Words.Add(reader.Chars(column));
        else if (double.IsNaN(number))
            Missing++;
        else
            Numbers.Add(number);
    }

    /// <summary>A file's labels are known only once its first row is read.</summary>
    private void Describe(TableReader reader)
    {
        Description = reader.DescriptionOf(column);
        Labels = reader.ValueLabels(column);
        dateCount = reader.DatesOf(column);
        isDescribed = true;
    }

    /// <summary>Null for words, and for a number that may mean two things.</summary>
    private double? ReadNumber(TableReader reader)
    {
        try
        {
            return reader.TryNumber(column);
        }
        catch (InputException error)
        {
            Problem ??= error.Message;
            return null;
        }
    }

    /// <summary>The dates for which the numbers stand, if the file says that they do.</summary>
    private DateTally? CountedDates()
    {
        if (dateCount is null || Words.Count > 0)
            return null;
        var dates = new DateTally();
        foreach (double number in Numbers.Counts.Keys.Concat([Numbers.Least, Numbers.Greatest]))
            dates.Add(dateCount.DateOf(number));
        return dates.HasOnlyDates ? dates : null;
    }

    private string CommonestWords()
    {
        var commonest = Words.Counts.OrderByDescending(entry => entry.Value).Take(MostWordsShown);
        string shown = string.Join(", ", commonest.Select(entry => Shortened(entry.Key)));
        return Distinct > MostWordsShown ? $"{shown}, …" : shown;
    }

    private IEnumerable<SuspiciousCode> FindCodes()
    {
        if (!IsNumeric)
            yield break;
        foreach (var code in Numbers.Codes.Found(isAmount: !Category.FitsColumn(this)))
            yield return code;
        if (Problem is null)
            yield return new(Suspicion.Words, [.. Words.Counts.Keys.Select(TomlWriter.Quoted)], Words.Count);
    }
}
