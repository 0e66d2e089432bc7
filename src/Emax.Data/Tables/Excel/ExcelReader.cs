using System.Globalization;
using ExcelDataReader;

namespace Emax.Data;

/// <summary>A sheet of an Excel workbook: the named one, or else the one whose header fits best.</summary>
internal sealed class ExcelReader : TableReader
{
    private const int MostFailuresNamed = 4;

    private readonly Stream stream;
    private readonly IExcelDataReader reader;
    private readonly List<string> notes;
    private readonly SheetFormulas formulas;
    private readonly MergedCells merged;
    private readonly object?[] cells;
    private int row;

    public ExcelReader(FileContents file, TableOptions options, IReadOnlyList<string> expected)
        : base(file.Source)
    {
        TextDecoding.RegisterCodePages();
        Mark = options.Decimal;
        notes = [.. file.Notes];
        stream = file.OpenSeekable();
        try
        {
            reader = ExcelReaderFactory.CreateReader(stream);
            var sheet = ChooseSheet(options.Sheet, expected);
            formulas = Signatures.IsZip(file.Head) ? SheetFormulas.In(stream, sheet.Name) : new SheetFormulas();
            NoteFailedFormulas();
            Header = sheet.Header;
            MoveToHeader(sheet);
            merged = new MergedCells(MergedRanges.Where(range => range.FromRow > sheet.HeaderIndex));
            cells = new object?[reader.FieldCount];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public override IReadOnlyList<string> Header { get; }

    public override long Row => row;

    public override IEnumerable<string> Notes => notes;

    private CellRange[] MergedRanges => reader.MergeCells ?? [];

    public override ReadOnlySpan<char> Chars(int column)
    {
        if (cells[column] is not UncomputedFormula formula)
            return TextOf(cells[column]);
        throw Error(
            column,
            $"is a formula, in {formula.Address}, whose result was never stored. "
                + "Open the workbook in a spreadsheet, have it recalculate, and save it."
        );
    }

    public override void Dispose()
    {
        reader?.Dispose();
        stream.Dispose();
    }

    protected override bool Advance()
    {
        while (reader.Read())
        {
            LoadCells();
            bool isEmpty = cells.All(IsBlank);
            merged.Fill(row, cells);
            row++;
            if (!isEmpty)
                return true;
        }
        return false;
    }

    protected override double? Stored(int column) =>
        cells[column] switch
        {
            double number => number,
            int whole => whole,
            bool flag => flag ? 1 : 0,
            _ => null,
        };

    private static bool IsBlank(object? cell) => cell is null || (cell is string text && text.AsSpan().IsWhiteSpace());

    private static string TextOf(object? cell) =>
        cell is DateTime time
            ? IsoDate.Of(ToNearestSecond(time))
            : Convert.ToString(cell, CultureInfo.InvariantCulture)?.Trim() ?? "";

    /// <summary>A time is stored as a fraction of a day, which may fall just short of it.</summary>
    private static DateTime ToNearestSecond(DateTime time) =>
        time.Year < DateTime.MaxValue.Year ? time.AddSeconds(0.5) : time;

    private void LoadCells()
    {
        for (int column = 0; column < cells.Length; column++)
            cells[column] = reader.GetValue(column);
        foreach (int column in formulas.Uncomputed.GetValueOrDefault(row) ?? [])
        {
            if (column < cells.Length)
                cells[column] = new UncomputedFormula(SheetFormulas.Address(row, column));
        }
    }

    private Sheet ChooseSheet(string? name, IReadOnlyList<string> expected)
    {
        var sheets = SurveySheets(expected);
        if (sheets.Count == 0)
            throw new InputException($"{Source} is empty.");
        return name is null ? BestFitting(sheets, expected) : Named(name, sheets);
    }

    /// <summary>The sheets that have rows.</summary>
    private List<Sheet> SurveySheets(IReadOnlyList<string> expected)
    {
        var sheets = new List<Sheet>();
        do
        {
            var top = ReadTopRows();
            if (top.Count == 0)
                continue;
            int headerIndex = Headers.IndexAmong(top, expected);
            sheets.Add(new Sheet(reader.Name, headerIndex, top[headerIndex]));
        } while (reader.NextResult());
        return sheets;
    }

    /// <summary>A name may be merged down a header of two rows, but a title merged across names nothing.</summary>
    private List<string[]> ReadTopRows()
    {
        var mergedDown = new MergedCells(MergedRanges.Where(range => range.FromColumn == range.ToColumn));
        var top = new List<string[]>();
        while (top.Count < Headers.RowsSearched && reader.Read())
        {
            object?[] values = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)];
            mergedDown.Fill(top.Count, values);
            top.Add(Array.ConvertAll(values, TextOf));
        }
        return top;
    }

    private Sheet Named(string written, List<Sheet> sheets)
    {
        string name = Text.OneOf(written, sheets.Select(sheet => sheet.Name), $"sheet in {Source} named");
        return sheets.First(sheet => sheet.Name == name);
    }

    private Sheet BestFitting(List<Sheet> sheets, IReadOnlyList<string> expected)
    {
        int mostMatches = sheets.Max(sheet => Headers.Matches(sheet.Header, expected));
        var best = sheets.FindAll(sheet => Headers.Matches(sheet.Header, expected) == mostMatches);
        if (best.Count > 1)
        {
            string names = Text.List(best.Select(sheet => sheet.Name));
            notes.Add($"{Source} has the sheets {names}, and only the first was read. data.sheet chooses another.");
        }
        return best[0];
    }

    private void NoteFailedFormulas()
    {
        string[] failed = [.. formulas.Failed.Take(MostFailuresNamed)];
        if (failed.Length == 0)
            return;
        notes.Add(
            $"{Source} has formulas that failed, such as {Text.List(failed)}. "
                + "Where the table has them, they are read as missing."
        );
    }

    private void MoveToHeader(Sheet sheet)
    {
        reader.Reset();
        while (reader.Name != sheet.Name)
            reader.NextResult();
        while (row <= sheet.HeaderIndex)
        {
            reader.Read();
            row++;
        }
    }

    private sealed record Sheet(string Name, int HeaderIndex, string[] Header);

    private sealed record UncomputedFormula(string Address);
}
