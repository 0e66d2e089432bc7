namespace Emax.Tests;

/// <summary>Robustness, accuracy, the table for a journal and the findings, on a simulated panel without wealth.</summary>
public class RefereeTests
{
    private const string Model = """
        model = "job-search"
        [settings]
        years = 3
        [data]
        file = "panel.csv"
        columns = { person = "person", time = "quarter", group = "group", status = "status", wage = "wage" }
        period = "quarter"
        start = { time = 1 }
        [estimation]
        free = ["*.layoff_rate", "*.log_wage_mean"]
        hold_back = ["*/3"]
        [robustness]
        "*.offer_rate_unemployed" = [0.4]
        [[decompositions]]
        from = "black"
        to = "white"
        """;

    private static Scratch scratch;
    private static Exit run;

    [OneTimeSetUp]
    public void Run()
    {
        scratch = new Scratch();
        scratch.Write("model.toml", $"{Model}\n{Group("black", layoffRate: 0.15)}\n{Group("white", layoffRate: 0.06)}");
        scratch.Write("panel.csv", "");
        scratch.Emax("simulate ~/model.toml --people 600 --out ~/sample");
        File.Move(scratch["sample/panel.csv"], scratch["panel.csv"], overwrite: true);
        run = scratch.Emax("run ~/model.toml --out ~/run");
    }

    [OneTimeTearDown]
    public void Clean() => scratch.Dispose();

    [Test]
    public void The_findings_open_with_the_fit_and_fill_no_more_than_a_screen()
    {
        string[] lines = run.Out.TrimEnd().Split('\n');
        Assert.That(lines.First(line => line.StartsWith('-')), Does.StartWith("- The model fits the data."));
        Assert.That(lines, Has.Length.LessThan(30));
        Assert.That(lines[..^1].Max(line => line.Length), Is.AtMost(100));
    }

    [Test]
    public void They_set_the_datas_gap_beside_the_models_and_are_silent_where_the_data_is()
    {
        Assert.That(run.Unwrapped, Does.Contain("in the data (standard error").And.Contain("alike in the rest"));
        Assert.That(run.Unwrapped, Does.Not.Contain("wealth").IgnoreCase);
        Assert.That(scratch.Text("run/report.html"), Does.Not.Match(@"black/\w+/\d"));
    }

    [Test]
    public void A_wrong_model_is_said_to_be_rejected()
    {
        var exit = scratch.Emax("run ~/model.toml --set *.log_wage_sd=0.9 --out ~/wrong");
        Assert.That(exit.Out, Does.Contain("- The data rejects the model"));
    }

    [Test]
    public void The_true_model_predicts_the_year_that_was_held_back()
    {
        Assert.That(scratch.Numbers("run/held_back.csv", "period"), Has.All.EqualTo(3));
        Assert.That(scratch.Numbers("run/criterion.csv", "held_back_p"), Has.All.GreaterThan(0.01));
        Assert.That(run.Unwrapped, Does.Contain("Out of sample"));
    }

    [Test]
    public void A_check_of_robustness_finds_what_a_run_at_its_value_finds()
    {
        scratch.Emax("run ~/model.toml --set *.offer_rate_unemployed=0.4 --out ~/byhand");
        var gaps = scratch.Rows("byhand/decomposition.csv");
        var byHand = gaps.First(row => row["outcome"] == "unemployment" && row["period"] == "12");
        var check = scratch
            .Rows("run/robustness.csv")
            .Single(row => row["finding"].StartsWith("Gap in unemployment", StringComparison.Ordinal));

        double gap = Scratch.Number(byHand["gap"]);
        Assert.That(Scratch.Number(check["result"]), Is.EqualTo(gap).Within(0.2).Percent);
        Assert.That(Scratch.Number(check["baseline"]), Is.Not.EqualTo(gap).Within(1).Percent);
    }

    [TestCase("\"data.people\" = [[\"ever person < 30\"]]", "people")]
    [TestCase("\"solver.wage_max\" = [1010]", "offers")]
    public void A_checks_own_warnings_are_passed_on(string check, string words)
    {
        scratch.Write(
            "check.toml",
            scratch.Text("model.toml").Replace("[robustness]", $"[robustness]\n{check}", StringComparison.Ordinal)
        );
        var lines = scratch.Emax("run ~/check.toml --group black --out ~/check").Error.Split('\n');
        var ofChecks = lines.Where(line => line.StartsWith("warning: At ", StringComparison.Ordinal));
        Assert.That(ofChecks.Select(line => line.Split(": ", 3)[^1]), Has.Some.Contains(words));
    }

    [Test]
    public void A_mistyped_check_is_refused()
    {
        scratch.Write(
            "typo.toml",
            scratch
                .Text("model.toml")
                .Replace("\"*.offer_rate_unemployed\"", "\"*.offer_rat\"", StringComparison.Ordinal)
        );
        Assert.That(scratch.Refusal("run ~/typo.toml --out ~/typo"), Does.Contain("offer_rat"));
    }

    [Test]
    public void Only_coarse_grids_get_a_warning_of_accuracy()
    {
        var coarse = scratch.Emax("run ~/model.toml --set solver.wage_points=4 --out ~/coarse");
        Assert.That(coarse.Error, Does.Contain("On finer grids"));
        Assert.That(run.Error, Does.Not.Contain("On finer grids"));
    }

    [Test]
    public void The_journals_table_has_the_estimates_their_errors_and_tests_of_equality()
    {
        var table = scratch.Rows("run/tables/estimates_by_group.csv");
        var layoffs = scratch.Rows("run/estimates.csv").Single(row => row["parameter"] == "black.labor.1.layoff_rate");
        Assert.That(table[0]["Parameter"], Does.StartWith("Layoff rate"));
        Assert.That(Scratch.Number(table[0]["black"]), Is.EqualTo(Scratch.Number(layoffs["estimate"])).Within(1e-4));
        Assert.That(table[1]["black"], Does.Match(@"^\(0\.00\d\d\)$"));

        // The groups differ in their layoffs, and not in their offers.
        Assert.That(Scratch.Number(table[0]["Equal (p)"]), Is.LessThan(0.001));
        Assert.That(Scratch.Number(table[2]["Equal (p)"]), Is.GreaterThan(0.01));
    }

    [Test]
    public void A_gap_near_zero_is_not_shared_out()
    {
        var exit = scratch.Emax(
            "decompose ~/model.toml --from black --to white --set white.labor.1.layoff_rate=0.1499 --out ~/same"
        );
        Assert.That(exit.Out, Does.Contain("too near zero").And.Not.Contain("is due to"));
    }

    private static string Group(string name, double layoffRate) =>
        $"""
            [[groups.{name}.labor]]
            offer_rate_unemployed = 0.6
            offer_rate_employed = 0.3
            layoff_rate = {Text.Exact(layoffRate)}
            log_wage_mean = 7.6
            log_wage_sd = 0.5
            offer_trend_unemployed = 0
            offer_trend_employed = 0
            layoff_trend = 0
            wage_growth = 0.008
            wage_growth_squared = -4e-5
            [[groups.{name}.wealth]]
            borrowing_share = 0.04
            log_wealth_mean = 8
            log_wealth_sd = 1
            [[groups.{name}.taste]]
            transfers = 700
            risk_aversion = 1.2
            work_disutility = 0.03
            """;
}
