using Emax.Workflow;

namespace Emax.Tests;

/// <summary>What <c>emax inspect</c> says of columns.</summary>
public class ColumnSummaryTests
{
    [TestCase("3 1 NA 3", "whole numbers", 1, 2, "1 to 3")]
    [TestCase("2.5 . -1.25", "numbers", 1, 2, "-1.25 to 2.5")]
    [TestCase("7 7.0", "whole numbers", 0, 1, "7")]
    [TestCase("U E E NA", "text", 1, 2, "E, U")]
    [TestCase("5 refused 9", "numbers and text", 0, 3, "5 to 9")]
    [TestCase("NA .", "empty", 2, 0, "")]
    [TestCase("2010q3 2009q4 NA", "dates (quarters)", 1, 2, "2009q4 to 2010q3")]
    [TestCase("2010m11 2010m2", "dates (months)", 0, 2, "2010m2 to 2010m11")]
    [TestCase("15feb2010 2009-12-31", "dates (days)", 0, 2, "2009-12-31 to 2010-02-15")]
    [TestCase("1/3/2010 15/2/2010", "dates (days)", 0, 2, "2010-02-15 to 2010-03-01")]
    [TestCase("1/3/2010 5/2/2010", "dates (day and month in either order)", 0, 2, "1/3/2010, 5/2/2010")]
    [TestCase("2010q3 soon", "text", 0, 2, "2010q3, soon")]
    public void A_column_is_summed_up(string cells, string type, long missing, int distinct, string range)
    {
        var column = Summary(cells.Split(' '));
        Assert.That(
            (column.Type, column.Missing, column.Distinct, column.Range),
            Is.EqualTo((type, missing, distinct, range))
        );
    }

    [TestCase(1000, "99999999", 1, "99999999 (all nines; 1 cell)")]
    [TestCase(1000, "-4", 2, "-4 (as in the NLS; 2 cells)")]
    [TestCase(1000, "-9", 1, "-9 (negative code; 1 cell)")]
    [TestCase(1000, "-998", 1, "-998 (negative code; 1 cell)")]
    [TestCase(1000, "2500", 60, "2500 (top-code; 60 cells)")]
    [TestCase(1000, "refused", 3, "\"refused\" (no number; 3 cells)")]
    [TestCase(-600, "-5", 40, "-5, -3 (as in the NLS; 41 cells)")]
    [TestCase(-600, "-9999", 40, "-9999 (negative code; 40 cells)")]
    [TestCase(-600, "-4", 1, null)]
    [TestCase(-600, "-99", 1, null)]
    [TestCase(600, "999", 1, null)]
    [TestCase(1000, "2500", 1, null)]
    public void A_code_is_told_from_a_real_value(int least, string code, int times, string? expected)
    {
        var real = Enumerable.Range(0, 500).Select(step => $"{least + 3 * step}");
        var column = Summary([.. real, .. Enumerable.Repeat(code, times)]);
        Assert.That(column.Suspicions.SingleOrDefault(), Is.EqualTo(expected));
    }

    [Test]
    public void Many_columns_are_each_counted_up_to_a_cap()
    {
        using var scratch = new Scratch();
        const int Columns = 10_000;
        var header = Enumerable.Range(0, Columns).Select(column => $"R{column:D7}");
        var rows = Enumerable.Range(1, 210).Select(row => Enumerable.Repeat($"{row}", Columns));
        var lines = rows.Prepend(header).Select(cells => string.Join(',', cells));

        var last = Commands.Inspect(scratch.Write("many.csv", string.Join('\n', lines))).Columns[Columns - 1];
        Assert.That((last.Distinct, last.HasMoreDistinct, last.Range), Is.EqualTo((200, true, "1 to 210")));
    }

    [Test]
    public void A_number_that_may_mean_two_things_spoils_only_its_own_column()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.csv", "id;wage;id\n1;1.234;5\n2;2.345;6\n");

