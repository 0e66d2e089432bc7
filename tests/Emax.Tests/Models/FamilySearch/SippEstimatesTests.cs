using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>The example that holds our estimates on the SIPP, and the estimation that makes them.</summary>
public class SippEstimatesTests
{
    private const string Estimates = "sipp-couples";
    private const string Quick = $"{Estimates} --threads 1 --set solver.wage_points=20 --set solver.wealth_points=32";

    private static string SippMoments => Needs.PublicData("sipp-couples-moments/sipp-moments.csv");

    [TestCase("hs_0-1", 29.6)]
    [TestCase("hs_2plus", 40.2)]
    [TestCase("college_0-1", 28.9)]
    [TestCase("college_2plus", 33.2)]
    public void The_bundled_values_have_the_criterion_that_the_manual_gives(string sample, double criterion)
    {
        using var scratch = new Scratch();
        scratch.Emax($"solve {Estimates} --group {sample} --threads 1 --out ~ --data", SippMoments);

        var fitted = scratch.Rows("fit.csv");
        Assert.That(fitted, Has.Count.EqualTo(30));
        Assert.That(fitted.Sum(row => Math.Pow(MissInStandardErrors(row), 2)), Is.EqualTo(criterion).Within(0.05));
    }

    [Test, Category("Study")]
    public void Another_step_of_the_search_stays_at_the_bundled_values_and_gives_the_bundled_errors()
    {
        using var scratch = new Scratch();
        scratch.Emax(
            $"estimate {Estimates} --set estimation.max_iterations=1 --group {Group} --threads 1 --out ~ --data",
            SippMoments
        );

        var bundled = ModelFile.Load(Estimates);
        var rows = scratch.Rows("estimates.csv");
        Assert.That(rows, Has.Count.EqualTo(13));
        foreach (var row in rows)
        {
            string path = row["parameter"];
            int index = bundled.Covariance.Paths.ToList().IndexOf(path);
            double se = Math.Sqrt(bundled.Covariance[index, index]);
            Assert.That(Scratch.Number(row["estimate"]), Is.EqualTo(bundled.Model.Parameters[path]).Within(0.1 * se));
            Assert.That(Scratch.Number(row["se"]), Is.EqualTo(se).Within(10).Percent, path);
        }
    }

    /// <summary>The simulator shares no code with the exact moments' move, and its wages are real numbers.</summary>
    [Test, Category("Study")]
    public void Known_preferences_and_labor_markets_come_back_from_a_simulated_panel()
    {
        const string Sample = "hs_2plus";
        string[] wrongStart =
        [
            "shares.11=0.9",
            "shares.12=0.1",
            "husband.offer_rate_employed=0.25",
            "wife.offer_rate_*=0.07",
            "*.layoff_rate=0.01",
            "*.log_wage_mean_*=5.8",
            "husband.leisure_low=0",
            "wife.leisure_low=0.1",
            "couple.joint_leisure=0.05",
        ];
        string sets = string.Join(' ', wrongStart.Select(setting => $"--set {Sample}.{setting}"));
        using var scratch = new Scratch();
        scratch.Emax($"simulate {Quick} --group {Sample} --people 5000 --seed 1 --out ~");

        scratch.Emax($"estimate {Quick} --group {Sample} {sets} --data ~/panel.csv --out ~/estimate");

        var truth = ModelFile.Load(Estimates).Model.Parameters;
        var rows = scratch.Rows("estimate/estimates.csv");
        Assert.That(rows.Select(row => row["status"]).ToList(), Has.Count.EqualTo(13).And.All.EqualTo("identified"));
        foreach (var row in rows)
        {
            double allowed = 3 * Scratch.Number(row["se"]);
            Assert.That(Scratch.Number(row["estimate"]), Is.EqualTo(truth[row["parameter"]]).Within(allowed));
        }
    }

    [Test]
    public void Without_data_the_report_has_effects_with_intervals_beside_the_papers()
    {
        using var scratch = new Scratch();
        scratch.Emax($"run {Estimates} --threads 1 --set solver.wage_points=8 --set solver.wealth_points=16 --out ~");

        var onHim = scratch.Rows("experiments.csv").First(row => row["outcome"] == "nonemployment_husband");
        Assert.That(Scratch.Number(onHim["lower"]), Is.Positive.And.LessThan(Scratch.Number(onHim["effect"])));
        Assert.That(scratch.Text("report.html"), Does.Contain("continuous wages").And.Contain("Table 4: experiments"));
    }
}
