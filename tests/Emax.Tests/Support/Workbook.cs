using System.IO.Compression;
using System.Net;

namespace Emax.Tests;

/// <summary>Writes the least that is an .xlsx file.</summary>
internal static class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private const string PackageLinks = "http://schemas.openxmlformats.org/package/2006/relationships";

    /// <summary>A sheet is rows of cells. A cell that starts with # is an error value, such as #N/A.</summary>
    public static void Write(string path, params string[][][] sheets)
    {
        int[] numbers = [.. Enumerable.Range(1, sheets.Length)];
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        Add(zip, "_rels/.rels", Relationships([Link("w", "officeDocument", "xl/workbook.xml")]));
        Add(zip, "xl/workbook.xml", SheetList(numbers));
        var sheetLinks = numbers.Select(number => Link($"s{number}", "worksheet", $"worksheets/sheet{number}.xml"));
        Add(zip, "xl/_rels/workbook.xml.rels", Relationships(sheetLinks));
        foreach (int number in numbers)
            Add(zip, $"xl/worksheets/sheet{number}.xml", Sheet(sheets[number - 1]));
    }

    private static void Add(ZipArchive zip, string name, string xml)
    {
        using var writer = new StreamWriter(zip.CreateEntry(name).Open());
        writer.Write(xml);
    }

    private static string Link(string id, string type, string target) =>
        $"<Relationship Id=\"{id}\" Type=\"{Links}/{type}\" Target=\"{target}\"/>";

    private static string Relationships(IEnumerable<string> links) =>
        $"<Relationships xmlns=\"{PackageLinks}\">{string.Concat(links)}</Relationships>";

    private static string SheetList(int[] numbers)
    {
        var sheets = numbers.Select(number => $"<sheet name=\"S{number}\" sheetId=\"{number}\" r:id=\"s{number}\"/>");
        return $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Links}\"><sheets>{string.Concat(sheets)}</sheets></workbook>";
    }

    private static string Sheet(string[][] rows) =>
        $"<worksheet xmlns=\"{Main}\"><sheetData>{string.Concat(rows.Select(Row))}</sheetData></worksheet>";

    private static string Row(string[] cells, int index) =>
        $"<row r=\"{index + 1}\">{string.Concat(cells.Select(Cell))}</row>";

    private static string Cell(string text)
    {
        if (text.Length == 0)
            return "<c/>";
        if (text[0] == '#')
            return $"<c t=\"e\"><v>{text}</v></c>";
        if (double.TryParse(text, out _))
            return $"<c><v>{text}</v></c>";
        return $"<c t=\"inlineStr\"><is><t>{WebUtility.HtmlEncode(text)}</t></is></c>";
    }
}
