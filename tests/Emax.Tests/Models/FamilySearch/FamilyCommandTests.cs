using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

public class FamilyCommandTests
{
    private const string Quick = $"{Example} --set solver.wage_points=15 --set solver.wealth_points=41";

    [Test]
    public void Known_parameters_come_back_from_the_models_own_moments()
    {
        var truth = Load(Coarse);
        var data = new Targets(
            new MomentSet(
                truth
                    .Moments(truth.Parameters, [Group], new(), [])
                    .Select(moment => moment with { Se = 0.01 * moment.Value + 0.001 })
            )
        );
        var start = Load(
            Coarse,
            $"{Group}.husband.layoff_rate=0.008",
            $"{Group}.wife.offer_rate_nonemployed=0.06",
            $"{Group}.husband.log_wage_mean_high=6.3",
            $"{Group}.husband.transfers=170"
        );
        var estimate = Estimator.Estimate(
            start,
            data,
            new()
            {
                Free =
                [
                    .. start
                        .Parameters.Where(parameter => parameter.Value != truth.Parameters[parameter.Path])
                        .Select(parameter => parameter.Path),
                ],
            }
        );
        Assert.That(
            estimate.Free.Select(row => row.Value / truth.Parameters[row.Path]).ToList(),
            Has.Count.EqualTo(4).And.All.EqualTo(1).Within(0.005)
        );
    }

    [Test]
    public void A_simulated_panel_gives_the_exact_moments_and_then_estimates_that_start_from_its_couples()
    {
        using var scratch = new Scratch();
        scratch.Emax($"simulate {Example} --set {Coarse} --people 6000 --seed 4 --out ~/sample");
        scratch.Emax($"solve {Example} --set {Coarse} --data ~/sample/panel.csv --out ~/fit");
        double[] scores =
        [
            .. scratch
                .Rows("fit/fit.csv")
                .Where(row => Scratch.Number(row["n"]) > 300 && Scratch.Number(row["se"]) > 0)
                .Select(row =>
                    Math.Abs(Scratch.Number(row["actual"]) - Scratch.Number(row["predicted"]))
                    / Scratch.Number(row["se"])
                ),
        ];
        Assert.That(scores, Has.Length.GreaterThan(70).And.All.LessThan(4));

        scratch.Emax(
            $"estimate {Example} --set {Coarse} --data ~/sample/panel.csv --free *.wife.layoff_rate --set *.wife.layoff_rate=0.02 --set estimation.weighting=inverse-variance --out ~/estimate"
        );
        var found = scratch.Rows("estimate/estimates.csv").Single();
        Assert.That(Scratch.Number(found["estimate"]), Is.EqualTo(0.0104).Within(3 * Scratch.Number(found["se"])));
        var again = ModelFile.Load(scratch["estimate/model.toml"]).Model;
        Assert.That(
            Compare.Largest(
                again.Moments(again.Parameters, [Group], new(), []),
                MomentsFile.Read(scratch["estimate/moments.csv"]).Moments
            ),
            Is.LessThan(1e-12)
        );
    }

    [Test]
    public void The_report_names_the_mode_and_whose_parameters_it_has_and_sets_the_tables_beside_ours()
    {
        using var scratch = new Scratch();
        scratch.Emax($"run {Quick} --out ~");
        foreach (
            string words in new[]
            {
                "converged mode",
                "estimates (Table 3)",
                "Table E1",
                "Table E2",
                "Table E3",
                "Table E5",
                "Ours, 15 steps",
            }
        )
            Assert.That(scratch.Text("report.html"), Does.Contain(words));
        Assert.That(
            scratch.Emax($"solve {Quick} --group hs_0-1_refit --set solver.mode=replication --out ~").Out,
            Does.Contain("replication mode").And.Contain("our refit")
        );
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
        using var swapped = model.Solve(
            new(model.Parameters, Group) { Swap = new("college_0-1", model.Blocks) },
            new()
        );
        using var other = model.Solve(new(model.Parameters, "college_0-1"), new() { Threads = 2 });
        Assert.That(
            swapped.Moments.Select(moment => moment.Value),
            Is.EqualTo(other.Moments.Select(moment => moment.Value))
        );
        Assert.That(
            Effects
                .Of(model, [new("none") { Changes = [new("*.transfers", ChangeKind.Scale, 1)] }])
                .Rows.Select(row => row.Change),
            Is.Not.Empty.And.All.Zero
        );
    }

