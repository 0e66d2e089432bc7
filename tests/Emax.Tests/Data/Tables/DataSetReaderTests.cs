using System.Globalization;
using System.IO.Compression;
using System.Text;
using Emax.Native;

namespace Emax.Tests;

public class DataSetReaderTests
{
    private static readonly string[] Cities = ["Lima", "", "Córdoba", "Lima"];
    private static readonly string[] Firms = ["Mill", "Shop", "Mill", "Farm"];
    private static readonly Table Codes = new(
        "d",
        "",
        ["code"],
        [
            [1],
            [2],
            [-8],
            [3],
        ]
    );
    private static readonly Dictionary<int, string> Sexes = new() { [1] = "man", [2] = "woman" };

    [TestCase("Stata", "%tc", "Millisecond", "1960-01-01")]
    [TestCase("Stata", "%tC", "Millisecond", "1960-01-01")]
    [TestCase("Stata", "%td", "Day", "1960-01-01")]
    [TestCase("Stata", "%tdCCYY-NN-DD", "Day", "1960-01-01")]
    [TestCase("Stata", "%-td", "Day", "1960-01-01")]
    [TestCase("Stata", "%dD_m_Y", "Day", "1960-01-01")]
    [TestCase("Stata", "%tw", "WeekOfYear", "1960-01-01")]
    [TestCase("Stata", "%tmMon_CCYY", "Month", "1960-01-01")]
    [TestCase("Stata", "%tq", "Quarter", "1960-01-01")]
    [TestCase("Stata", "%th", "HalfYear", "1960-01-01")]
    [TestCase("Spss", "ADATE10", "Second", "1582-10-14")]
    [TestCase("Spss", "QYR8", "Second", "1582-10-14")]
    [TestCase("SpssPortable", "DATETIME20", "Second", "1582-10-14")]
    [TestCase("Sas", "YYMMDD10", "Day", "1960-01-01")]
    [TestCase("Sas", "E8601DA", "Day", "1960-01-01")]
    [TestCase("Sas", "E8601DT19", "Second", "1960-01-01")]
    [TestCase("SasTransport", "MONYY7", "Day", "1960-01-01")]
    [TestCase("SasTransport", "DATETIME20", "Second", "1960-01-01")]
    public void A_date_format_says_what_is_counted(string package, string shown, string step, string origin)
    {
        using var scratch = new Scratch();
        string path = Package(package, shown).Write(scratch["d"], Codes);
        var expected = new DateCount(Enum.Parse<DateStep>(step), DateOnly.Parse(origin, CultureInfo.InvariantCulture));
        Assert.That(TableColumn.Dates(path, "code"), Is.EqualTo(expected));
        Assert.That(TableColumn.Numbers(path, "code"), Is.EqualTo(new[] { 1, 2, -8, 3 }));
    }

    [TestCase("Stata", "%9.0g")]
    [TestCase("Stata", "%tg")]
    [TestCase("Spss", "TIME8")]
    [TestCase("Spss", "MONTH3")]
    [TestCase("Sas", "BEST12")]
    [TestCase("Sas", "YEARSEDU")]
    public void Other_formats_are_no_dates(string package, string shown)
    {
        using var scratch = new Scratch();
        Assert.That(TableColumn.Dates(Package(package, shown).Write(scratch["d"], Codes), "code"), Is.Null);
    }

    [Test]
    public void The_years_of_Stata_are_their_own_numbers() =>
        Assert.That(DateFormats.CountOf("%ty", DataSetFormat.Stata), Is.EqualTo(DateCount.CalendarYears));

    [Test]
    public void Labels_and_descriptions_are_read([Values("Stata", "Spss")] string package)
    {
        using var scratch = new Scratch();
        var file = new PackageFile(Enum.Parse<DataSetFormat>(package)) { Labels = Sexes, Description = "Sex" };
        AssertLabelled(file.Write(scratch["d"], Codes));
    }

