using Emax.Workflow;

namespace Emax.Tests;

/// <summary>Wide files, from the model file to the moments.</summary>
public class WidePanelTests
{
    private const string TwoPeople =
        "person,status_1,status_2,wage_1,wage_2\n1,employed,employed,3000,3000\n2,unemployed,employed,,6000\n";

    private const string Command = "moments one-type --data ~/wide.csv --out ~/out";
    private const string Patterns = " --set data.wide.status=status_* --set data.wide.wage=wage_*";

    [Test]
    public void A_wide_file_is_refused_with_the_section_that_reads_it()
    {
        using var scratch = new Scratch();
        scratch.Write("wide.csv", TwoPeople);
        string message = scratch.Refusal(Command);
        Assert.That(message, Does.Contain("a row per person and period"));

        scratch.Emax("init one-type --out ~");
        string section = message.ReplaceLineEndings("\n").Split("\n\n")[1];
        scratch.Write("one-type.toml", $"{scratch.Text("one-type.toml")}\n{section}\n");
        var moments = ModelFile.Load(scratch["one-type.toml"]).ReadData(scratch["wide.csv"]).Moments;
        Assert.That(moments.Find(new("all", "status", 1, "unemployed")).Value, Is.EqualTo(0.25));
        Assert.That(moments.Find(new("all", "wage", 1, "mean")).Value, Is.EqualTo(4000));
    }

    [TestCase("id,emp1979,emp1980,inc1980,kid1,kid2", "[data.wide]\nemp = \"emp*\"\ninc = \"inc*\"\n\n")]
    [TestCase("R0000100,R0214700,T5684500", "NLS Investigator")]
    public void A_wide_file_is_known_whatever_its_names(string header, string advice)
    {
        using var scratch = new Scratch();
        scratch.Write("wide.csv", header + "\n");
        Assert.That(scratch.Refusal(Command), Does.Contain("a row per person and period").And.Contain(advice));
    }

    [Test]
    public void A_long_file_with_numbered_columns_is_not_called_wide()
    {
        using var scratch = new Scratch();
        scratch.Write("wide.csv", "person,year,statsu,occ1,occ2\n");
        Assert.That(scratch.Refusal(Command), Does.Contain("Did you mean 'statsu'?").And.Not.Contain("data.wide"));
    }

    [Test]
    public void A_bad_cell_is_named_by_its_row_and_column_in_the_wide_file()
    {
        using var scratch = new Scratch();
        scratch.Write("wide.csv", TwoPeople.Replace("6000", "lots", StringComparison.Ordinal));
        Assert.That(scratch.Refusal(Command + Patterns), Does.Contain("wide.csv, row 3: wage_2 is 'lots'"));
    }

    [Test]
    public void Years_do_not_pass_for_quarters()
    {
        using var scratch = new Scratch();
        scratch.Write("wide.csv", "person,status_79,status_80,wage_79\n1,employed,employed,3000\n");
        Assert.That(scratch.Refusal(Command + Patterns), Does.Contain("79 and 80").And.Contain("count quarters"));
    }

    [TestCase("2010q4", "2011q1", "quarter", "status/1/unemployed", 0.25)]
    [TestCase("2010_10", "2011_01", "month", "status/1/unemployed", 0.25)]
    [TestCase("201010", "201101", "month", "status/1/unemployed", 0.25)]
    [TestCase("oct2010", "jan2011", "month", "status/1/unemployed", 0.25)]
    [TestCase("99", "00", "year", "wage/2/mean", 4500)]
    public void Times_in_names_are_read_by_the_calendar(
        string first,
        string next,
        string period,
        string key,
        double value
    )
    {
        using var scratch = new Scratch();
        string file = TwoPeople
            .Replace("_1", "_@", StringComparison.Ordinal)
            .Replace("_2", $"_{next}", StringComparison.Ordinal);
        string path = scratch.Write("wide.csv", file.Replace("@", first, StringComparison.Ordinal));
        string[] settings =
        [
            "data.wide={ status = 'status_*', wage = 'wage_*' }",
            "data.columns={ time = 'when', wage = 'wage' }",
            $"data.period={period}",
            $"data.start.time='{first}'",
        ];
        var moments = ModelFile.Load("one-type", settings).ReadData(path).Moments;
        string[] parts = key.Split('/');
        Assert.That(
            moments.Find(new("all", parts[0], (int)Scratch.Number(parts[1]), parts[2])).Value,
            Is.EqualTo(value)
        );
    }

    [Test]
    public void A_random_panel_gives_the_same_moments_long_and_wide([Range(1, 6)] int seed)
    {
        var random = new Random(seed);
        string Sometimes(string cell) => random.Next(4) == 0 ? "" : cell;
        string RowOf(int person, int quarter) =>
            $"{person},{quarter},{Sometimes(random.Next(3) == 0 ? "unemployed" : "employed")},"
            + $"{Sometimes($"{random.Next(1000, 6000)}")},{(quarter % 4 == 0 ? random.Next(-500, 9000) : "")}";

        var rows =
            from person in Enumerable.Range(1, 40)
            from quarter in Enumerable.Range(1, 12).OrderBy(_ => random.Next())
            where random.Next(5) > 0
            select RowOf(person, quarter);
        string form = new[] { "{0}_{1}", "{0}{1}", "q{1} {0}" }[seed % 3];
        AssertSameMoments("one-type", ["person,quarter,status,wage,wealth", .. rows], form);
    }

