namespace Emax.Tests;

public class StataReaderTests
{
    [TestCase("wagepan.dta", 44, 4360, "lwage", 4360, 1.649147)]
    [TestCase("school93_98.dta", 18, 10668, "math4", 10565, 58.445348)]
    [TestCase("nlswork.dta", 21, 28534, "ln_wage", 28534, 1.674907)]
    [TestCase("sipp1991.dta", 14, 9915, "tw", 9915, 63816.85)]
    public void Real_Stata_files_have_their_known_facts(
        string file,
        int columns,
        int rows,
        string name,
        int present,
        double mean
    )
    {
        string path = Needs.PublicData($"file-formats/{file}");
        using var table = TableReader.Open(new Source(path), new TableOptions());
        var values = TableColumn.Numbers(path, name);

        double halfOfLastDigit = mean > 1000 ? 0.005 : 5e-7;
        Assert.That(table.Header, Has.Count.EqualTo(columns));
        Assert.That(values, Has.Count.EqualTo(rows));
        Assert.That(values.Present(), Has.Length.EqualTo(present));
        Assert.That(values.Present().Average(), Is.EqualTo(mean).Within(halfOfLastDigit));
    }

    [Test]
    public void Stata_labels_missing_values_and_identifiers_are_read()
    {
        string women = Needs.PublicData("file-formats/nlswork.dta");
        string men = Needs.PublicData("file-formats/wagepan.dta");

        var races = TableColumn.Read(women, "race", (table, column) => table.Words(column).ToLowerInvariant());
        var expectedRaces = new Dictionary<string, int>
        {
            ["white"] = 20180,
            ["black"] = 8051,
            ["other"] = 303,
        };
        Assert.That(races.CountBy(race => race), Is.EquivalentTo(expectedRaces));
        Assert.That(TableColumn.Numbers(women, "union").Count(double.IsNaN), Is.EqualTo(9296));
        Assert.That(TableColumn.Numbers(women, "idcode").Distinct().Count(), Is.EqualTo(4711));
        Assert.That(TableColumn.Numbers(men, "nr").Distinct().Count(), Is.EqualTo(545));
        Assert.That(TableColumn.Numbers(men, "year").Distinct(), Is.EquivalentTo(Enumerable.Range(1980, 8)));
    }
}