    [Test]
    public void The_labels_of_SAS_are_in_the_catalog_beside_it(
        [Values("d", "formats")] string name,
        [Values] bool zipped
    )
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["sas"]);
        var data = new PackageFile(DataSetFormat.Sas) { Shown = "SEXF", Description = "Sex" };
        var catalog = new PackageFile(DataSetFormat.SasCatalog) { Shown = "SEXF", Labels = Sexes };
        data.Write(scratch["sas/d.sas7bdat"], Codes);
        catalog.Write(scratch[$"sas/{name}.sas7bcat"], new Table("", "", [], []));
        ZipFile.CreateFromDirectory(scratch["sas"], scratch["d.zip"]);
        AssertLabelled(scratch[zipped ? "d.zip" : "sas/d.sas7bdat"]);
    }

    [Test]
    public void What_SPSS_declares_missing_is_missing_and_counted([Values("Spss", "SpssPortable")] string package)
    {
        using var scratch = new Scratch();
        string path = new PackageFile(Enum.Parse<DataSetFormat>(package)) { Missing = (-9, -1) }.Write(
            scratch["d"],
            Codes
        );
        Assert.That(TableColumn.Numbers(path, "code"), Is.EqualTo(new[] { 1, 2, double.NaN, 3 }));
        Assert.That(TableColumn.Notes(path, "code"), Has.One.Contains("1 value of code").IgnoreCase);
    }

    [Test]
    public void A_transport_file_of_two_data_sets_is_refused()
    {
        const int LibraryHeader = 3 * 80;
        using var scratch = new Scratch();
        string path = TableFiles.Write(scratch, Codes, TableFormat.SasTransport);
        File.AppendAllBytes(path, File.ReadAllBytes(path)[LibraryHeader..]);
        Assert.That(Compare.Refusal(() => TableColumn.Numbers(path, "code")), Does.Contain("2 data sets"));
    }

    [Test]
    public void A_transport_file_that_breaks_off_is_refused(
        [Values(TableFormat.SasTransport, TableFormat.SpssPortable)] TableFormat format
    )
    {
        using var scratch = new Scratch();
        var table = Codes with { Rows = Enumerable.Range(1, 500).Select(code => new Cell[] { code }) };
        string path = TableFiles.Write(scratch, table, format);
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^200]);
        Assert.That(Compare.Refusal(() => TableColumn.Numbers(path, "code")), Does.Contain("breaks off"));
    }

    [Test]
    public void Long_strings_and_floats_of_Stata_are_read_as_shown(
        [Values("117", "118", "119", "119-big-endian")] string format
    )
    {
        string path = Needs.Fixture($"tables/strl-{format}.dta");
        Assert.That(TableColumn.Words(path, "city"), Is.EqualTo(Cities));
        Assert.That(TableColumn.Words(path, "firm"), Is.EqualTo(Firms));
        Assert.That(TableColumn.Numbers(path, "share"), Is.EqualTo(new[] { 0.7, 2, double.NaN, -1.5 }));
    }

    [Test]
    public void A_binary_long_string_harms_no_other_column()
    {
        using var scratch = new Scratch();
        string path = Edited(
            scratch,
            "118",
            "\u0082\u0005\0\0\0Mill\0",
            "\u0081\u0005\0\0\0\u00FF\0\u00FE\u0001\u0002"
        );
        Assert.That(TableColumn.Words(path, "city"), Is.EqualTo(Cities));
    }

    [Test]
    public void The_encoding_that_is_set_does_not_apply_to_UTF8_in_a_newer_Stata_file()
    {
        var options = new TableOptions(Encoding: "windows-1252");
        Assert.That(TableColumn.Words(Needs.Fixture("tables/strl-118.dta"), "city", options), Is.EqualTo(Cities));
    }

    [TestCase("117", "windows-1250", "Mĺll")]
    [TestCase("117", "CP1251", "Mеll")]
    [TestCase("117", null, "Måll")]
    [TestCase("118", null, "Måll")]
    [TestCase("118", "windows-1250", "Mĺll")]
    public void Other_text_is_in_the_encoding_that_is_set_or_in_Windows_1252(
        string format,
        string? encoding,
        string firm
    )
    {
        using var scratch = new Scratch();
        string path = Edited(scratch, format, "Mill", "Måll");
        Assert.That(TableColumn.Words(path, "firm", new TableOptions(Encoding: encoding))[0], Is.EqualTo(firm));
    }

    [Test]
    public void Bad_bytes_in_other_text_harm_nothing([Values("Stata", "Spss", "Sas")] string package)
    {
        using var scratch = new Scratch();
        var table = new Table(
            "d",
            "",
            ["code", "note"],
            [
                [1, "QQQ"],
            ]
        );
        var file = new PackageFile(Enum.Parse<DataSetFormat>(package)) { Description = "QQQ" };
        string path = file.Write(scratch["d"], table);
        ReplaceBytes(path, "QQQ", "\u00FF\u0081\u00C3");
        Assert.That(TableColumn.Numbers(path, "code"), Is.EqualTo(new[] { 1 }));
    }

    [TestCase("\u00C3\u00A9a\u00C3", "éa")]
    [TestCase("caf\u00E9", "café")]
    public void A_letter_that_was_cut_in_two_is_dropped_but_a_legacy_one_is_kept(string bytes, string text)
    {
        using var scratch = new Scratch();
        string path = new PackageFile(DataSetFormat.Spss).Write(
            scratch["d"],
            new Table(
                "d",
                "",
                ["note"],
                [
                    ["QQQQ"],
                ]
            )
        );
        ReplaceBytes(path, "QQQQ", bytes);
        Assert.That(TableColumn.Words(path, "note"), Is.EqualTo(new[] { text }));
    }

    private static PackageFile Package(string name, string shown) =>
        new(Enum.Parse<DataSetFormat>(name)) { Shown = shown };

    private static void AssertLabelled(string path)
    {
        using var table = TableReader.Open(new Source(path), new TableOptions());
        int column = table.Column("code");
        table.Read();
        Assert.That(table.DescriptionOf(column), Is.EqualTo("Sex"));
        Assert.That(
            table.ValueLabels(column),
            Is.EquivalentTo(Sexes.ToDictionary(sex => (double)sex.Key, sex => sex.Value))
        );
        Assert.That(table.Identifier(column).ToString(), Is.EqualTo("1"));
        Assert.That(TableColumn.Words(path, "code"), Is.EqualTo(new[] { "man", "woman", "-8", "3" }));
    }

    private static string Edited(Scratch scratch, string format, string old, string changed)
    {
        File.Copy(Needs.Fixture($"tables/strl-{format}.dta"), scratch["d.dta"]);
        ReplaceBytes(scratch["d.dta"], old, changed);
        return scratch["d.dta"];
    }

    /// <summary>Each letter stands for the byte of its number.</summary>
    private static void ReplaceBytes(string path, string old, string changed)
    {
        string bytes = Encoding.Latin1.GetString(File.ReadAllBytes(path));
        Assert.That(bytes.Contains(old, StringComparison.Ordinal));
        File.WriteAllBytes(path, Encoding.Latin1.GetBytes(bytes.Replace(old, changed, StringComparison.Ordinal)));
    }
}
