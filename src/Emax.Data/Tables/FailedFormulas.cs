using System.IO.Compression;
using System.Xml;

namespace Emax.Data;

/// <summary>
/// Finds the formulas that failed in a workbook's XML, since the library cannot tell them from empty cells.
/// </summary>
internal static class FailedFormulas
{
    /// <summary>The one error that people write on purpose, for a missing value.</summary>
    private const string NotAvailable = "#N/A";

    /// <summary>Each as "#DIV/0! in B3". The old .xls format is not searched.</summary>
    public static IEnumerable<string> In(Source workbook)
    {
        using var file = workbook.Open();
        bool isZip = file.ReadByte() == 'P';
        if (!isZip)
            yield break;
        using var zip = new ZipArchive(file);
        foreach (string failure in zip.Entries.Where(IsWorksheet).SelectMany(InWorksheet))
            yield return failure;
    }

    private static bool IsWorksheet(ZipArchiveEntry entry) =>
        entry.FullName.StartsWith("xl/worksheets/", StringComparison.OrdinalIgnoreCase)
        && entry.Name.EndsWith(".xml", StringComparison.OrdinalIgnoreCase);

    /// <summary>Such a cell is written <c>&lt;c r="B3" t="e"&gt;&lt;v&gt;#DIV/0!&lt;/v&gt;&lt;/c&gt;</c>.</summary>
    private static IEnumerable<string> InWorksheet(ZipArchiveEntry sheet)
    {
        using var xml = XmlReader.Create(sheet.Open(), new XmlReaderSettings { CloseInput = true });
        while (xml.Read())
        {
            bool isErrorCell = xml.LocalName == "c" && xml.GetAttribute("t") == "e";
            if (!isErrorCell)
                continue;
            string? address = xml.GetAttribute("r");
            if (!xml.ReadToDescendant("v", xml.NamespaceURI))
                continue;
            string error = xml.ReadElementContentAsString();
            if (error != NotAvailable)
                yield return address is null ? error : $"{error} in {address}";
        }
    }
}
