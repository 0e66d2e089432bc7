using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>The family-search model as a user meets it: through files, commands and estimation.</summary>
public class FamilyCommandTests
{
    private const string Quick = $"{Example} --set solver.wage_points=15 --set solver.wealth_points=41";

    [Test]
    public void Known_parameters_come_back_from_the_models_own_moments()
    {
        var truth = Load(Coarse);
        var withErrors = MomentsOf(truth).Select(moment => moment with { Se = 0.01 * moment.Value + 0.001 });
        var data = new Targets(new MomentSet(withErrors));
        var start = Load(
            Coarse,
            $"{Group}.husband.layoff_rate=0.008",
            $"{Group}.wife.offer_rate_nonemployed=0.06",
            $"{Group}.husband.log_wage_mean_high=6.3",
            $"{Group}.husband.transfers=170"
        );
        var changed = start.Parameters.Where(parameter => parameter.Value != truth.Parameters[parameter.Path]);
        string[] free = [.. changed.Select(parameter => parameter.Path)];

        var estimate = Estimator.Estimate(start, data, new() { Free = free });

        var ratiosToTruth = estimate.Free.Select(row => row.Value / truth.Parameters[row.Path]).ToList();
        Assert.That(ratiosToTruth, Has.Count.EqualTo(4).And.All.EqualTo(1).Within(0.005));
    }

    [Test]
    public void A_simulated_panel_gives_the_exact_moments_and_then_estimates_that_start_from_its_couples()
    {
        using var scratch = new Scratch();
        scratch.Emax($"simulate {Example} --set {Coarse} --people 6000 --seed 4 --out ~/sample");
        scratch.Emax($"solve {Example} --set {Coarse} --data ~/sample/panel.csv --out ~/fit");
        double[] misses = [.. scratch.Rows("fit/fit.csv").Where(IsWellMeasured).Select(MissInStandardErrors)];
        Assert.That(misses, Has.Length.GreaterThan(70).And.All.LessThan(4));

        scratch.Emax(
            $"estimate {Example} --set {Coarse} --data ~/sample/panel.csv --free *.wife.layoff_rate "
                + "--set *.wife.layoff_rate=0.02 --set estimation.weighting=inverse-variance --out ~/estimate"
        );
        var found = scratch.Rows("estimate/estimates.csv").Single();
        Assert.That(Scratch.Number(found["estimate"]), Is.EqualTo(0.0104).Within(3 * Scratch.Number(found["se"])));

        var solvedAgain = MomentsOf(ModelFile.Load(scratch["estimate/model.toml"]).Model);
        var written = MomentsFile.Read(scratch["estimate/moments.csv"]).Moments;
        Assert.That(Compare.Largest(solvedAgain, written), Is.LessThan(1e-12));
    }

    [Test]
    public void The_report_names_the_mode_and_whose_parameters_it_has_and_sets_the_tables_beside_ours()
    {
        using var scratch = new Scratch();
        scratch.Emax($"run {Quick} --out ~");
        string report = scratch.Text("report.html");
        string[] labels = ["converged mode", "estimates (Table 3)", "Ours, 15 steps"];
        string[] tables = ["Table E1", "Table E2", "Table E3", "Table E5"];
        foreach (string words in labels.Concat(tables))
            Assert.That(report, Does.Contain(words));

        var refit = scratch.Emax($"solve {Quick} --group hs_0-1_refit --set solver.mode=replication --out ~");
        Assert.That(refit.Out, Does.Contain("replication mode").And.Contain("our refit"));
    }

    [Test]
    public void Swapping_every_block_gives_the_other_group_and_no_change_has_no_effect(
        [Values("exact", "simulated")] string moments
    )
    {
        var model = Load(
            "solver.wage_points=8",
            "solver.wealth_points=21",
            $"solver.moments={moments}",
            "solver.copies=1"
        );
        var allSwapped = new Scenario(model.Parameters, Group) { Swap = new("college_0-1", model.Blocks) };
        using var swapped = model.Solve(allSwapped, new());
        using var other = model.Solve(new(model.Parameters, "college_0-1"), new() { Threads = 2 });
        Assert.That(
            swapped.Moments.Select(moment => moment.Value),
            Is.EqualTo(other.Moments.Select(moment => moment.Value))
        );

        var noChange = new Experiment("none") { Changes = [new("*.transfers", ChangeKind.Scale, 1)] };
        var effects = Effects.Of(model, [noChange]).Rows;
        Assert.That(effects.Select(row => row.Change), Is.Not.Empty.And.All.Zero);
    }

