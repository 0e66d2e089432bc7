namespace Emax.Tests;

public class ExcelReaderTests
{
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
}