    [Test]
    public void Couples_from_a_file_are_followed_for_their_own_months_and_clamping_is_counted()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "couples.csv",
            "wealth,wage_husband,wage_wife,months\n900000,1500,0,3\n-9000,0,0,1\n100,1500,800,4\n"
        );
        var exit = scratch.Emax(
            $"solve {Quick} --set settings.couples=~/couples.csv --set *.offer_rate_*=0 --set *.layoff_rate=0 --set *.leisure_*=0 --out ~"
        );
        Assert.That(exit.Error, Does.Contain("2 of 3 starting couples had wealth outside"));
        Assert.That(
            scratch
                .Rows("moments.csv")
                .Where(row => row["variable"] == "status")
                .Select(row => Scratch.Number(row["value"])),
            Is.EqualTo(new[] { 1 / 8.0, 0, 3 / 8.0, 4 / 8.0 }).Within(1e-12)
        );
        scratch.Write("couples.csv", "wealth,wage_husband,wage_wife,months\n0,-5,0,3\n");
        Assert.That(
            scratch.Refusal($"solve {Quick} --set settings.couples=~/couples.csv"),
            Does.Contain("row 2").And.Contain("wage_husband")
        );
    }

    [TestCase("hs_0-1.wife.offer_rate_employed=0.995", "must sum to at most 1")]
    [TestCase("solver.wage_points=15000", "GB of memory")]
    [TestCase("hs_0-1.*.transfers=0", "could consume nothing")]
    [TestCase("hs_0-1.couple.risk_aversion=0", "needs has_wealth = 0")]
    [TestCase("hs_0-1.couple.has_wealth=0.5", "must be 0 or 1")]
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
        Assert.That((exit.Status, Directory.GetFiles(scratch.Folder).Length), Is.EqualTo((1, 0)));
        Assert.That(exit.Error, Does.Contain("after 2 rounds the largest residual is"));
    }

    [Test]
    public void Changed_or_estimated_parameters_are_never_called_the_authors()
    {
        using var scratch = new Scratch();
        Assert.That(
            scratch.Emax($"simulate {Quick} --set *.wife.layoff_rate=0.02 --people 200 --out ~").Out,
            Does.Contain("(Table 3), changed with --set")
        );
        Assert.That(
            scratch.Emax($"estimate {Quick} --data ~/panel.csv --free *.wife.layoff_rate --out ~/e").Out,
            Does.Contain("hs_0-1: estimated in this run")
        );
        Assert.That(
            ModelFile.Load(scratch["e/model.toml"]).Labels.Keys,
            Does.Not.Contain(Group).And.Contain("hs_2plus")
        );
        Assert.That(scratch.Emax($"moments {Quick} --data ~/panel.csv --out ~/m").Out, Does.Not.Contain("authors"));
    }

    [Test]
    public void A_panel_without_groups_is_of_the_named_group_and_every_command_starts_from_its_couples()
    {
        using var scratch = new Scratch();
        scratch.Write(
            "p.csv",
            "person,month,wage_husband,wage_wife,wealth\n1,1,900,0,-9000\n1,2,900,0,-9000\n2,1,900,700,-800\n2,2,900,700,-800\n"
        );
        string options = $"{Quick} --group college_0-1 --set data.file=~/p.csv --out ~";
        scratch.Emax($"solve {options}");
        string warnings = scratch.Emax($"experiment {options} --set college_0-1.couple.borrowing_share=0.03").Error;
        scratch.Emax($"experiment {options}");
        Assert.That(
            scratch.Rows("experiments.csv").First(row => row["outcome"] == "share_ee")["baseline"],
            Is.EqualTo(
                scratch.Rows("moments.csv").Single(row => row["variable"] == "status" && row["cell"] == "ee")["value"]
            )
        );
        Assert.That(
            warnings,
            Does.Contain("warning: college_0-1: 1 of 2 starting couples had wealth").And.Contain("Experiment '")
        );
        Assert.That(
            scratch.Refusal($"solve {Quick} --group hs_0-1_refit --data ~/moments.csv --out ~/other"),
            Does.Contain("are not the model's (hs_0-1_refit)")
        );
    }
}
