using System.IO.Compression;
using System.Text;
using CsCheck;

namespace Emax.Tests;

public class TableTests
{
    private const string Clean =
        "group,variable,period,cell,value,n\nmüller,status,3,unemployed,0.342,1622\nmüller,wealth,3,mean,-1393.5,71\nmüller,wealth,6,1,,\n";

    private static readonly Moment[] Expected =
    [
        new(new("müller", "status", 3, "unemployed"), 0.342) { N = 1622 },
        new(new("müller", "wealth", 3, "mean"), -1393.5) { N = 71 },
        new(new("müller", "wealth", 6, "1"), null),
    ];

    private static List<double> Values(string path, string name, Func<TableReader, int, double> read = null)
    {
        using var table = TableReader.Open(new(path), new());
        var (column, values) = (table.Column(name), new List<double>());
        while (table.Read())
            values.Add(read is null ? table.Number(column) : read(table, column));
        return values;
    }

    private static double[] Present(IEnumerable<double> values) => [.. values.Where(value => !double.IsNaN(value))];

    [TestCase(
        "Table 1, NLSY\n\n Group , VARIABLE,Period,cell,Value,N,\r\n müller ,status,3.0,unemployed, 34.2% ,\"1,622\",\r\n,,,,,,\r\n\r\nmüller,wealth,3,mean,\"-$1,393.50\",71,\r\nmüller,wealth,6,1.0,NA,.,"
    )]
    [TestCase(
        "sep=;\ngroup;variable;period;cell;value;n\nmüller;status;3;unemployed;0,342;1.622\nmüller;wealth;3;mean;(1 393,5 €);71\nmüller;wealth;6;1;;\n"
    )]
    [TestCase(
        "n\tvalue\tcell\tperiod\tvariable\tgroup\r1622\t3.42E-1\tunemployed\t3\tstatus\t\"müller\"\r71\t−1393.5\tmean\t3\twealth\tmüller\r.a\t#N/A\t1\t6\twealth\tmüller\r"
    )]
    public void A_file_as_people_save_it_reads_as_the_clean_one(string text)
    {
        using var scratch = new Scratch();
        Assert.That(MomentsFile.Read(scratch.Write("d.csv", text)).Moments, Is.EqualTo(Expected));
    }

    [Test]
    public void Every_encoding_reads_the_same(
        [Values("utf-8", "utf-16", "utf-16BE", "utf-32", "latin1")] string name,
        [Values] bool mark,
        [Values] bool gzipped
    )
    {
        using var scratch = new Scratch();
        using (
            Stream file = File.Create(scratch["d"]),
                stream = gzipped ? new GZipStream(file, CompressionLevel.Fastest) : file
        )
            stream.Write([
                .. mark || name == "utf-32" ? Encoding.GetEncoding(name).GetPreamble() : [],
                .. Encoding.GetEncoding(name).GetBytes(Clean),
            ]);
        var data = MomentsFile.Read(scratch["d"]);
        Assert.That(data.Moments, Is.EqualTo(Expected));
        Assert.That(
            data.Notes.Count(note => note.Contains("1252", StringComparison.Ordinal)),
            Is.EqualTo(name == "latin1" ? 1 : 0)
        );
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
        Assert.That(Compare.Refusal(() => Values(scratch.Write("d.csv", text), "b")), Does.Contain(message));
    }

    [Test]
    public void A_workbook_is_read_below_its_title_on_the_sheet_that_fits()
    {
        using var scratch = new Scratch();
        Workbook.Write(
            scratch["d.xlsx"],
            [
                ["Read me"],
            ],
            [
                ["Table 1"],
                [],
                .. Clean.Split('\n').Select(line => line.Split(',')),
            ]
        );
        Assert.That(MomentsFile.Read(scratch["d.xlsx"]).Moments, Is.EqualTo(Expected));
    }

    [Test]
    public void A_failed_formula_is_missing_and_noted_unless_it_says_so_itself(
        [Values("#DIV/0!", "#REF!", "#N/A")] string error
    )
    {
        using var scratch = new Scratch();
        Workbook.Write(
            scratch["d.xlsx"],
            [
                ["a", "b"],
                ["1", "2"],
                ["1", error],
            ]
        );
        using var table = TableReader.Open(new(scratch["d.xlsx"]), new());
        Assert.That(Values(scratch["d.xlsx"], "b"), Is.EqualTo(new[] { 2, double.NaN }));
        Assert.That(
            table.Notes.Count(note => note.Contains(error, StringComparison.Ordinal)),
            Is.EqualTo(error == "#N/A" ? 0 : 1)
        );
    }

    [Test]
    public void Any_number_survives_the_ways_of_writing_it() =>
        Compare.ForAll(
            Gen.Select(Gen.Long[-99_999_999_999, 99_999_999_999], AnyOf("", ",", " ", "'"), Gen.Bool),
            2000,
            item =>
            {
                var (cents, separator, comma) = item;
                string text = (cents / 100m)
                    .ToString("N2", System.Globalization.CultureInfo.InvariantCulture)
                    .Replace(",", separator, StringComparison.Ordinal);
                text = comma
                    ? string.Concat(
                        text.Select(letter =>
                            letter == '.' ? ','
                            : letter == ',' ? '.'
                            : letter
                        )
                    ) + " €"
                    : "$" + text;
                Assert.That(
                    NumberText.Parse(text, comma ? DecimalMark.Comma : DecimalMark.Point),
                    Is.EqualTo(cents / 100.0)
                );
            }
        );