        var columns = Commands.Inspect(path).Columns;
        Assert.That(columns[1].Problem, Does.Contain("data.decimal"));
        Assert.That(columns[2].Range, Is.EqualTo("5 to 6"));
        var settled = Commands.Inspect(path, ["data.decimal=comma"]);
        Assert.That(settled.Columns[1].Range, Is.EqualTo("1234 to 2345"));
        Assert.That(settled.DataTable, Does.Contain("\ndecimal = \"comma\"\n"));
    }

    [Test]
    public void A_column_that_cannot_be_read_spoils_only_itself()
    {
        var survey = FileSurvey.Of(() => new PartlyUnreadableTable(), new());
        var found = survey.Columns.Select(column => (column.TypeInWords, column.RangeInWords, column.Problem));
        (string, string, string)[] expected =
        [
            ("whole numbers", "1 to 2", null),
            ("unreadable", "", "bad_cells"),
            ("unreadable", "", "bad_load"),
            ("whole numbers", "1 to 2", null),
        ];
        Assert.That(found, Is.EqualTo(expected));
        Assert.That(survey.Rows, Is.EqualTo(2));
    }

    [TestCase("inspect ~/a.csv", "a.csv, row 3: it has 2 fields")]
    [TestCase("inspect ~/b.csv", "There is no file")]
    [TestCase("inspect ~/a.csv --set data.period=year", "data.sheet")]
    public void A_fault_of_the_whole_file_is_bad_input(string command, string message)
    {
        using var scratch = new Scratch();
        scratch.Write("a.csv", "id,year,wage\n1,1990,5\n2,1990\n");
        Assert.That(scratch.Refusal(command), Does.Contain(message));
    }

    [Test]
    public void The_command_reads_the_named_sheet_and_writes_nothing()
    {
        using var scratch = new Scratch();
        Workbook.Write(
            scratch["a.xlsx"],
            [
                ["id", "first"],
                ["1", "2"],
            ],
            [
                ["id", "second"],
                ["1", "2"],
            ]
        );
        string sheet = Commands.Inspect(scratch["a.xlsx"]).Notes.Single().Split(" and ")[1].TrimEnd(',');

        string printed = scratch.Emax("inspect ~/a.xlsx --set", $"data.sheet={sheet}").Out;
        Assert.That(printed, Does.Contain("second").And.Not.Contain("first ").And.Contain("does not look wide"));
        Assert.That(Directory.GetFileSystemEntries(scratch.Folder), Has.Length.EqualTo(1));
    }

    [Test]
    public void It_stops_when_asked()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.csv", "id,x\n" + string.Concat(Enumerable.Repeat("1,2\n", 50_000)));
        var stopped = new RunOptions { Cancellation = new(canceled: true) };
        Assert.Throws<OperationCanceledException>(() => Commands.Inspect(path, run: stopped));
    }

    [TestCase("wagepan.dta", 4360, 44, false)]
    [TestCase("school93_98.dta", 10668, 18, false)]
    [TestCase("nlswork.dta", 28534, 21, false)]
    [TestCase("sipp1991.dta", 9915, 14, false)]
    [TestCase("NLS_79.csv", 12686, 25, true)]
    public void Real_files_have_their_known_shapes(string name, long rows, int columns, bool isWide)
    {
        var file = Commands.Inspect(Needs.PublicData($"file-formats/{name}"));
        Assert.That((file.Rows, file.Columns.Count, file.LooksWide), Is.EqualTo((rows, columns, isWide)));
    }

    [Test]
    public void Real_labels_and_codes_are_found()
    {
        static ColumnSummary Column(string file, string name) =>
            Commands.Inspect(Needs.PublicData($"file-formats/{file}")).Columns.Single(column => column.Name == name);

        Assert.That(Column("nlswork.dta", "idcode").Distinct, Is.EqualTo(4711));
        Assert.That(Column("nlswork.dta", "union").Missing, Is.EqualTo(9296));
        Assert.That(Column("nlswork.dta", "race").Labels[2], Is.EqualTo("black").IgnoreCase);
        Assert.That(Column("nlswork.dta", "year").Description, Is.EqualTo("interview year").IgnoreCase);
        Assert.That(
            Column("NLS_79.csv", "T5684500").Suspicions,
            Has.Some.EndWith("(as in the NLS; 6,678 cells)").And.Some.EqualTo("5526252 (top-code; 119 cells)")
        );
    }

    private static ColumnSummary Summary(string[] cells)
    {
        using var scratch = new Scratch();
        string rows = string.Concat(cells.Select(cell => $"1,{cell}\n"));
        return Commands.Inspect(scratch.Write("a.csv", $"id,x\n{rows}")).Columns[1];
    }

    /// <summary>Readers refuse a column either at its cells, or as they load it with the others.</summary>
    private sealed class PartlyUnreadableTable() : TableReader(new Source("partly"))
    {
        private int row;

        public override IReadOnlyList<string> Header => ["a", "bad_cells", "bad_load", "b"];

        public override long Row => row;

        public override ReadOnlySpan<char> Chars(int column) => throw new InputException(Header[column]);

        public override void Dispose() { }

        protected override bool Advance() => Wanted.Contains(2) ? throw new InputException(Header[2]) : ++row <= 2;

        protected override double? Stored(int column) => column == 1 ? null : row;
    }
}
