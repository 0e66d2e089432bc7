using System.Text;

namespace Emax.Tests;

public class ContainerTests
{
    private const string Panel = "person,wage\n1,10\n2,20\n";

    private static readonly Table Numbers = new(
        "d",
        "",
        ["year", "wage"],
        [
            [2010, 10],
            [2011, 20],
        ]
    );

    [Test]
    public void A_download_from_NLS_Investigator_is_read_from_its_CSV()
    {
        using var scratch = new Scratch();
        string path = TableFiles.Zip(
            scratch["d.zip"],
            ("default.cdb", "R00001.00 [CASEID]"),
            ("default.csv", "R0000100,R0214800\n1,2\n"),
            ("default.dat", "1 2\n"),
            ("default.R", "new_data <- read.table('default.dat')"),
            ("__MACOSX/._default.csv", "\0\x05")
        );
        Assert.That(TableColumn.Numbers(path, "R0214800"), Is.EqualTo(new[] { 2 }));
        Assert.That(TableColumn.Notes(path, "R0214800"), Is.Empty);
    }

    [Test]
    public void Among_several_tables_the_one_whose_header_fits_is_read_and_named()
    {
        using var scratch = new Scratch();
        string path = TableFiles.Zip(scratch["d.zip"], ("a.csv", "year,cpi\n1,2\n"), ("b.txt", Panel), ("c.dta", "\0"));
        Assert.That(TableColumn.Notes(path, "wage"), Has.One.StartWith($"b.txt was read from {path}"));
    }

    [Test]
    public void Tables_that_fit_alike_are_listed_and_one_can_be_chosen()
    {
        using var scratch = new Scratch();
        string path = TableFiles.Zip(
            scratch["d.zip"],
            ("data/men.csv", "person,quarter,status,wage\n1,1,employed,3000\n"),
            ("data/women.csv", "person,quarter,status,wage\n1,1,employed,5000\n")
        );
        const string Command = "moments one-type --data ~/d.zip --out ~/out";

        Assert.That(
            scratch.Refusal(Command),
            Does.Contain("data/men.csv and data/women.csv").And.Contain("data.entry")
        );
        Assert.That(scratch.Refusal(Command, "--set", "data.entry=data/woman.csv"), Does.Contain("'data/women.csv'?"));
        scratch.Emax(Command, "--set", "data.entry=women.csv");
        Assert.That(scratch.Numbers("out/moments.csv", "value"), Does.Contain(5000));
        Assert.That(TableColumn.Words(path, "wage", new() { Entry = "men.csv" }), Is.EqualTo(new[] { "3000" }));
    }

    [Test]
    public void A_fault_in_an_archive_names_the_archive_and_its_file()
    {
        using var scratch = new Scratch();
        string path = TableFiles.Zip(scratch["d.zip"], ("panel.csv", Panel + "3,much\n"));
        Assert.That(
            Compare.Refusal(() => TableColumn.Numbers(path, "wage")),
            Does.StartWith($"{path} (panel.csv), row 4")
        );
    }

    [Test]
    public void A_gzip_file_that_breaks_off_is_refused()
    {
        using var scratch = new Scratch();
        string path = TableFiles.Gzip(
            scratch.Write("d.csv", "wage\n" + string.Join('\n', Enumerable.Range(0, 99_999)))
        );
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^100]);
        Assert.That(Compare.Refusal(() => TableColumn.Numbers(path, "wage")), Does.Contain("damaged"));
    }

    [Test, Platform("Linux")]
    public void An_unpacked_copy_has_no_name_that_could_outlive_the_process()
    {
        using var copy = (FileStream)TemporaryCopy.Of(new MemoryStream([7]), new Source("d.gz"));
        Assert.That(copy.ReadByte(), Is.EqualTo(7));
        Assert.That(copy.Name, Does.StartWith(Path.GetTempPath()).And.Not.Exist);
    }

    [TestCase("ARROW1\0\0", "Feather")]
    [TestCase("X\n\0\0\0\x03", "RDS")]
    [TestCase("RDX3\nX\n", "RData")]
    [TestCase("BZh91AY&SY", "bzip2")]
    [TestCase("ý7zXZ\0", "xz")]
    [TestCase("7z¼¯'", "7z")]
    [TestCase("**COMPRESSED** ", "CPORT")]
    [TestCase("\x01\0\x02", "is not text")]
    public void A_format_that_is_not_read_is_named_even_within_gzip(string start, string name)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["d"], Encoding.Latin1.GetBytes(start));
        foreach (string path in new[] { scratch["d"], TableFiles.Gzip(scratch["d"]) })
            Assert.That(Compare.Refusal(() => TableColumn.Words(path, "a")), Does.StartWith(path).And.Contain(name));
    }

    [Test]
    public void The_hash_of_a_folder_follows_its_keys_and_rows_and_nothing_else()
    {
        using var scratch = new Scratch();
        string HashOf(Table table) => new Source(TableFiles.Write(scratch, table, TableFormat.ParquetFolder)).Sha256();
        string folder = TableFiles.Write(scratch, Numbers, TableFormat.ParquetFolder);
        File.WriteAllText(Path.Combine(folder, "README.md"), "Wages");

        string hash = new Source(folder).Sha256();

        Assert.That(HashOf(Numbers), Is.EqualTo(hash));
        Assert.That(
            HashOf(
                Numbers with
                {
                    Rows =
                    [
                        [2010, 10],
                        [2012, 20],
                    ],
                }
            ),
            Is.Not.EqualTo(hash)
        );
        Assert.That(
            HashOf(
                Numbers with
                {
                    Rows =
                    [
                        [2010, 10],
                        [2011, 21],
                    ],
                }
            ),
            Is.Not.EqualTo(hash)
        );
    }

    [Test]
    public void The_files_of_a_folder_are_matched_by_name_and_must_each_have_a_column_that_is_used()
    {
        using var scratch = new Scratch();
        BinaryTables.WriteParquet(scratch["1.parquet"], Numbers);
        BinaryTables.WriteParquet(
            scratch["2.parquet"],
            new Table(
                "d",
                "",
                ["wage", "age", "year"],
                [
                    [30, 40, 2012],
                ]
            )
        );
        BinaryTables.WriteParquet(scratch[".unfinished.parquet"], Numbers);

        string message = Compare.Refusal(() => TableColumn.Numbers(scratch.Folder, "age"));

        Assert.That(TableColumn.Numbers(scratch.Folder, "wage"), Is.EqualTo(new[] { 10, 20, 30 }));
        Assert.That(message, Does.StartWith($"{scratch["1.parquet"]} has no column 'age'"));
    }

    [TestCase("other", "a file is needed")]
    [TestCase("_delta_log", "Delta table")]
    public void A_folder_that_is_no_table_is_refused(string inside, string message)
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch[inside]);
        Assert.That(Compare.Refusal(() => TableColumn.Words(scratch.Folder, "a")), Does.Contain(message));
    }
}