    /// <summary>The quick path for plain numbers must never accept what the careful one refuses, nor read it otherwise.</summary>
    [Test]
    public void Fuzzed_cells_are_read_as_the_careful_parser_reads_them()
    {
        using var scratch = new Scratch();
        Compare.ForAll(Gen.String[Gen.Char["0011239..-+eE /,%$()x"], 1, 7], 3000, text =>
        {
            using var table = TableReader.Open(
                new(scratch.Write("d.csv", $"a;b\n1;{text}\n")),
                new(DecimalMark.Point),
                "a",
                "b"
            );
            table.Read();
            Assert.That(
                table.TryNumber(1),
                Is.EqualTo(NumberText.IsMissing(text.Trim()) ? double.NaN : NumberText.Parse(text, DecimalMark.Point))
            );
        });
    }

    [Test]
    public void Fuzzed_files_are_read_or_refused_but_never_crash(
        [Values("moments", "panel", "model", "mapping")] string kind
    )
    {
        using var scratch = new Scratch();
        var model = ModelFile.Load("one-type");
        string original = kind switch
        {
            "moments" => Clean,
            "panel" =>
                "person,quarter,status,wage,wealth,employer,reason,weight\n1,1,employed,2000,5,1,quit,1\n1,2,unemployed,,7,,,2\n2,1,employed,900,0,3,,1\n",
            "model" => TextDecoding
                .Head(Source.Example("rendon-2006.toml"), 99_999)
                .Replace("file = \"", "file = \"example:", StringComparison.Ordinal),
            _ => File.ReadAllText(Path.Combine(Needs.Repository, "examples/models/nlsy79-men.toml")),
        };
        var (read, edit) = (
            0,
            Gen.Select(
                Gen.Int[0, original.Length - 1],
                Gen.Int[0, 3],
                AnyOf(
                    "",
                    "\"",
                    ",",
                    "\n",
                    "[",
                    "]",
                    "{",
                    "=",
                    ".",
                    "-",
                    "9",
                    "99999999999",
                    "*",
                    "\0",
                    "é",
                    " ",
                    "nan",
                    "#"
                )
            )
        );
        Compare.ForAll(edit.Array[1, 3], 500, edits =>
        {
            string path = scratch.Write(
                "f",
                edits.Aggregate(original, (text, change) =>
                    text[..Math.Min(change.Item1, text.Length)]
                    + change.Item3
                    + text[Math.Min(change.Item1 + change.Item2, text.Length)..]
                )
            );
            try
            {
                _ = kind is "model" or "mapping" ? (object)ModelFile.Load(path) : model.ReadData(path);
                read++;
            }
            catch (InputException error)
            {
                Assert.That(error.Message, Is.Not.Empty);
            }
        });
        Assert.That(read, Is.InRange(1, 499));
    }

    [Test]
    public void Model_files_beyond_the_limits_are_refused([Values("[", "{a=", "dots", "long")] string kind)
    {
        using var scratch = new Scratch();
        string text =
            kind == "long" ? new string('#', 5_000_000)
            : kind == "dots" ? string.Concat(Enumerable.Repeat("a.", 50_000)) + "a = 1"
            : "a = " + string.Concat(Enumerable.Repeat(kind, 200_000));
        Assert.That(Compare.Refusal(() => ModelFile.Load(scratch.Write("m.toml", text))), Does.Contain("m.toml"));
    }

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
        using var table = TableReader.Open(new(path), new());
        var values = Values(path, name);
        Assert.That((table.Header.Count, values.Count, Present(values).Length), Is.EqualTo((columns, rows, present)));
        Assert.That(Present(values).Average(), Is.EqualTo(mean).Within(mean > 1000 ? 0.005 : 5e-7));
    }

    [Test]
    public void Stata_labels_missing_values_and_identifiers_are_read()
    {
        string path = Needs.PublicData("file-formats/nlswork.dta"),
            wages = Needs.PublicData("file-formats/wagepan.dta");
        string[] races = ["white", "black", "other"];
        Assert.That(
            Values(path, "race", (table, column) => Array.IndexOf(races, table.Words(column).ToLowerInvariant()))
                .CountBy(race => race)
                .OrderBy(pair => pair.Key)
                .Select(pair => pair.Value),
            Is.EqualTo(new[] { 20180, 8051, 303 })
        );
        Assert.That(
            (
                Values(path, "union").Count(double.IsNaN),
                Values(path, "idcode").Distinct().Count(),
                Values(wages, "nr").Distinct().Count()
            ),
            Is.EqualTo((9296, 4711, 545))
        );
        Assert.That(Values(wages, "year").Distinct(), Is.EquivalentTo(Enumerable.Range(1980, 8)));
    }

    [Test]
    public void In_an_NLS_file_only_the_five_codes_are_missing()
    {
        string path = Needs.PublicData("file-formats/NLS_79.csv");
        using var table = TableReader.Open(new(path), new());
        var cells = table.Header.SelectMany(name => Values(path, name)).ToList();
        Assert.That(cells, Has.Count.EqualTo(12686 * 25));
        Assert.That(
            Enumerable.Range(1, 5).Select(code => cells.Count(value => value == -code)),
            Is.EqualTo(new[] { 399, 2921, 4958, 17581, 78391 })
        );
        double[] wealth = Present(Values(path, "T5684500", MissingCodes.From(new("", "", "nls")).Number));
        Assert.That(
            (wealth.Length, wealth.Count(value => value < -5), Math.Round(wealth.Average(), 2)),
            Is.EqualTo((6008, 629, 376179.61))
        );
    }

    private static Gen<string> AnyOf(params string[] texts) => Gen.Int[0, texts.Length - 1].Select(i => texts[i]);
}
