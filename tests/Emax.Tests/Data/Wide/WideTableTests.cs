using System.Reflection;

namespace Emax.Tests;

public class WideTableTests
{
    private const string Pay = "id,race,pay_85,pay_86,job85x,job87x\n1,b,10,11,E,U\n2,w,,21,,\n";

    [TestCase("wage = 'pay_*'\nstatus = 'JOB*x'")]
    [TestCase("wage = { 85 = 'pay_85', 86 = 'pay_86' }\nstatus = { 85 = 'job85x', 87 = 'job87x' }")]
    [TestCase("times = [85, '86', 87]\nwage = ['pay_85', 'pay_86', '']\nstatus = ['job85x', '', 'job87x']")]
    public void A_pattern_a_table_and_a_list_give_the_same_long_table(string section)
    {
        string[] expected = ["id,race,wage,status,year", "1,b,10,E,85", "1,b,11,,86", "1,b,,U,87", "2,w,21,,86"];
        Assert.That(Reshaped(Pay, section), Is.EqualTo(expected));
    }

    [TestCase("2010q1")]
    [TestCase("2010M12")]
    [TestCase("2010-01-15")]
    [TestCase("15feb2010")]
    [TestCase("jan2010")]
    [TestCase("00")]
    public void The_time_is_passed_on_as_it_is_written(string time) =>
        Assert.That(Reshaped($"id,w{time}_hourly\n1,5", "wage = 'w*_hourly'")[1], Is.EqualTo($"1,5,{time}"));

    [Test]
    public void Spellings_of_one_time_are_one_wave() =>
        Assert.That(Reshaped("id,a 2010M01,b2010m1\n1,2,3", "a = 'a_*'\nb = 'b*'")[1..], Is.EqualTo(["1,2,3,2010M01"]));

    [Test]
    public void A_time_that_the_file_has_for_each_wave_is_used() =>
        Assert.That(
            Reshaped("id,y1,y2,w1,w2\n7,1990,1993,5,6", "year = 'y*'\nwage = 'w*'"),
            Is.EqualTo(["id,year,wage", "7,1990,5", "7,1993,6"])
        );

    [Test]
    public void Empty_waves_and_columns_that_were_left_are_noted()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("w.csv", "id,s_1,s_2,s_flag_1,pay1,pay2\n1,none,NA,0,,\n2,.,,0,,\n3,E,E,0,1,1\n");
        using var table = WideFile.Open(scratch, path, "status = 's_*'");

