namespace Emax.Tests.Models.Custom;

public class LikelihoodTests
{
    /// <summary>A job is found or lost by chance alone, so the estimates are the observed rates.</summary>
    private const string Chain = """
        model = "custom"
        settings.periods = 8
        states.working = { values = [0, 1], start = 0 }
        states.region = { from = 1, to = 2, start = 1 }
        shocks.has_job.chance = "if(working, 1 - losing, finding)"
        economy.discount_factor = 0.9
        ranges = { finding = [0, 1], losing = [0, 1] }
        estimation.criterion = "likelihood"
        [[choices]]
        name = "follow"
        set = { working = "has_job" }
        [groups.all]
        exits = { losing = 0.5 }
        entries = { finding = 0.5 }
        """;

    private const string Types = "entries = [{ share = 0.4, finding = 0.15 }, { share = 0.6, finding = 0.8 }]";

    [TestCase(null, 8156, 9.7558, 1.227, 2.6275, 0.618)]
    [TestCase("data.rows=group==4 --set *.no_step=0.3919 --set *.one_step=0.5953", 4292, 10.0750, 1.582, 2.2930, 0.639)]
    public void The_bus_engines_give_Rust_table_i_x(
        string? changes,
        int months,
        double cost,
        double costError,
        double theta,
        double thetaError
    )
    {
        using var scratch = new Scratch();
        string sample = changes is null ? "" : $" --set {changes}";
        scratch.Emax($"run rust-1987 --out ~/out{sample} --data", Needs.PublicData("rust-buses/buses.csv"));
        Assert.That(scratch.Numbers("out/estimates.csv", "estimate"), Is.EqualTo(new[] { cost, theta }).Within(0.0003));
        Assert.That(
            scratch.Numbers("out/estimates.csv", "se"),
            Is.EqualTo(new[] { costError, thetaError }).Within(0.001)
        );
        Assert.That(scratch.Numbers("out/criterion.csv", "moments"), Is.EqualTo(new[] { months }));
    }

    [Test]
    public void Chance_moves_give_the_weighted_rates_whatever_the_first_states_and_the_gaps()
    {
        var random = new Random(1);
        var rows = (
            from person in Enumerable.Range(1, 300)
            from period in Enumerable.Range(1, 8)
            where random.Next(6) > 0
            select (Person: person, Period: period, Working: random.Next(3) > 0 ? 1 : 0, Weight: 1 + person % 3)
        ).ToList();
        using var scratch = new Scratch();
        scratch.Write("model.toml", Chain);
        scratch.Write(
            "panel.csv",
            "person,period,working,region,weight\n"
                + string.Concat(
                    rows.Select(row => $"{row.Person},{row.Period},{row.Working},{1 + row.Person % 2},{row.Weight}\n")
                )
        );
        var exit = scratch.Emax("estimate ~/model.toml --data ~/panel.csv --out ~/out --set estimation.scores=row");

        var moves = rows.Zip(rows.Skip(1))
            .Where(pair => pair.First.Person == pair.Second.Person && pair.First.Period + 1 == pair.Second.Period);
        foreach (var (from, estimate) in new[] { 1, 0 }.Zip(scratch.Rows("out/estimates.csv")))
        {
            var own = moves
                .Where(pair => pair.First.Working == from)
                .Select(pair => (pair.First.Weight, Moved: pair.Second.Working != from ? 1.0 : 0))
                .ToList();
            double total = own.Sum(move => move.Weight);
            double rate = own.Sum(move => move.Weight * move.Moved) / total;
            double error = Math.Sqrt(own.Sum(move => Math.Pow(move.Weight * (move.Moved - rate), 2))) / total;
            Assert.That(Scratch.Number(estimate["estimate"]), Is.EqualTo(rate).Within(1e-5));
            Assert.That(Scratch.Number(estimate["se"]), Is.EqualTo(error).Within(0.1).Percent);
        }
        Assert.That(exit.Error, Does.Contain("starts afresh after"));
    }

