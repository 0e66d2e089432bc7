namespace Emax.Tests;

/// <summary>Two opposite corners of the manual's Monte Carlo table. All eight would not fit in CI's time.</summary>
[Category("Study")]
public class CoverageStudies
{
    private const int Samples = 400;

    private const string Yearly = """
        [data]
        columns = { person = "person", time = "year", status = "status", wage = "wage", wealth = "wealth" }
        period = "year"
        start = { time = 1 }
        interview_quarter = 2
        """;

    private const string Policy = """
        [[experiments]]
        name = "Higher transfers"
        shift = { "*.transfers" = 100 }
        """;

    [TestCase(2000, "quarterly", "chi-square")]
    [TestCase(500, "yearly", "optimal")]
    public void Intervals_cover_the_truth_and_the_test_has_its_size(int people, string interviews, string weighting)
    {
        using var scratch = new Scratch();
        scratch.Emax("init one-type --out ~");
        scratch.Write(
            "study.toml",
            $"{scratch.Text("one-type.toml")}\n{Policy}\n{(interviews == "yearly" ? Yearly : "")}\n"
        );
        scratch.Emax(
            $"montecarlo ~/study.toml --samples {Samples} --people {people} --effects --out ~/out",
            "--set",
            $"estimation.weighting={weighting}"
        );

        var effect = scratch.Rows("out/montecarlo_effects.csv").Single(row => row["outcome"] == "unemployment");
        Dictionary<string, string>[] rows = [.. scratch.Rows("out/montecarlo.csv"), effect];
        double[] coverage = Array.ConvertAll(rows, row => Scratch.Number(row["coverage"]));
        double rejections = Scratch.Number(scratch.Rows("out/montecarlo_tests.csv").Single()["rejection_rate"]);
        TestContext.Out.WriteLine($"Coverage {string.Join(' ', coverage)}; rejections {rejections}");

        Assert.That(rows.Select(row => Scratch.Number(row["intervals"])), Has.Exactly(10).AtLeast(0.98 * Samples));
        Assert.That(coverage.Average(), Is.InRange(0.93, 0.97));
        Assert.That(coverage, Has.All.AtLeast(0.91));
        Assert.That(rejections, Is.InRange(0.02, 0.09));
    }

    /// <summary>The first quarter of the manual's study, so its bounds are twice as wide.</summary>
    [Test]
    public void With_reporting_errors_the_additions_are_recovered_and_their_intervals_cover()
    {
        using var scratch = new Scratch();
        string model = Path.Combine(Needs.Repository, "examples/reporting-errors.toml");
        scratch.Emax("montecarlo --samples 100 --people 1000 --out ~", model);

        double[] coverage = scratch.Numbers("montecarlo.csv", "coverage");
        var biases = scratch.Numbers("montecarlo.csv", "bias").Zip(scratch.Numbers("montecarlo.csv", "mean_se"));
        Assert.That(biases.Select(pair => pair.First / pair.Second), Has.All.Zero.Within(0.75));
        Assert.That(coverage, Has.Length.EqualTo(8).And.All.AtLeast(0.87));
        Assert.That(coverage.Average(), Is.InRange(0.91, 0.99));
    }
}