        Assert.That(WideFile.Lines(table), Has.Count.EqualTo(4).And.Contain("1,0,,,none,1"));
        Assert.That(
            string.Join(' ', table.Notes),
            Does.Contain("from 3 rows to 3")
                .And.Contain("No row was made for 3 waves")
                .And.Contain("nothing of 1 row.")
                .And.Contain("more than a time: s_flag_1")
                .And.Contain("pay*")
        );
    }

    [TestCase("id,wage_1,wage_2", "wage = 'wages_*'", "matches no column", "Did you mean 'wage_*'?")]
    [TestCase("id,wage_1", "wage = 'wage_1'", "line 2", "must have one *")]
    [TestCase("id,wage_1", "wage = '*_*'", "line 2", "must have one *")]
    [TestCase("id,w1,w01", "wage = 'w*'", "two columns", "w1 and w01")]
    [TestCase("id,w_1979,w_1979_2", "wage = 'w_*'", "w_1979 and w_1979_2", "different kinds")]
    [TestCase("id,x1,x11", "a = 'x*'\nb = 'x1*'", "x11", "both a at 11 and b at 1")]
    [TestCase("id,s79,w1979", "status = 's*'\nwage = 'w*'", "has the times 1979", "status has 79")]
    [TestCase("id,Wage,w1", "wage = 'w*'", "makes a column 'wage'", "has one already")]
    [TestCase("id,year,w1", "wage = 'w*'", "time column 'year'", "data.columns.time")]
    [TestCase("id,w1,v1", "a_b = 'w*'\n'a b' = 'v*'", "'a b'", "twice")]
    [TestCase("id,w1,w2", "wage = ['w1', 'w2']", "is a list", "times = ")]
    [TestCase("id,w1,w2", "times = [1]\nwage = ['w1', 'w2']", "lists 2 columns", "has 1 time")]
    [TestCase("id,w1,w2", "times = [1, 1]\nwage = ['w1', 'w2']", "two columns", "time 1")]
    [TestCase("id,w1", "times = [1]\nwage = 'w*'", "data.wide.times", "has none")]
    [TestCase("id,w1", "wage = { 1 = 'w2' }", "line 2", "no column 'w2'")]
    [TestCase("id,w1", "wage = { first = 'w1' }", "'first'", "a number or a date")]
    [TestCase("id,w1", "", "data.wide", "names no column")]
    [TestCase("id,w1\n1,", "wage = 'w*'", "w.csv", "has nothing in the columns")]
    public void A_section_that_does_not_fit_its_file_is_refused(string file, string section, string what, string why)
    {
        var error = Assert.Throws<InputException>(() => Reshaped(file + "\n", section));
        Assert.That(error.Message, Does.Contain(what).And.Contain(why));
    }

    [Test]
    public void Numbers_are_read_with_the_wide_files_decimal_mark()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("w.csv", "id;w1;w2;w3\n1;1.234;2,5;3,5\n");
        using var table = WideFile.Open(scratch, path, "wage = 'w*'");
        int wage = table.Column("wage");
        table.Read();
        Assert.That(table.Number(wage), Is.EqualTo(1234));
    }

    [Test]
    public void Labels_and_dates_are_those_of_the_wide_column_at_hand()
    {
        using var scratch = new Scratch();
        var root = TomlReader.Read(new Source(scratch.Write("m.toml", "wide = { a = 'a*', b = 'b*' }")));
        using var table = WideSection.In(root, "year").Reshape(new DescribedTable());
        int a = table.Column("a");

        var seen = new List<(bool, string, string, int, string)>();
        while (table.Read())
        {
            string label = table.ValueLabels(a)[1];
            seen.Add(
                (table.IsLabelled(a), label, table.DescriptionOf(a), table.DatesOf(a).AtOrigin, table.NameInFile(a))
            );
        }
        Assert.That(seen, Is.EqualTo([(false, "a1", "a1", 0, "a1"), (true, "a2", "a2", 1, "a2")]));
        Assert.That(table.Notes, Does.Contain("A note."));
    }

    [Test]
    public void All_that_a_format_can_say_of_a_column_is_passed_on()
    {
        const BindingFlags Own =
            BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        IEnumerable<string> Virtual(Type type) =>
            type.GetMethods(Own).Where(method => method.IsVirtual).Select(method => method.Name);

        Assert.That(Virtual(typeof(TableReader)), Is.SubsetOf(Virtual(typeof(WideTable))));
    }

    private static List<string> Reshaped(string file, string section)
    {
        using var scratch = new Scratch();
        using var table = WideFile.Open(scratch, scratch.Write("w.csv", file), section);
        return WideFile.Lines(table);
    }

    /// <summary>One row, whose columns each have labels and dates of their own.</summary>
    private sealed class DescribedTable() : TableReader(new Source("described"))
    {
        private int row;

        public override IReadOnlyList<string> Header => ["a1", "a2", "b1"];

        public override long Row => row;

        public override IEnumerable<string> Notes => ["A note."];

        public override ReadOnlySpan<char> Chars(int column) => "1";

        public override bool IsLabelled(int column) => column == 1;

        public override IReadOnlyDictionary<double, string> ValueLabels(int column) =>
            new Dictionary<double, string> { [1] = Header[column] };

        public override string DescriptionOf(int column) => Header[column];

        public override DateCount DatesOf(int column) => DateCount.CalendarYears with { AtOrigin = column };

        public override void Dispose() { }

        protected override bool Advance() => ++row == 1;

        protected override double? Stored(int column) => 1;
    }
}
