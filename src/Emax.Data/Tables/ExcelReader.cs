using System.Globalization;
using ExcelDataReader;

namespace Emax.Data;

/// <summary>A sheet of an Excel workbook: the named one, or else the one whose header fits best.</summary>
internal sealed class ExcelReader : TableReader
{
    private readonly IExcelDataReader reader;
    private readonly string[] notes = [];
    private long row;

    public ExcelReader(Source source, TableOptions options, IReadOnlyList<string> expected)
        : base(source)
    {
        TextDecoding.RegisterCodePages();
        (reader, Mark) = (ExcelReaderFactory.CreateReader(source.Open()), options.Decimal);
        var sheets = new List<(string Name, int At, string[] Header)>();
        do
        {
            var top = new List<string[]>();
            while (top.Count < MostTitleRows && reader.Read())
                top.Add([.. Enumerable.Range(0, reader.FieldCount).Select(Words)]);
            if (top.Count > 0)
                sheets.Add((reader.Name, HeaderAmong(top, expected), top[HeaderAmong(top, expected)]));
        }
        while (reader.NextResult());
        if (sheets.Count == 0)
            throw new InputException($"{source} is empty.");

        int Fit(string[] header) => expected.Count(name => header.Any(cell => SameName(cell, name)));
        var best = sheets.Where(sheet => Fit(sheet.Header) == sheets.Max(other => Fit(other.Header))).Select(sheet => sheet.Name).ToList();
        string name = options.Sheet is { } named ? Text.OneOf(named, sheets.Select(sheet => sheet.Name), $"sheet in {source} named") : best[0];
        if (options.Sheet is null && best.Count > 1)
            notes = [$"{source} has the sheets {Text.List(best)}, and only the first was read. data.sheet chooses another."];
        (_, int at, Header) = sheets.First(sheet => sheet.Name == name);
        for (reader.Reset(); reader.Name != name;)
            reader.NextResult();
        for (; row <= at; row++)
            reader.Read();
    }

    public override IReadOnlyList<string> Header { get; }

    public override long Row => row;

    public override IEnumerable<string> Notes => notes;

    public override ReadOnlySpan<char> Chars(int column) => Convert.ToString(reader.GetValue(column), CultureInfo.InvariantCulture).AsSpan().Trim();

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

    protected override double? Stored(int column) => reader.GetValue(column) switch { double number => number, int whole => whole, bool flag => flag ? 1 : 0, _ => null };
}
