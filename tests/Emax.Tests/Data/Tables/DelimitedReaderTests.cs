using System.IO.Compression;
using System.Text;
using CsCheck;

namespace Emax.Tests;

public class DelimitedReaderTests
{
    private const string WithTitleAndDecorations =
        "Table 1, NLSY\n\n"
        + " Group , VARIABLE,Period,cell,Value,N,\r\n"
        + " müller ,status,3.0,unemployed, 34.2% ,\"1,622\",\r\n"
        + ",,,,,,\r\n\r\n"
        + "müller,wealth,3,mean,\"-$1,393.50\",71,\r\n"
        + "müller,wealth,6,1.0,NA,.,";

    private const string WithDecimalCommas =
        "sep=;\n"
        + "group;variable;period;cell;value;n\n"
        + "müller;status;3;unemployed;0,342;1.622\n"
        + "müller;wealth;3;mean;(1 393,5 €);71\n"
        + "müller;wealth;6;1;;\n";

    private const string WithTabsAndColumnsReversed =
        "n\tvalue\tcell\tperiod\tvariable\tgroup\r"
        + "1622\t3.42E-1\tunemployed\t3\tstatus\t\"müller\"\r"
        + "71\t−1393.5\tmean\t3\twealth\tmüller\r"
        + ".a\t#N/A\t1\t6\twealth\tmüller\r";

    [TestCase(WithTitleAndDecorations)]
    [TestCase(WithDecimalCommas)]
    [TestCase(WithTabsAndColumnsReversed)]
    public void A_file_as_people_save_it_reads_as_the_clean_one(string text)
    {
        using var scratch = new Scratch();
        var data = MomentsFile.Read(scratch.Write("d.csv", text));
        Assert.That(data.Moments, Is.EqualTo(SmallMoments.Expected));
    }

    [Test]
    public void Every_encoding_reads_the_same(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32", "latin1")] string name,
        [Values] bool mark,
        [Values] bool gzipped
    )
    {
        using var scratch = new Scratch();
        var encoding = Encoding.GetEncoding(name);
        byte[] byteOrderMark = mark || name == "utf-32" ? encoding.GetPreamble() : [];
        byte[] bytes = [.. byteOrderMark, .. encoding.GetBytes(SmallMoments.Csv)];
        File.WriteAllBytes(scratch["d"], gzipped ? Gzip(bytes) : bytes);

        var data = MomentsFile.Read(scratch["d"]);

        int notesOnEncoding = data.Notes.Count(note => note.Contains("1252", StringComparison.Ordinal));
        Assert.That(data.Moments, Is.EqualTo(SmallMoments.Expected));
        Assert.That(notesOnEncoding, Is.EqualTo(name == "latin1" ? 1 : 0));
    }

    [TestCase("a;b\n1;1.234\n", "may mean 1.234 or 1234")]
    [TestCase("a,b\n1,\"1,234\"\n", "may mean 1234 or 1.234")]
    [TestCase("a,b\n1,0.5\n1,2.5\n2,\"0,5\"\n", "row 4: b is '0,5'")]
    [TestCase("a,b\n1,1 2\n", "not a number")]
    [TestCase("a,b\n1,1/2\n", "not a number")]
    [TestCase("a,b\n1,1.2.3\n", "not a number")]
    [TestCase("a,b\n1,1e999\n", "not a number")]
    [TestCase("a,b\n1,2\n3\n", "row 3: it has 1 field")]
    [TestCase("a,b,b\n1,2,3\n", "2 columns named")]
    [TestCase("", "is empty")]
    [TestCase("PAR1\0\0\0\0\0\0", "damaged")]
    [TestCase("PK\x03\x04 no workbook", "damaged")]
    public void An_ambiguous_or_broken_table_is_refused(string text, string message)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("d.csv", text);
        Assert.That(Compare.Refusal(() => TableColumn.Numbers(path, "b")), Does.Contain(message));
    }

    /// <summary>
    /// The quick path for plain numbers must never accept what the careful one refuses, nor read it otherwise.
    /// </summary>
    [Test]
    public void Fuzzed_cells_are_read_as_the_careful_parser_reads_them()
    {
        using var scratch = new Scratch();
        void ReadsAsParsed(string text)
        {
            var source = new Source(scratch.Write("d.csv", $"a;b\n1;{text}\n"));
            using var table = TableReader.Open(source, new TableOptions(DecimalMark.Point), "a", "b");
            table.Read();
            double? careful = NumberText.IsMissing(text.Trim())
                ? double.NaN
                : NumberText.Parse(text, DecimalMark.Point);
            Assert.That(table.TryNumber(1), Is.EqualTo(careful));
        }

        var cells = Gen.String[Gen.Char["0011239..-+eE /,%$()x"], 1, 7];
        Compare.ForAll(cells, 3000, ReadsAsParsed);
    }

    [Test]
    public void In_an_NLS_file_only_the_five_codes_are_missing()
    {
        string path = Needs.PublicData("file-formats/NLS_79.csv");
        using var table = TableReader.Open(new Source(path), new TableOptions());
        var cells = table.Header.SelectMany(name => TableColumn.Numbers(path, name)).ToList();
        var countsOfCodes = Enumerable.Range(1, 5).Select(code => cells.Count(value => value == -code));
        Assert.That(cells, Has.Count.EqualTo(12686 * 25));
        Assert.That(countsOfCodes, Is.EqualTo(new[] { 399, 2921, 4958, 17581, 78391 }));

        var codes = MissingCodes.From(new("", "", "nls"));
        double[] wealth = TableColumn.Read(path, "T5684500", codes.Number).Present();
        Assert.That(wealth, Has.Length.EqualTo(6008));
        Assert.That(wealth.Count(value => value < -5), Is.EqualTo(629));
        Assert.That(Math.Round(wealth.Average(), 2), Is.EqualTo(376179.61));
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var stream = new GZipStream(packed, CompressionLevel.Fastest))
            stream.Write(bytes);
        return packed.ToArray();
    }
}
