namespace Emax.Tests.Models.Custom;

public class CustomCommandTests
{
    private const string TwoGroups = """
        model = "custom"
        settings = { periods = 12, pool = 4 }
        states.wage = { from = 1, to = 4, cells = 6, zero = true, start = 0 }
        formulas.working = "wage > 0"
        economy = { income = "if(working, wage, benefit)", risk_aversion = 2, discount_factor = "patience", taste_shock = 0.2 }
        parameters.patience = 0.9
        ranges = { offer_rate = [0, 1], layoff_rate = [0, 1], log_mean = [0, 2] }
        estimation.free = ["*.offer_rate", "*.layoff_rate", "*.log_mean"]
        decompositions = [{ from = "poor", to = "rich" }]
        experiments = [{ name = "Nothing", scale = { patience = 1 } }, { name = "More", shift = { "*.benefit" = 0.3 } }]
        [shocks]
        laid_off = { chance = "working * layoff_rate" }
        offer = { chance = "if(working, 0, offer_rate)" }
        offered = { on = "wage", log_mean = "log_mean", log_sd = 0.4 }
        [[choices]]
        name = "accept"
        when = "offer"
        set = { wage = "offered" }
        [[choices]]
        name = "wait"
        set = { wage = "if(laid_off, 0, wage)" }
        [moments]
        employment = { mean = "working" }
        loss = { mean = "not working", among = "before(working)", pool = "all" }
        log_wage = { mean = "log(wage)", among = "working" }
        wage_spread = { sd = "log(wage)", among = "working", pool = "all" }
        outlay = { mean = "benefit * (not working)", pool = "all" }
        [groups.poor]
        labor = { offer_rate = 0.4, layoff_rate = 0.1, log_mean = 0.5 }
        policy = [{ share = 0.5, benefit = 0.4 }, { share = 0.5, benefit = 0.8 }]
        [groups.rich]
        labor = { offer_rate = 0.6, layoff_rate = 0.05, log_mean = 0.8 }
        policy = [{ share = 0.5, benefit = 0.4 }, { share = 0.5, benefit = 0.8 }]
        """;

    [Test]
    public void A_whole_run_on_a_simulated_panel_gives_back_the_parameters_with_gaps_and_effects()
    {
        using var scratch = new Scratch();
        scratch.Write("model.toml", TwoGroups);
        scratch.Emax("simulate ~/model.toml --people 3000 --out ~/sample");
        var exit = scratch.Emax(
            "run ~/model.toml --data ~/sample/panel.csv --set *.offer_rate=0.8 --set patience=0.9 --out ~/out"
        );
        Assert.That(exit.Error, Does.Contain("outlay is not fitted, since the data has no parameter, such as benefit"));

        var truth = CustomFile.Load(TwoGroups).Parameters;
        foreach (var row in scratch.Rows("out/estimates.csv"))
            Assert.That(
                Scratch.Number(row["estimate"]),
                Is.EqualTo(truth[row["parameter"]]).Within(3.5 * Scratch.Number(row["se"])),
                row["parameter"]
            );
        var gaps = scratch
            .Rows("out/decomposition.csv")
            .ToLookup(row => row["block"], row => Scratch.Number(row["contribution"]));
        Assert.That(gaps["policy"], Is.Not.Empty.And.All.Zero);
        var effects = scratch
            .Rows("out/experiments.csv")
            .Where(row => row["outcome"] == "employment")
            .ToLookup(row => row["experiment"], row => Scratch.Number(row["effect"]));
        Assert.That(effects["Nothing"], Is.Not.Empty.And.All.Zero);
        Assert.That(effects["More"], Is.All.Negative);

        scratch.Emax("solve ~/out/model.toml --out ~/again");
        Assert.That(scratch.Text("again/moments.csv"), Is.EqualTo(scratch.Text("out/moments.csv")));
    }

    /// <summary>People leave the survey early, so its pooled periods are not the population's.</summary>
    [Test]
    public void A_real_panel_is_mapped_and_the_model_pools_its_periods_as_the_panel_does()
    {
        using var scratch = new Scratch();
        scratch.Write("model.toml", TwoGroups.Replace("pool = 4", "pool = 12", StringComparison.Ordinal));
        scratch.Emax("simulate ~/model.toml --people 6000 --group poor --out ~/sample");
        var kept = scratch
            .Rows("sample/panel.csv")
            .Where(row => Scratch.Number(row["period"]) <= 1 + Scratch.Number(row["person"]) % 5)
            .ToList();
        string Line(Dictionary<string, string> row) =>
            $"{row["person"]},{1990 + Scratch.Number(row["period"])},{row["working"]}\n";
        scratch.Write("real.csv", "id,year,job\n" + string.Concat(kept.Select(Line)));
        File.AppendAllText(
            scratch["model.toml"],
            "\n[data]\ncolumns = { person = 'id', time = 'year', working = 'job' }"
        );

        const string Command = "solve ~/model.toml --group poor --data ~/real.csv --out ~/out";
        Assert.That(scratch.Refusal(Command), Does.Contain("data.first_period"));
        var exit = scratch.Emax($"{Command} --set data.first_period=1991");
        Assert.That(exit.Error, Does.Contain("log_wage is not fitted, since the data has no wage"));
        var fit = scratch.Rows("out/fit.csv").Single(row => row["variable"] == "employment");
        double actual = kept.Average(row => Scratch.Number(row["working"]));
        Assert.That(Scratch.Number(fit["actual"]), Is.EqualTo(actual).Within(1e-12));
        Assert.That(Scratch.Number(fit["predicted"]), Is.EqualTo(actual).Within(3 * Scratch.Number(fit["se"])));
        Assert.That(
            CustomFile.Load(scratch.Text("model.toml")).Moments().Value("employment", 1),
            Is.GreaterThan(actual + 0.1)
        );
    }