    [Test]
    public void Couples_from_a_file_are_followed_for_their_own_months_and_clamping_is_counted()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "couples.csv",
            """
            wealth,wage_husband,wage_wife,months
            900000,1500,0,3
            -9000,0,0,1
            100,1500,800,4

            """
        );
        const string NobodyMoves = "--set *.offer_rate_*=0 --set *.layoff_rate=0 --set *.leisure_*=0";
        var exit = scratch.Emax($"solve {Quick} --set settings.couples=~/couples.csv {NobodyMoves} --out ~");
        Assert.That(exit.Error, Does.Contain("2 of 3 starting couples had wealth outside"));
        var statuses = scratch.Rows("moments.csv").Where(row => row["variable"] == "status");
        var shares = statuses.Select(row => Scratch.Number(row["value"]));
        Assert.That(shares, Is.EqualTo(new[] { 1 / 8.0, 0, 3 / 8.0, 4 / 8.0 }).Within(1e-12));

        scratch.Write("couples.csv", "wealth,wage_husband,wage_wife,months\n0,-5,0,3\n");
        string refusal = scratch.Refusal($"solve {Quick} --set settings.couples=~/couples.csv");
        Assert.That(refusal, Does.Contain("row 2").And.Contain("wage_husband"));
    }

    [TestCase("hs_0-1.wife.offer_rate_employed=0.995", "must sum to at most 1")]
    [TestCase("solver.method=continuous --set solver.mode=replication", "needs the converged mode")]
    [TestCase("solver.method=smooth", "continuous")]
    [TestCase("settings.leisure_unit=0", "settings.leisure_unit")]
    [TestCase("solver.wage_points=15000", "GB of memory")]
    [TestCase("hs_0-1.*.transfers=0", "could consume nothing")]
    [TestCase("hs_0-1.couple.risk_aversion=0", "needs has_wealth = 0")]
    [TestCase("hs_0-1.couple.has_wealth=0.5", "must be 0 or 1")]
    [TestCase("hs_0-1.couple.tax_rate=1", "tax_rate")]
    [TestCase("hs_0-1.couple.tax_rate=0.999", "taxed at 0.999, could not pay the interest")]
    [TestCase("college_2plus.couple.borrowing_share=0.95 --set settings.debt_max=1e6", "could not pay the interest")]
    public void Bad_input_names_its_cause(string setting, string cause)
    {
        using var scratch = new Scratch();
        Assert.That(scratch.Refusal($"solve {Example} --out ~ --set {setting}"), Does.Contain(cause));
    }

    [Test]
    public void A_solve_that_does_not_converge_says_how_far_it_got()
    {
        using var scratch = new Scratch();
        var exit = scratch.Try($"solve {Quick} --set solver.max_rounds=2 --out ~");
        Assert.That(exit.Status, Is.EqualTo(1));
        Assert.That(Directory.GetFiles(scratch.Folder), Is.Empty);
        Assert.That(exit.Error, Does.Contain("after 2 rounds the largest residual is"));
    }

    [Test]
    public void Changed_or_estimated_parameters_are_never_called_the_authors()
    {
        using var scratch = new Scratch();
        var simulated = scratch.Emax($"simulate {Quick} --set *.wife.layoff_rate=0.02 --people 200 --out ~");
        Assert.That(simulated.Out, Does.Contain("(Table 3), changed with --set"));

        var estimated = scratch.Emax($"estimate {Quick} --data ~/panel.csv --free *.wife.layoff_rate --out ~/e");
        Assert.That(estimated.Out, Does.Contain("hs_0-1: estimated in this run"));
        var labelledGroups = ModelFile.Load(scratch["e/model.toml"]).Labels.Keys;
        Assert.That(labelledGroups, Does.Not.Contain(Group).And.Contain("hs_2plus"));

        var measured = scratch.Emax($"moments {Quick} --data ~/panel.csv --out ~/m");
        Assert.That(measured.Out, Does.Not.Contain("authors"));
    }

    [Test]
    public void A_panel_without_groups_is_of_the_named_group_and_every_command_starts_from_its_couples()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "p.csv",
            """
            person,month,wage_husband,wage_wife,wealth
            1,1,900,0,-9000
            1,2,900,0,-9000
            2,1,900,700,-800
            2,2,900,700,-800

            """
        );
        string options = $"{Quick} --group college_0-1 --set data.file=~/p.csv --out ~";
        scratch.Emax($"solve {options}");
        string warnings = scratch.Emax($"experiment {options} --set college_0-1.couple.borrowing_share=0.03").Error;
        scratch.Emax($"experiment {options}");

        var inExperiment = scratch.Rows("experiments.csv").First(row => row["outcome"] == "share_ee");
        var inSolve = scratch.Rows("moments.csv").Single(row => row["variable"] == "status" && row["cell"] == "ee");
        Assert.That(inExperiment["baseline"], Is.EqualTo(inSolve["value"]));
        Assert.That(warnings, Does.Contain("warning: college_0-1: 1 of 2 starting couples had wealth"));
        Assert.That(warnings, Does.Contain("Experiment '"));

        string refusal = scratch.Refusal($"solve {Quick} --group hs_0-1_refit --data ~/moments.csv --out ~/other");
        Assert.That(refusal, Does.Contain("are not the model's (hs_0-1_refit)"));
    }

    private static bool IsWellMeasured(Dictionary<string, string> fit) =>
        Scratch.Number(fit["n"]) > 300 && Scratch.Number(fit["se"]) > 0;
}
