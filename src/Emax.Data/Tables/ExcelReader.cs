using System.Globalization;
using ExcelDataReader;

namespace Emax.Data;

/// <summary>A sheet of an Excel workbook: the named one, or else the one whose header fits best.</summary>
internal sealed class ExcelReader : TableReader
{
    private const int MostFailuresNamed = 4;

    private readonly IExcelDataReader reader;
    private readonly List<string> notes = [];
    private long row;

    public ExcelReader(Source source, TableOptions options, IReadOnlyList<string> expected)
        : base(source)
    {
        TextDecoding.RegisterCodePages();
        reader = ExcelReaderFactory.CreateReader(source.Open());
        Mark = options.Decimal;

        var sheets = SurveySheets(expected);
        if (sheets.Count == 0)
            throw new InputException($"{source} is empty.");
        var sheet = options.Sheet is { } name ? Named(name, sheets) : BestFitting(sheets, expected);
        NoteFailedFormulas();
        Header = sheet.Header;
        MoveToHeader(sheet);
    }

    public override IReadOnlyList<string> Header { get; }

    public override long Row => row;

    public override IEnumerable<string> Notes => notes;

    public override ReadOnlySpan<char> Chars(int column) =>
        Convert.ToString(reader.GetValue(column), CultureInfo.InvariantCulture).AsSpan().Trim();

    public override void Dispose() => reader.Dispose();

    protected override bool Advance()
    {
        while (reader.Read())
        {
            row++;
            if (Enumerable.Range(0, reader.FieldCount).Any(column => !Chars(column).IsEmpty))
                return true;
        }
        return false;
    }

    protected override double? Stored(int column) =>
        reader.GetValue(column) switch
        {
            double number => number,
            int whole => whole,
            bool flag => flag ? 1 : 0,
            _ => null,
        };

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

    private List<string[]> ReadTopRows()
    {
        var top = new List<string[]>();
        while (top.Count < Headers.RowsSearched && reader.Read())
            top.Add([.. Enumerable.Range(0, reader.FieldCount).Select(Words)]);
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
        string[] failed = [.. FailedFormulas.In(Source).Take(MostFailuresNamed)];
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
}
