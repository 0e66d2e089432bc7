using System.Globalization;
using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Emax.Data;

/// <summary>
/// Finds the formulas of a sheet that have no result, in its XML, since the library cannot tell them from empty cells.
/// The binary formats, .xls and .xlsb, are not searched.
/// </summary>
internal sealed class SheetFormulas
{
    /// <summary>The one error that people write on purpose, for a missing value.</summary>
    private const string NotAvailable = "#N/A";

    private const int Letters = 26;

    /// <summary>Whether the workbook asks to be computed when it is opened. Its formulas then hold a dummy 0.</summary>
    private bool awaitsComputing;

    /// <summary>Each as "#DIV/0! in B3".</summary>
    public List<string> Failed { get; } = [];

    /// <summary>The columns of the formulas that were never computed, by their row. Both count from 0.</summary>
    public Dictionary<int, List<int>> Uncomputed { get; } = [];

    public static SheetFormulas In(Stream workbook, string sheet)
    {
        var formulas = new SheetFormulas();
        using var zip = new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true);
        var book = Elements(zip, "xl/workbook.xml");
        var settings = book.Find(element => element.Name.LocalName == "calcPr");
        formulas.awaitsComputing = AttributeOf(settings, "fullCalcOnLoad") is "1" or "true";
        if (EntryOfSheet(zip, book, sheet) is { } entry)
            formulas.Search(entry);
        return formulas;
    }

    /// <summary>As a spreadsheet names a cell, such as E3.</summary>
    public static string Address(int row, int column)
    {
        string letters = "";
        for (int rest = column; rest >= 0; rest = rest / Letters - 1)
            letters = (char)('A' + rest % Letters) + letters;
        return $"{letters}{row + 1}";
    }

    private static int ColumnOf(string address) =>
        address.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (sum, letter) => sum * Letters + letter - 'A' + 1) - 1;

    private static ZipArchiveEntry? Entry(ZipArchive zip, string path) =>
        zip.Entries.FirstOrDefault(entry =>
            entry.FullName.Replace('\\', '/').Equals(path, StringComparison.OrdinalIgnoreCase)
        );

    private static XmlReader ReaderOf(ZipArchiveEntry entry) =>
        XmlReader.Create(entry.Open(), new XmlReaderSettings { CloseInput = true });

    private static List<XElement> Elements(ZipArchive zip, string path)
    {
        if (Entry(zip, path) is not { } entry)
            return [];
        using var xml = ReaderOf(entry);
        return [.. XDocument.Load(xml).Descendants()];
    }

    private static string? AttributeOf(XElement? element, string name) =>
        element?.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value;

    private static ZipArchiveEntry? EntryOfSheet(ZipArchive zip, List<XElement> book, string name)
    {
        var sheet = book.Find(element => element.Name.LocalName == "sheet" && AttributeOf(element, "name") == name);
        string? id = AttributeOf(sheet, "id");
        var link = Elements(zip, "xl/_rels/workbook.xml.rels").Find(element => AttributeOf(element, "Id") == id);
        if (AttributeOf(link, "Target") is not { } target)
            return null;
        return Entry(zip, target.StartsWith('/') ? target[1..] : $"xl/{target}");
    }

    /// <summary>A row or a cell that does not give its place follows the one before.</summary>
    private void Search(ZipArchiveEntry sheet)
    {
        using var xml = ReaderOf(sheet);
        int row = -1;
        int column = -1;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                row = xml.GetAttribute("r") is { } number
                    ? int.Parse(number, CultureInfo.InvariantCulture) - 1
                    : row + 1;
                column = -1;
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } address ? ColumnOf(address) : column + 1;
                ReadCell(xml, row, column);
            }
        }
    }

    /// <summary>A cell has its type in the attribute t, its formula in the element f, and its value in v.</summary>
    private void ReadCell(XmlReader xml, int row, int column)
    {
        if (xml.IsEmptyElement)
            return;
        string? type = xml.GetAttribute("t");
        int depth = xml.Depth;
        bool hasFormula = false;
        string child = "";
        string value = "";
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
                child = xml.LocalName;
            else if (xml.NodeType == XmlNodeType.Text && child == "v")
                value = xml.Value;
            hasFormula |= child == "f";
        }

        if (type == "e" && value != NotAvailable)
            Failed.Add($"{value} in {Address(row, column)}");
        else if (hasFormula && LacksResult(type, value))
            AddUncomputed(row, column);
    }

    /// <summary>A formula whose result is text may well give an empty one.</summary>
    private bool LacksResult(string? type, string value) =>
        type is null or "n" && (value.Length == 0 || (awaitsComputing && value == "0"));

    private void AddUncomputed(int row, int column)
    {
        if (!Uncomputed.TryGetValue(row, out var columns))
            Uncomputed[row] = columns = [];
        columns.Add(column);
    }
}
