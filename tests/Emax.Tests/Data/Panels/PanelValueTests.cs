namespace Emax.Tests;

public class PanelValueTests
{
    private const string ZeroStatus = """
        person,quarter,status,wage,wealth
        1,1,10,3000,0
        2,1,10,3000,0
        3,1,21,,0
        4,1,10,3000,8000
        5,1,0,,
        """;

    private const string Codes = "status={employed=10,unemployed=21}";

    [TestCase("7", "7.0", true)]
    [TestCase("7", "007", true)]
    [TestCase("7", "7.000", true)]
    [TestCase("0", "00.0", true)]
    [TestCase("100000", "1e+05", true)]
    [TestCase("1.1", "1.10", false)]
    [TestCase("1e5", "100000", false)]
    [TestCase("12345678901234567890", "12345678901234567891", false)]
    [TestCase("A07", "A7", false)]
    public void Identifiers_match_by_value(string one, string other, bool areSame)
    {
        var employers = SmallPanel.Read($"person,quarter,status,employer\n1,1,employed,{one}\n1,2,employed,{other}");
        Assert.That(employers.Value("from_employment", 1, "same_job"), Is.EqualTo(areSame ? 1 : 0));
        var people = SmallPanel.Read($"person,quarter,status\n{one},1,employed\n{other},2,employed");
        Assert.That(people.Dropped(), Does.Contain($"read|people|{(areSame ? 1 : 2)}"));
    }

    [Test]
    public void An_identifier_that_a_spreadsheet_rounded_is_refused() =>
        Assert.That(
            SmallPanel.Refusal("person,quarter,status\n1.23457E+11,1,employed"),
            Does.Contain("lost its last digits")
        );

    [Test]
    public void A_person_may_be_named_by_two_columns()
    {
        const string Panel =
            "house,line,quarter,status\n1,11,1,employed\n11,1,1,unemployed\n01,11.0,2,employed\n11,1,2,employed";
        var data = SmallPanel.Read(Panel, "columns={person=['house','line']}");
        Assert.That(data.Dropped(), Does.Contain("kept: all|people|2"));
        Assert.That(data.Value("status", 1, "unemployed"), Is.EqualTo(0.25));
    }

    [Test]
    public void A_missing_code_may_be_given_for_one_column()
    {
        var data = SmallPanel.Read(ZeroStatus, Codes, "missing={status=[0]}");
        Assert.That(data.Value("wealth", 1, "mean"), Is.EqualTo(2000));
        Assert.That(data.Dropped(), Does.Contain("status has the missing code 0|values|1"));
        Assert.That(data.Warnings, Is.Empty);
    }

    [Test]
    public void A_zero_that_is_missing_in_every_column_is_counted_and_warned_of()
    {
        var data = SmallPanel.Read(ZeroStatus, Codes, "missing=[0]");
        Assert.That(data.Dropped(), Does.Contain("wealth has the missing code 0|values|3"));
        Assert.That(data.Warnings, Has.One.Contains("3 values of wealth went missing"));
    }

    [Test]
    public void An_unlisted_status_suggests_dropping_it() =>
        Assert.That(SmallPanel.Refusal(ZeroStatus, Codes), Does.Contain("under drop"));

    [Test]
    public void Codes_for_a_column_that_is_not_there_are_refused() =>
        Assert.That(
            SmallPanel.Refusal(ZeroStatus, Codes, "missing={statsu=[0]}"),
            Does.Contain("Did you mean 'status'?")
        );

    [Test]
    public void Codes_of_all_nines_are_warned_of_until_they_are_listed()
    {
        string Row(int person) =>
            $"{person},1,employed,{(person == 1 ? 99999999 : 3000)},{(person == 2 ? -9999 : 5000)}";
        string panel = SmallPanel.Lines("person,quarter,status,wage,wealth", Enumerable.Range(1, 25).Select(Row));
        Assert.That(
            SmallPanel.Read(panel).Warnings,
            Has.One.Contains("wage is 99999999 in 1 row").And.One.Contains("wealth is -9999")
        );

        var listed = SmallPanel.Read(panel, "missing={wage=[99999999],'*'=[-9999]}");
        Assert.That(listed.Warnings, Is.Empty);
        Assert.That(listed.Value("wage", 1, "mean"), Is.EqualTo(3000));
        Assert.That(listed.Value("wealth", 1, "mean"), Is.EqualTo(5000));
    }

    [Test]
    public void Whole_dollars_that_happen_to_be_all_nines_are_no_code()
    {
        var rows = Enumerable.Range(1, 12_000).Select(person => $"{person},1,unemployed,{person}");
        Assert.That(SmallPanel.Read(SmallPanel.Lines("person,quarter,status,wealth", rows)).Warnings, Is.Empty);
    }

    [Test]
    public void NLS_codes_get_a_note_under_the_usual_column_names_too()
    {
        const string Panel = "person,quarter,status,wealth\n1,1,employed,-4\n2,1,employed,-5\n3,1,employed,9000";
        Assert.That(SmallPanel.Read(Panel).Notes, Has.One.Contains("wealth is from -5 to -1 in 2 rows"));
        Assert.That(SmallPanel.Read(Panel, "missing=nls").Value("wealth", 1, "mean"), Is.EqualTo(9000));
    }

    [Test]
    public void A_used_column_that_is_wholly_empty_is_warned_of()
    {
        var data = SmallPanel.Read("person,quarter,status,wage,employer\n1,1,employed,,\n1,2,employed,NA,");
        Assert.That(data.Warnings, Has.One.Contains("column wage is used").And.One.Contains("column employer is used"));
        Assert.That(data.Value("from_work_1q", 1, "employed"), Is.EqualTo(1));
    }

    [Test]
    public void A_code_that_is_one_values_number_and_anothers_label_is_never_guessed_at()
    {
        int CategoryOfFirstRow(string code)
        {
            using var table = new LabelledColumn(1, new() { [1] = "2", [2] = "3" });
            return new CodeColumn(
                table,
                new(table, 0, MissingCodes.None),
                [
                    [new(code)],
                ]
            ).Read();
        }

        Assert.That(Compare.Refusal(() => CategoryOfFirstRow("2")), Does.Contain("\"value:2\" or \"label:2\""));
        Assert.That(CategoryOfFirstRow("label:2"), Is.Zero);
        Assert.That(CategoryOfFirstRow("value:2"), Is.EqualTo(CodeColumn.Unlisted));
        Assert.That(CategoryOfFirstRow("1"), Is.Zero);
    }

    [Test]
    public void Groups_that_match_nothing_are_listed_with_their_labels()
    {
        string path = Needs.PublicData("file-formats/nlswork.dta");
        string[] settings =
        [
            "data.columns={person='idcode',time='year',group='race',status='union'}",
            "data.groups={black=7,white=8}",
            "data.period=year",
            "data.start={time=68}",
        ];
        string message = Compare.Refusal(() => ModelFile.Load("rendon-2007", settings).ReadData(path));
        Assert.That(message, Does.Contain("2 (Black)").And.Contain("1 (White)"));
    }

    /// <summary>A table that stands on its one cell.</summary>
    private sealed class LabelledColumn(double value, Dictionary<double, string> labels)
        : TableReader(new Source("labelled"))
    {
        public override IReadOnlyList<string> Header => ["code"];

        public override long Row => 1;

        public override ReadOnlySpan<char> Chars(int column) => labels[value];

        public override bool IsLabelled(int column) => true;

        public override IReadOnlyDictionary<double, string> ValueLabels(int column) => labels;

        public override void Dispose() { }

        protected override bool Advance() => false;

        protected override double? Stored(int column) => value;
    }
}
