namespace Emax.Tests;

public class CareerPanelTests
{
    private const string Yearly = """
        id,year,st,pay,worth,w,grade
        b,1982,E,30,-4,3,12
        a,1981,U,,100,1,12
        a,1980,S,,,1,11
        b,1980,S,,,3,11
        b,1981,E,10,-400,3,12
        a,1982,E,9000,,1,12
        a,1984,E,10,,1,12
        late,1981,E,10,,1,12
        college,1980,S,,,1,12
        college,1981,E,10,,1,13
        """;

    private static readonly string[] YearlyMapping =
    [
        "data.columns={person='id',time='year',status='st',wage='pay',wealth='worth',weight='w'}",
        "data.period=year",
        "data.missing=nls",
        "data.people=['never grade > 12']",
        "data.status={employed='e',unemployed='u',drop='s'}",
        "data.start={after_last='st == S'}",
        "data.wage={multiply=100,max=20000}",
    ];

    [Test]
    public void A_yearly_panel_gives_the_moments_worked_by_hand()
    {
        var data = Read(Yearly, [.. YearlyMapping, "data.deflator={file='~',index='cpi',base=1982}"]);
        Assert.That(
            data.Moments.Find(new("all", "status", 1, "unemployed")),
            Has.Property("Value").EqualTo(0.25).And.Property("N").EqualTo(1.6)
        );
        Assert.That(data.Moments["all", "wealth", 1, "mean"], Is.EqualTo((200 - 3 * 800) / 4.0));
        Assert.That(data.Moments["all", "wage", 1, "mean"], Is.EqualTo(2000.0));
        Assert.That(data.Moments["all", "wage", 2, "mean"], Is.EqualTo(3000.0));
        Assert.That(data.Moments.Find(new("all", "wealth", 2, "mean")), Is.Null);

        string[] variables = ["status", "wage", "wealth", "from_unemployment_4q", "from_work_4q", "from_work_8q"];
        Assert.That(data.Moments.Select(moment => moment.Key.Variable).Distinct(), Is.EquivalentTo(variables));

        string[] counted =
        [
            "read|rows|10",
            "start of the career is not seen: the condition of data.start never holds|people|1",
            "fails \"never grade > 12\"|people|1",
            "wage is not positive, or is outside its min and max|values|1",
            "kept: all|people|2",
        ];
        Assert.That(data.Dropped(), Is.SupersetOf(counted));
    }

    [TestCase("{stops_rising='grade'}", 2)]
    [TestCase("{first='st != S'}", 2)]
    [TestCase("{time=1981}", 3)]
    public void Each_rule_finds_the_start_where_it_is_seen(string rule, int people)
    {
        var data = Read(Yearly, [.. YearlyMapping, $"data.start={rule}"]);
        Assert.That(data.Dropped(), Does.Contain($"kept: all|people|{people}"));
        Assert.That(data.Moments["all", "status", 1, "unemployed"], Is.EqualTo(1.0 / (people + 2)));
    }

    [TestCase("a,1984", "a,1981", "row 8: person a at time 1981 is also in row 3")]
    [TestCase("9000", "lots", "row 7: pay is 'lots'")]
    [TestCase("a,1984,E", "a,1984,X", "row 8: st is 'X', which is none of the codes")]
    [TestCase("a,1984", "a,1984.5", "must be a whole number")]
    [TestCase("id,year", "idd,year", "data.columns.person")]
    public void A_fault_in_a_panel_is_an_error_with_its_row(string right, string wrong, string message)
    {
        string faulty = Yearly.Replace(right, wrong, StringComparison.Ordinal);
        Assert.That(Compare.Refusal(() => Read(faulty, YearlyMapping)), Does.Contain(message));
    }

    [Test]
    public void Calendar_time_is_never_taken_for_quarters_since_graduation()
    {
        string[] withoutPeriod = [.. YearlyMapping.Except(["data.period=year"])];
        Assert.That(Compare.Refusal(() => Read(Yearly, withoutPeriod)), Does.Contain("data.period"));
    }

    [Test]
    public void Weeks_become_quarters_as_in_section_2_of_the_paper()
    {
        var data = Read(
            WeeklyPanel(),
            "data.columns={person='id',time='week',wage='wage',hours='hours',employer='firm',reason='why',wealth='wealth'}",
            "data.period=week",
            "data.start={column='left'}"
        );
        double InFirstYear(string variable, string cell) => data.Moments["all", variable, 1, cell];
        Assert.That(InFirstYear("status", "unemployed"), Is.EqualTo(1 / 3.0));
        Assert.That(InFirstYear("wage", "mean"), Is.EqualTo(13 * (114 + 127) / 2.0));
        Assert.That(InFirstYear("from_employment", "new_job"), Is.EqualTo(0.5));
        Assert.That(InFirstYear("job_change_reason", "layoff"), Is.EqualTo(1));
        Assert.That(InFirstYear("wealth", "mean"), Is.EqualTo(500));

        // In both tables, the numbers follow a group and a move.
        int[] weeksOfEachMove = [3, 1, 1, 8, 0];
        var withinJobChange = data.Tables[1].Rows.Last().Skip(2).Select(cell => cell.Number);
        Assert.That(withinJobChange, Is.EqualTo(weeksOfEachMove.Select(weeks => 100.0 * weeks / 13)).Within(1e-12));
        var weeklyRateOfStayingOut = data.Tables[2].Rows.First()[2];
        Assert.That(weeklyRateOfStayingOut.Number, Is.EqualTo(75.0));
    }

