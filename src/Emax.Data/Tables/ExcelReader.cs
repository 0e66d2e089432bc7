using System.Globalization;
using System.IO.Compression;
using System.Xml;
using ExcelDataReader;

namespace Emax.Data;

/// <summary>A sheet of an Excel workbook: the named one, or else the one whose header fits best.</summary>
internal sealed class ExcelReader : TableReader
{
    private readonly IExcelDataReader reader;
    private readonly List<string> notes = [];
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
        } while (reader.NextResult());
        if (sheets.Count == 0)
            throw new InputException($"{source} is empty.");

        int Fit(string[] header) => expected.Count(name => header.Any(cell => SameName(cell, name)));
        var best = sheets
            .Where(sheet => Fit(sheet.Header) == sheets.Max(other => Fit(other.Header)))
            .Select(sheet => sheet.Name)
            .ToList();
        string name = options.Sheet is { } named
            ? Text.OneOf(named, sheets.Select(sheet => sheet.Name), $"sheet in {source} named")
            : best[0];
        if (options.Sheet is null && best.Count > 1)
            notes.Add(
                $"{source} has the sheets {Text.List(best)}, and only the first was read. data.sheet chooses another."
            );
        if (FailedFormulas(source).Take(4).ToList() is [_, ..] failed)
            notes.Add(
                $"{source} has formulas that failed, such as {Text.List(failed)}. Where the table has them, they are read as missing."
            );
        (_, int at, Header) = sheets.First(sheet => sheet.Name == name);
        for (reader.Reset(); reader.Name != name; )
            reader.NextResult();
        for (; row <= at; row++)
            reader.Read();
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

    /// <summary>The library cannot tell these from empty cells. #N/A is meant as missing, and the old .xls format is not searched.</summary>
    private static IEnumerable<string> FailedFormulas(Source source)
    {
        using var file = source.Open();
        if (file.ReadByte() != 'P')
            yield break;
        using var zip = new ZipArchive(file);
        foreach (
            var sheet in zip.Entries.Where(entry =>
                entry.FullName.StartsWith("xl/worksheets/", StringComparison.OrdinalIgnoreCase)
                && entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            using var xml = XmlReader.Create(sheet.Open(), new() { CloseInput = true });
            while (xml.Read())
            {
                if (
                    xml.LocalName == "c"
                    && xml.GetAttribute("t") == "e"
                    && xml.GetAttribute("r") is var cell
                    && xml.ReadToDescendant("v", xml.NamespaceURI)
                    && xml.ReadElementContentAsString() is not "#N/A" and var error
                )
                    yield return cell is null ? error : $"{error} in {cell}";
            }
        }
    }
}
