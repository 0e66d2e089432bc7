namespace Emax.Tests;

/// <summary>The examples that are results on the NLSY79.</summary>
public class Nlsy79Tests
{
    private static readonly string[] Groups = ["black", "white"];

    [TestCase("nlsy79-men", "nlsy79-panel/men.csv")]
    [TestCase("keane-wolpin", "nlsy79-keane-wolpin/kandw.dta")]
    public void The_bundled_moments_are_those_of_the_panel(string example, string panel)
    {
        var file = ModelFile.Load(example);
        var fresh = file.ReadData(Needs.PublicData(panel)).Moments.Where(moment => moment.Value is not null).ToList();
        var bundled = file.ReadData().Moments;
        Assert.That(Compare.Largest(bundled, fresh), Is.LessThan(1e-12));
        Assert.That(
            fresh.Select(moment => bundled.Find(moment.Key).Se),
            Is.EqualTo(fresh.Select(moment => moment.Se)).Within(1e-6)
        );
    }

    /// <summary>The two shares of a block come near their bounds together, as do tied parameters.</summary>
    [TestCase("keane-wolpin", 0, "alike in the rest")]
    [TestCase("nlsy79-men", 4, "95% interval")]
    public void The_run_fits_is_identified_and_holds_on_finer_grids(string example, int mostNearBounds, string causes)
    {
        using var scratch = new Scratch();
        var exit = scratch.Emax($"run {example} --out ~");
        var searches = scratch.Rows("criterion.csv");
        Assert.That(searches.Select(row => row["end"]), Is.EqualTo(["converged", "converged"]));
        foreach (var row in searches)
            Assert.That(Scratch.Number(row["overid_statistic"]), Is.AtMost(1.5 * Scratch.Number(row["overid_df"])));

        var others = scratch.Rows("estimates.csv").Select(row => row["status"]).Where(status => status != "identified");
        Assert.That(others.ToList(), Has.Count.AtMost(mostNearBounds).And.All.EqualTo("near-bound"));
        Assert.That(
            exit.Unwrapped,
            Does.Contain("- The model fits").And.Contain(causes).And.Contain("other assumptions")
        );
        Assert.That(exit.Error, Does.Not.Contain("a moment moves"));

        // Transfers move reservation wages by less than a wage cell, as the manual says.
        var moving = scratch.Rows("tables/accuracy.csv").Where(row => row["Moves"] == "yes");
        Assert.That(
            moving.Select(row => row["Finding"]),
            Has.All.Match("^Effect of \"Higher transfers\" on (unemployment|mean wage) ")
        );
    }

    /// <summary>Each is averaged over years, and must lie within two of a single year's errors.</summary>
    [TestCase("status", "employed", 1, 1)]
    [TestCase("log_wage", "variance", 1, 10)]
    [TestCase("log_wage_4q", "autocovariance", 1, 10)]
    [TestCase("log_wage_8q", "autocovariance", 1, 10)]
    [TestCase("wealth", "p50", 7, 10)]
    [TestCase("wealth", "1", 2, 10)]
    [TestCase("wealth", "2", 2, 10)]
    public void The_files_values_match_the_facts_that_the_papers_model_misses(
        string variable,
        string cell,
        int first,
        int last
    )
    {
        var file = ModelFile.Load("nlsy79-men");
        var data = file.ReadData();
        var model = file.Model.ComparedWith(data).Moments();
        foreach (string group in Groups)
        {
            bool IsOfFact(MomentKey key) =>
                key == new MomentKey(group, variable, Math.Clamp(key.Period, first, last), cell);
            var facts = data.Moments.Where(moment => IsOfFact(moment.Key) && moment.Se > 0).ToList();
            double miss = facts.Average(moment => model.Find(moment.Key).Value - moment.Value).Value;
            Assert.That(Math.Abs(miss), Is.LessThan(2 * facts.Average(moment => moment.Se)), group);
        }
    }

    [TestCase("settings.wage_bins=[2500, 4000, 6000]", "wage_bins = [2000, 3000, 4500]")]
    [TestCase("settings.wage_bins=[2000, 3000, 4500, 6000]", "wage_bins = [2000, 3000, 4500]")]
    [TestCase("settings.wealth_bins=[-1, 0, 5000, 20000, 90000]", "wealth_bins = [-1, 0, 5000, 20000, 100000]")]
    public void Moments_that_were_counted_in_other_bins_are_refused(string change, string words)
    {
        using var scratch = new Scratch();
        Assert.That(scratch.Refusal("solve nlsy79-men --out ~ --set", change), Does.Contain(words));
    }

    [Test]
    public void Freeing_one_variants_parameter_frees_its_tie()
    {
        using var scratch = new Scratch();
        scratch.Emax("estimate keane-wolpin --group black --free black.labor.1.layoff_rate --out ~");
        double[] estimates = scratch.Numbers("estimates.csv", "estimate");
        Assert.That(estimates, Is.EqualTo([estimates[0], estimates[0]]));
    }

    [Test]
    public void A_check_that_needs_the_panel_says_so()
    {
        using var scratch = new Scratch();
        scratch.Emax("init keane-wolpin --out ~");
        scratch.Replace("keane-wolpin.toml", "[robustness]", "[robustness]\nwage_lags = [[0]]");
        var exit = scratch.Emax("run ~/keane-wolpin.toml --free *.layoff_rate --out ~/out");
        Assert.That(exit.Error, Does.Contain("At wage_lags = [0] there is no result. That needs the panel"));
    }

    [Test]
    public void Work_that_the_first_release_began_goes_on_with_its_file()
    {
        using var scratch = Released.Copy();
        var resumed = new Emax.Workflow.Request("nlsy79-men")
        {
            OutputFolder = scratch["stopped-chi-square"],
            Resume = true,
        };
        string ModelOf(Emax.Workflow.Request request) =>
            Emax.Workflow.RevisedExamples.AsBegun(request, isBatch: false).Model;

        Assert.That(ModelFile.Load(ModelOf(resumed)).Model.Parameters.Has("black.labor.2.share"), Is.False);
        Assert.That(ModelOf(resumed with { Resume = false }), Is.EqualTo("nlsy79-men"));
    }
}
