using System.IO.Compression;
using System.Net;

namespace Emax.Tests;

/// <summary>Writes the least that is an .xlsx file.</summary>
internal static class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static void Write(string path, params string[][][] sheets)
    {
        using var zip = ZipFile.Open(path, ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using var writer = new StreamWriter(zip.CreateEntry(name).Open());
            writer.Write(xml);
        }

        static string Relations(string inner) =>
            $"<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">{inner}</Relationships>";
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));
        Add(
            "_rels/.rels",
            Relations($"<Relationship Id=\"w\" Type=\"{Links}/officeDocument\" Target=\"xl/workbook.xml\"/>")
        );
        Add(
            "xl/workbook.xml",
            $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Links}\"><sheets>{Each(n => $"<sheet name=\"S{n}\" sheetId=\"{n}\" r:id=\"s{n}\"/>")}</sheets></workbook>"
        );
        Add(
            "xl/_rels/workbook.xml.rels",
            Relations(
                Each(n => $"<Relationship Id=\"s{n}\" Type=\"{Links}/worksheet\" Target=\"worksheets/sheet{n}.xml\"/>")
            )
        );
        static string Cell(string text) =>
            text.Length == 0 ? "<c/>"
            : text[0] == '#' ? $"<c t=\"e\"><v>{text}</v></c>"
            : double.TryParse(text, out _) ? $"<c><v>{text}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{WebUtility.HtmlEncode(text)}</t></is></c>";
        foreach (var (index, rows) in sheets.Index())
            Add(
                $"xl/worksheets/sheet{index + 1}.xml",
                $"<worksheet xmlns=\"{Main}\"><sheetData>{string.Concat(rows.Select((row, r) => $"<row r=\"{r + 1}\">{string.Concat(row.Select(Cell))}</row>"))}</sheetData></worksheet>"
            );
    }
}
