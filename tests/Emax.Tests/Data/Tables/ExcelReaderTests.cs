using System.IO.Compression;

namespace Emax.Tests;

public class ExcelReaderTests
{
    private const string FirstSheet = "xl/worksheets/sheet1.xml";

    [Test]
    public void A_workbook_is_read_below_its_title_on_the_sheet_that_fits()
    {
        using var scratch = new Scratch();
        string[][] cover =
        [
            ["Read me"],
        ];
        string[][] moments =
        [
            ["Table 1"],
            [],
            .. SmallMoments.Csv.Split('\n').Select(line => line.Split(',')),
        ];
        Workbook.Write(scratch["d.xlsx"], cover, moments);

        Assert.That(MomentsFile.Read(scratch["d.xlsx"]).Moments, Is.EqualTo(SmallMoments.Expected));
    }

    [Test]
    public void A_failed_formula_is_missing_and_noted_unless_it_says_so_itself(
        [Values("#DIV/0!", "#REF!", "#N/A")] string error
    )
    {
        using var scratch = new Scratch();
        string path = scratch["d.xlsx"];
        string[][] sheet =
        [
            ["a", "b"],
            ["1", "2"],
            ["1", error],
        ];
        Workbook.Write(path, sheet);

        using var table = TableReader.Open(new Source(path), new TableOptions());
        int notesOnError = table.Notes.Count(note => note.Contains(error, StringComparison.Ordinal));
        Assert.That(TableColumn.Numbers(path, "b"), Is.EqualTo(new[] { 2, double.NaN }));
        Assert.That(notesOnError, Is.EqualTo(error == "#N/A" ? 0 : 1));
    }

    [Test]
    public void A_date_is_ISO_text_and_no_number()
    {
        string path = Needs.Fixture("tables/dates.xlsx");
        string[] expected = ["2010-01-01", "2010-01-15T09:30:00", "", "1950-03-01"];
        var numbers = TableColumn.Read(path, "time", (table, column) => table.TryNumber(column));
        Assert.That(TableColumn.Words(path, "time"), Is.EqualTo(expected));
        Assert.That(numbers, Is.EqualTo(new double?[] { null, null, double.NaN, null }));
    }

    [Test]
    public void A_merged_cell_holds_for_its_whole_range_even_under_a_merged_title_and_header()
    {
        using var scratch = new Scratch();
        string path = Sheet(scratch, "Wages,,", "person,pay,", ",wage,bonus", "7,10,1", ",20,2", "8,0,", "9,30,");
        string[] ranges = ["A1:C1", "A2:A3", "B2:C2", "A4:A5", "B6:C6"];
        string merges = string.Concat(ranges.Select(range => $"<mergeCell ref=\"{range}\"/>"));
        Edit(path, FirstSheet, "</sheetData>", $"</sheetData><mergeCells>{merges}</mergeCells>");

        Assert.That(TableColumn.Numbers(path, "person"), Is.EqualTo(new[] { 7, 7, 8, 9 }));
        Assert.That(TableColumn.Numbers(path, "bonus"), Is.EqualTo(new[] { 1, 2, 0, double.NaN }));
    }

    [TestCase("<v/>", "")]
    [TestCase("", "")]
    [TestCase("<v>0</v>", "<calcPr fullCalcOnLoad=\"1\"/>")]
    public void A_formula_that_was_never_computed_is_refused_only_where_it_is_used(string result, string settings)
    {
        using var scratch = new Scratch();
        string path = Sheet(scratch, "a,b", "1,2", "3,99");
        Edit(path, FirstSheet, "<v>99</v>", $"<f>A3*2</f>{result}");
        Edit(path, "xl/workbook.xml", "</sheets>", $"</sheets>{settings}");

        Assert.That(TableColumn.Numbers(path, "a"), Is.EqualTo(new[] { 1, 3 }));
        Assert.That(
            Compare.Refusal(() => TableColumn.Numbers(path, "b")),
            Does.Contain("row 3: b is a formula, in B3")
        );
    }

    [TestCase("<c><f>A2-1</f><v>0</v></c>", 0)]
    [TestCase("<c t=\"str\"><f>T(A2)</f><v></v></c>", double.NaN)]
    public void A_formula_may_give_zero_or_nothing(string cell, double expected)
    {
        using var scratch = new Scratch();
        string path = Sheet(scratch, "a,b", "1,99");
        Edit(path, FirstSheet, "<c><v>99</v></c>", cell);
        Assert.That(TableColumn.Numbers(path, "b"), Is.EqualTo(new[] { expected }));
    }

    [Test]
    public void A_workbook_that_is_refused_is_closed()
    {
        using var scratch = new Scratch();
        string path = Sheet(scratch, "a,b", "1,2");
        string message = Compare.Refusal(() => TableColumn.Words(path, "a", new TableOptions(Sheet: "other")));
        Assert.That(message, Does.Contain("no sheet"));
        Assert.DoesNotThrow(() => File.Open(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose());
    }

    private static string Sheet(Scratch scratch, params string[] lines)
    {
        Workbook.Write(scratch["d.xlsx"], Array.ConvertAll(lines, line => line.Split(',')));
        return scratch["d.xlsx"];
    }

    private static void Edit(string workbook, string part, string old, string changed)
    {
        using var zip = ZipFile.Open(workbook, ZipArchiveMode.Update);
        string xml;
        using (var reader = new StreamReader(zip.GetEntry(part).Open()))
            xml = reader.ReadToEnd();
        Assert.That(xml, Does.Contain(old));
        zip.GetEntry(part).Delete();
        using var writer = new StreamWriter(zip.CreateEntry(part).Open());
        writer.Write(xml.Replace(old, changed, StringComparison.Ordinal));
    }
}