    [Test]
    public void What_a_panel_has_that_the_model_has_not_is_named_and_does_not_stop_the_fit()
    {
        using var scratch = new Scratch();
        const string More = """
            [moments]
            by_wage = { mean = "wage == before(wage)", among = "before(working)", by = "working", pool = "all" }
            by_sign = { mean = "1", by = "wage < 0", pool = "all" }
            middle = { quantile = 0.5, of = "wage", among = "working", pool = "all" }
            """;
        scratch.Write(
            "model.toml",
            TwoGroups
                .Replace("[moments]", More, StringComparison.Ordinal)
                .Replace("parameters.patience", "parameters.spare = 1\nparameters.patience", StringComparison.Ordinal)
        );
        scratch.Emax("simulate ~/model.toml --people 400 --group poor --out ~/sample");
        var random = new Random(1);
        string Line(Dictionary<string, string> row, int at) =>
            $"{row["person"]},{row["period"]},{(at == 7 ? -1 : Scratch.Number(row["wage"]) * (1 + 0.01 * random.NextDouble()))}\n";
        scratch.Write(
            "real.csv",
            "person,period,wage\n" + string.Concat(scratch.Rows("sample/panel.csv").Select(Line))
        );

        string said = scratch.Emax("estimate ~/model.toml --group poor --data ~/real.csv --out ~/out").Error;
        Assert.That(
            said,
            Does.Contain("row 9: wage is -1")
                .And.Contain("nobody can reach")
                .And.Contain("Not fitted: middle")
                .And.Contain("No formula uses the parameter spare")
        );
        var stayed = scratch.Rows("out/fit.csv").Single(row => row["variable"] == "by_wage" && row["cell"] == "1");
        Assert.That(stayed["actual"], Is.EqualTo("1"), "A change within a cell is none.");

        said = scratch
            .Emax(
                "moments ~/model.toml --set default_groups=poor --data ~/real.csv --set data.rows=period==2|4 --out ~/gaps"
            )
            .Error;
        Assert.That(said, Does.Contain("loss is not fitted").And.Contain("consecutive periods"));
    }

    [Test]
    public void Intervals_of_estimates_by_moments_cover_the_truth()
    {
        using var scratch = new Scratch();
        scratch.Write("model.toml", TwoGroups);
        scratch.Emax("montecarlo ~/model.toml --group poor --samples 200 --people 500 --out ~/out");
        Assert.That(
            scratch.Numbers("out/montecarlo.csv", "coverage"),
            Has.Length.EqualTo(3).And.All.InRange(0.905, 0.99)
        );
        Assert.That(scratch.Numbers("out/montecarlo_tests.csv", "rejection_rate"), Has.All.InRange(0.01, 0.1));
    }

    [Test]
    public void Solve_reports_the_size_the_Euler_errors_and_rules_that_add_up()
    {
        using var scratch = new Scratch();
        string printed = scratch.Emax("solve retirement --out ~/out").Out;
        Assert.That(
            printed,
            Does.Match("over all 20 periods +59").And.Contain("Euler-equation errors").And.Not.Contain("too coarse")
        );
        Assert.That(
            scratch.Emax("solve retirement --set solver.wealth_points=15 --out ~/coarse").Unwrapped,
            Does.Contain("too coarse")
        );

        var choices = scratch.Rows("out/policy_choices.csv").Where(row => row["chance_work"] != "").ToList();
        Assert.That(
            choices.Select(row => Scratch.Number(row["chance_work"]) + Scratch.Number(row["chance_retire"])),
            Is.All.EqualTo(1).Within(1e-12)
        );
        Assert.That(
            choices.Where(row => row["working"] == "0").Select(row => row["chance_work"]),
            Is.Not.Empty.And.All.EqualTo("0")
        );
        var last = scratch.Rows("out/policy_savings.csv").Where(row => row["period"] == "20" && row["worked"] == "1");
        Assert.That(
            last.Select(row => Scratch.Number(row["consumption"]) - Scratch.Number(row["wealth"])),
            Is.Not.Empty.And.All.EqualTo(20).Within(1e-9)
        );
    }

    [Test]
    public void The_bundled_fit_to_benefit_exhaustion_is_at_its_estimate_and_beats_the_authors()
    {
        using var scratch = new Scratch();
        scratch.Emax(
            "estimate benefit-exhaustion --out ~/out --data",
            Needs.PublicData("benefit-exhaustion/moments.csv")
        );
        var search = scratch.Rows("out/criterion.csv").Single();
        Assert.That(search["moments"], Is.EqualTo("27"));
        Assert.That(
            Scratch.Number(search["start_criterion"]),
            Is.EqualTo(Scratch.Number(search["criterion"])).Within(0.1).And.LessThan(246 * 0.997 * 0.997)
        );
        Assert.That(scratch.Text("out/fit.csv"), Does.Contain("spending,0,-5,"));

        var bundled = ModelFile.Load("benefit-exhaustion").Covariance;
        Assert.That(
            scratch.Numbers("out/estimates.csv", "se"),
            Is.EqualTo(bundled.Paths.Select((_, k) => Math.Sqrt(bundled[k, k]))).Within(5).Percent
        );
    }
}