    [Test]
    public void Couples_give_the_same_moments_long_and_wide()
    {
        var random = new Random(1);
        int Wage() => random.Next(4) == 0 ? 0 : random.Next(500, 4000);
        string group = ModelFile.Load("garcia-perez-rendon-2020").Model.Groups[0];
        var rows =
            from couple in Enumerable.Range(1, 30)
            from month in Enumerable.Range(1, 14)
            select $"{couple},{month},{group},{Wage()},{Wage()},{random.Next(20_000)}";
        string[] lines = ["person,month,group,wage_husband,wage_wife,wealth", .. rows];
        AssertSameMoments("garcia-perez-rendon-2020", lines, "{0}_{1}");
    }

    [Test]
    public void Age_profiles_are_the_same_long_and_wide_and_their_own_file_is_not_reshaped()
    {
        var random = new Random(1);
        string[] statuses = ["employed", "unemployed", "nonparticipant"];
        var rows =
            from person in Enumerable.Range(1, 300)
            from wave in Enumerable.Range(0, 4)
            select $"{person},{1990 + wave},g{person % 2},{25 + wave},{statuses[random.Next(3)]},{random.Next(5, 30)}";
        string[] lines = ["person,year,group,age,status,wage", .. rows];
        AssertSameMoments("cordoba-isojarvi-li", lines, "{0}_{1}", "data.ages=[25,27]");

        var withSection = ModelFile.Load("cordoba-isojarvi-li", ["data.wide.age=age_*"]);
        Assert.That(
            withSection.ReadData().Moments,
            Is.EqualTo(ModelFile.Load("cordoba-isojarvi-li").ReadData().Moments)
        );
    }

    [Test]
    public void The_NLSY79_panel_made_wide_gives_the_long_files_moments()
    {
        using var scratch = new Scratch();
        string men = Needs.PublicData("nlsy79-panel/men.csv");
        string prices = $"data.deflator.file={Needs.PublicData("nlsy79-panel/deflator.csv")}";
        string wide = WideFile.From(File.ReadAllLines(men), (name, year) => $"{name}_{year}", "race", "sample");
        string[] changing = ["age", "weight", "grade", "status", "wage", "hours", "jobs", "wealth"];
        var patterns = changing.Select(name => $"data.wide.{name}={name}_*");

        var expected = ModelFile.Load("nlsy79-men", [prices]).ReadData(men);
        var found = ModelFile.Load("nlsy79-men", [prices, .. patterns]).ReadData(scratch.Write("wide.csv", wide));
        AssertSame(found, expected);
        Assert.That(found.Notes, Has.Some.Contain("from 6,403 rows to 90,201").And.Some.Contain("wealth at 3 of"));
    }

    [Test]
    public void An_extract_from_NLS_Investigator_is_reshaped_by_its_reference_numbers()
    {
        using var scratch = new Scratch();
        string extract = Needs.PublicData("file-formats/NLS_79.csv");
        using var table = WideFile.Open(scratch, extract, "wealth = { 2016 = 'T5684500' }");
        int year = table.Column("year");
        int wealth = table.Column("wealth");

        var values = new List<double>();
        while (table.Read())
        {
            if (table.Whole(year) == 2016 && table.Number(wealth) is not (>= -5 and <= -1))
                values.Add(table.Number(wealth));
        }
        Assert.That(values, Has.Count.EqualTo(6008));
        Assert.That(values.Average(), Is.EqualTo(376_179.61).Within(0.005));
    }

    [Test]
    public void An_extract_from_NLS_Investigator_goes_to_moments_as_it_is()
    {
        using var scratch = new Scratch();
        const string Data = """
            [data]
            columns = { person = "R0000100", time = "year", status = "works", wealth = "wealth" }
            period = "year"
            start = { time = 2016 }
            missing = "nls"
            status = { employed = 1, unemployed = 0 }
            compute = { works = "if(missing(income), 0, income > 0)" }
            wide = { income = { 2016 = "T5619500" }, wealth = { 2016 = "T5684500" } }
            """;
        string model = scratch.Write("model.toml", $"{TomlWriter.Document(ModelFile.Load("one-type").Root)}\n{Data}");

        var data = ModelFile.Load(model).ReadData(Needs.PublicData("file-formats/NLS_79.csv"));
        var wealth = data.Moments.Find(new("all", "wealth", 1, "mean"));
        Assert.That(wealth.N, Is.EqualTo(6008).Within(1e-6));
        Assert.That(wealth.Value, Is.EqualTo(376_179.61).Within(0.005));
    }

    /// <param name="model">A bundled example.</param>
    /// <param name="lines">A long panel, whose columns after the person and the time are all made wide.</param>
    /// <param name="form">A wide column's name, from the long one's and the time.</param>
    /// <param name="settings">For both.</param>
    private static void AssertSameMoments(string model, string[] lines, string form, params string[] settings)
    {
        using var scratch = new Scratch();
        string NameOf(string name, string time) => string.Format(null, form, name, time);
        var patterns = lines[0].Split(',').Skip(2).Select(name => $"data.wide.{name}='{NameOf(name, "*")}'");
        string longFile = scratch.Write("long.csv", string.Join('\n', lines));
        string wideFile = scratch.Write("wide.csv", WideFile.From(lines, NameOf));
        AssertSame(
            ModelFile.Load(model, [.. settings, .. patterns]).ReadData(wideFile),
            ModelFile.Load(model, settings).ReadData(longFile)
        );
    }

    private static void AssertSame(Targets found, Targets expected)
    {
        static IEnumerable<object> Facts(Targets data) =>
            data.Moments.Select(moment => (object)(moment.Key, moment.Value, moment.N, moment.Se));

        Assert.That(Facts(expected).Count(), Is.GreaterThan(10));
        Assert.That(Facts(found), Is.EqualTo(Facts(expected)));
    }
}