    [Test]
    public void Intervals_of_a_mixture_cover_the_truth()
    {
        using var scratch = new Scratch();
        scratch.Write("model.toml", Chain.Replace("entries = { finding = 0.5 }", Types, StringComparison.Ordinal));
        scratch.Emax(
            "montecarlo ~/model.toml --samples 200 --people 1000 --set estimation.unobserved_periods=modelled --out ~/out"
        );
        Assert.That(
            scratch.Numbers("out/montecarlo.csv", "coverage"),
            Has.Length.EqualTo(5).And.All.InRange(0.905, 0.99)
        );
        Assert.That(scratch.Numbers("out/montecarlo.csv", "bias"), Has.All.InRange(-0.006, 0.006));
        Assert.That(scratch.Numbers("out/montecarlo.csv", "intervals"), Has.All.EqualTo(200));
    }

    [Test]
    public void With_late_entry_and_gaps_a_mixture_comes_back_only_if_the_unobserved_periods_are_modelled()
    {
        using var scratch = new Scratch();
        scratch.Write("model.toml", Chain.Replace("entries = { finding = 0.5 }", Types, StringComparison.Ordinal));
        scratch.Emax("simulate ~/model.toml --people 8000 --out ~/sample");
        var random = new Random(2);
        File.WriteAllLines(
            scratch["messy.csv"],
            File.ReadLines(scratch["sample/panel.csv"]).Where((_, row) => row == 0 || random.Next(10) > 2)
        );

        var truth = CustomFile.Load(scratch.Text("model.toml")).Parameters;
        double LargestMiss(string unobserved)
        {
            scratch.Emax(
                $"estimate ~/model.toml --data ~/messy.csv --set estimation.unobserved_periods={unobserved} --out ~/{unobserved}"
            );
            return scratch
                .Rows($"{unobserved}/estimates.csv")
                .Max(row =>
                    Math.Abs(Scratch.Number(row["estimate"]) - truth[row["parameter"]]) / Scratch.Number(row["se"])
                );
        }
        Assert.That(LargestMiss("modelled"), Is.LessThan(3));
        Assert.That(LargestMiss("skipped"), Is.GreaterThan(5));
    }

    [Test]
    public void A_batch_of_starts_and_a_bootstrap_agree_with_one_search()
    {
        using var scratch = new Scratch();
        scratch.Write("model.toml", Chain.Replace("entries = { finding = 0.5 }", Types, StringComparison.Ordinal));
        scratch.Emax("simulate ~/model.toml --people 600 --out ~/sample");
        const string Job = "~/model.toml --data ~/sample/panel.csv";
        Assert.That(scratch.Emax($"estimate {Job} --out ~/one").Error, Does.Contain("tell the types apart"));
        scratch.Emax($"estimate {Job} --out ~/boot --set estimation.bootstrap=60");
        scratch.Emax($"batch plan multistart {Job} --tasks 3 --out ~/starts");
        scratch.Emax("batch submit ~/starts --local");
        Assert.That(
            scratch.Numbers("boot/estimates.csv", "se"),
            Is.EqualTo(scratch.Numbers("one/estimates.csv", "se")).Within(35).Percent
        );
        Assert.That(
            scratch.Numbers("starts/criterion.csv", "log_likelihood"),
            Is.EqualTo(scratch.Numbers("one/criterion.csv", "log_likelihood")).Within(1e-4)
        );
    }

    [TestCase(
        "1,1,0,1\n1,2,1,1\n1,3,1,2",
        "",
        "row 4: the model rules out the move from working = 1 and region = 1 to working = 1 and region = 2"
    )]
    [TestCase("1,1,0,1\n1,2,1,1\n1,3,0,1", " --set *.losing=0", "row 4: the model rules out")]
    [TestCase("1,1,0,1\n1,2,0.5,1", "", "row 3: working is 0.5")]
    [TestCase("1,1,0,1\n1,3,1,1", "", "two consecutive periods")]
    [TestCase("1,1,0,1\n1,2,1,1", " --set estimation.weighting=optimal", "does not apply")]
    public void A_panel_that_the_likelihood_cannot_take_is_refused(string rows, string options, string expected)
    {
        using var scratch = new Scratch();
        scratch.Write("model.toml", Chain);
        scratch.Write("panel.csv", $"person,period,working,region\n{rows}\n");
        Assert.That(
            scratch.Refusal($"estimate ~/model.toml --data ~/panel.csv --out ~/out{options}"),
            Does.Contain(expected)
        );
    }
}