    [Test]
    public void Simulated_and_written_in_any_format_the_parameters_come_back(
        [Values("csv", "parquet", "stata")] string format
    )
    {
        const string WrongStart = "--set *.layoff_rate=0.13 --set *.log_wage_mean=7.4";
        string extension = format == "stata" ? "dta" : format;
        using var scratch = new Scratch();
        scratch.Emax($"simulate one-type --people 3000 --seed 3 --format {format} --out ~");
        scratch.Emax($"estimate one-type --data ~/panel.{extension} {WrongStart} --format {format} --out ~/e");

        var truth = ModelFile.Load("one-type").Model;
        double MissInErrors(Dictionary<string, string> row) =>
            (Scratch.Number(row["estimate"]) - truth.Parameters[row["parameter"]]) / Scratch.Number(row["se"]);
        Assert.That(scratch.Rows($"e/estimates.{extension}").Select(MissInErrors), Has.Exactly(9).InRange(-3, 3));

        var readBack = ModelFile.Load(scratch["e/model.toml"]).ReadData();
        var sameSample = truth.Sample(new(truth.Parameters, "all"), 3000, 3);
        Assert.That(readBack.Moments, Is.EqualTo(sameSample.Moments));
    }

    [Test]
    public void A_shuffled_panel_seen_once_a_year_gives_the_parameters_too()
    {
        using var scratch = new Scratch();
        scratch.Emax("simulate one-type --people 8000 --out ~");
        string[] lines = File.ReadAllLines(scratch["panel.csv"]);
        string[] yearly = [.. lines.Skip(1).Where(IsYearlyInterview)];
        new Random(1).Shuffle(yearly);
        File.WriteAllLines(scratch["yearly.csv"], [lines[0], .. yearly]);

        scratch.Emax("moments one-type --data ~/yearly.csv --out ~/m");
        var file = ModelFile.Load("one-type");
        var data = file.ReadData(scratch["m/moments.csv"]);
        var variables = data.Moments.Select(moment => moment.Key.Variable);
        Assert.That(variables, Does.Contain("from_employment_4q").And.Not.Contain("from_employment"));

        var estimate = Estimator.Estimate(file.Model, data, file.Estimation);
        Assert.That(estimate.Free.Select(row => (row.Value - row.Start) / row.Se), Has.Exactly(9).InRange(-3, 3));
        Assert.That(estimate.Notes, Has.Some.Contains("clustered"));
    }

    [Test]
    public void A_bootstrap_of_people_agrees_with_the_clustered_errors()
    {
        var model = Workers.OneType(Workers.Small);
        var data = model.Sample(new(model.Parameters, "all"), 1000, 1);
        var options = new EstimationOptions { Free = ["*.log_wage_mean", "*.log_wealth_mean"] };
        var clustered = Estimator.Estimate(model, data, options).Free.Select(row => row.Se.Value);
        var bootstrapped = Estimator
            .Estimate(model, data, options with { Bootstrap = 300 })
            .Free.Select(row => row.Se.Value);
        Assert.That(bootstrapped, Is.EqualTo(clustered).Within(15).Percent);
    }

    [TestCase("nlsy79-men.toml.1", "nlsy79-panel/men.csv", true)]
    [TestCase("keane-wolpin.toml.1", "nlsy79-keane-wolpin/kandw.dta", false)]
    public void The_first_releases_files_take_a_real_panel_to_estimates_by_race_and_a_report(
        string model,
        string panel,
        bool hasWealth
    )
    {
        using var scratch = new Scratch();
        string[] prices = hasWealth
            ? ["--set", $"data.deflator.file={Needs.PublicData("nlsy79-panel/deflator.csv")}"]
            : [];
        string modelFile = Path.Combine(Needs.Repository, "examples/models", model);
        scratch.Emax("run --out ~", [modelFile, "--data", Needs.PublicData(panel), .. prices]);

        var criteria = scratch.Rows("criterion.csv");
        Assert.That(criteria.Select(row => row["groups"]), Is.EqualTo(new[] { "black", "white" }));
        foreach (var row in criteria)
            Assert.That(Scratch.Number(row["criterion"]), Is.LessThan(Scratch.Number(row["start_criterion"])));
        Assert.That(scratch.Rows("fit.csv").Any(row => row["variable"] == "wealth"), Is.EqualTo(hasWealth));
        Assert.That(scratch.Text("report.html"), Does.Contain("start of the career is not seen"));
    }

    /// <summary>Reads a panel under some settings, in which ~ stands for a file of prices.</summary>
    private static Targets Read(string panel, params string[] mapping)
    {
        using var scratch = new Scratch();
        string prices = scratch.Write("cpi.csv", "year,cpi\n1981,50\n1982,100\n1984,100\n");
        var settings = mapping.Select(item => item.Replace("~", prices, StringComparison.Ordinal));
        return ModelFile.Load("one-type", settings).ReadData(scratch.Write("p.csv", panel));
    }

    /// <summary>
    /// One person who leaves school after week 5, works from week 14, is laid off in week 20 and goes back in week 24,
    /// and later works short hours.
    /// </summary>
    private static string WeeklyPanel()
    {
        List<string> lines = ["id,week,status,wage,hours,firm,why,wealth,left"];
        for (int week = 1; week <= 40; week++)
        {
            string status = week is < 14 or (>= 20 and < 24) ? "unemployed" : "employed";
            int hours = week < 40 ? 40 : 10;
            string why = week == 19 ? "layoff" : "";
            string wealth = week == 30 ? "500" : "";
            lines.Add($"1,{week},{status},{100 + week},{hours},7,{why},{wealth},6");
        }
        return string.Join('\n', lines);
    }

    /// <summary>Keeps every fourth quarter of a simulated panel, staggered over people.</summary>
    private static bool IsYearlyInterview(string line)
    {
        string[] cells = line.Split(',');
        double person = Scratch.Number(cells[0]);
        double quarter = Scratch.Number(cells[3]);
        return (person + quarter) % 4 == 0;
    }
}
