using Emax.Models.Education;
using static Emax.Tests.Education.Cells;

namespace Emax.Tests.Education;

/// <summary>Expected moments: against simulated lives, as functions of the parameters, and in an estimation.</summary>
public class SmoothMomentTests
{
    private static readonly string[] Short = ["settings.retirement_age=41", "solver.knots=2"];

    [Test]
    public void Simulated_lives_have_the_expected_moments_within_sampling_error()
    {
        var model = Load("ours", "settings.retirement_age=44", "solver.knots=4", "solver.wage_nodes=4");
        var expected = model.MomentsOf();
        var sample = model.Sample(new(model.Parameters, White), people: 24_000, seed: 1).Moments;

        // A rare share rests on a handful of people, whose clustered error says little.
        var common = sample.Where(moment => moment.N > 1200 && moment.Value is > 0.03 and (< 0.97 or > 1));
        double[] misses =
        [
            .. common.Select(moment => (moment.Value - expected.Find(moment.Key).Value).Value / moment.Se.Value),
        ];
        Assert.That(misses, Has.Length.GreaterThan(200).And.All.InRange(-4, 4));
        Assert.That(misses.Average(miss => miss * miss), Is.LessThan(1.5));
    }

    [Test]
    public void Nobody_is_lost_and_health_follows_its_chain([Values(2, 3)] int knots)
    {
        var model = Load("ours", "settings.retirement_age=41", $"solver.knots={knots}");
        using var cell = (SmoothCell)model.SolveCell(new(model.Parameters, White), threads: 1);
        foreach (var census in cell.Censuses())
        {
            double[] totals =
            [
                .. States.Sexes.Select(sex => census.Masses[sex].Sum(System.Runtime.Intrinsics.Vector256.Sum)),
            ];
            Assert.That(totals, Is.All.EqualTo(1).Within(1e-9));
        }

        double chain = Enumerable.Range(32, 5).Average(cell.Society.Health.PoorShareAt);
        Assert.That(
            ExpectedMoments.Of(cell, White, data: null).Population[White, "poor_health", 32, "men"],
            Is.EqualTo(chain).Within(1e-9)
        );
    }

    [TestCase("preferences.women.school_const")]
    [TestCase("preferences.welfare_utility_post1996")]
    [TestCase("preferences.match_const")]
    [TestCase("white_1970.labor.women.wage_constant.cg")]
    public void Derivatives_are_the_same_over_steps_a_thousand_times_apart(string path)
    {
        var model = Load("ours", Short);
        var parameter = model.Parameters.Single(own => own.Path == path);
        double[] At(double step) =>
            [
                .. model
                    .Solve(
                        new(model.Parameters.With(path, parameter.Value + step * parameter.Scale.Value), White),
                        new()
                    )
                    .Moments.Where(moment => moment.Key.Variable is "college" or "welfare" or "marital" or "children")
                    .Select(moment => moment.Value.Value),
            ];
        double[] Slopes(double step) => [.. At(step).Zip(At(-step), (up, down) => (up - down) / (2 * step))];

        double[] wide = Slopes(1e-2);
        Assert.That(wide.Max(Math.Abs), Is.GreaterThan(0.05));
        Assert.That(Slopes(1e-5), Is.EqualTo(wide).Within(0.01 * wide.Max(Math.Abs)));
    }

    [Test]
    public void The_ordinary_search_recovers_parameters_from_a_simulated_panel_within_their_errors()
    {
        string[] free =
        [
            "preferences.preg_unmarried",
            "preferences.women.school_const",
            "preferences.welfare_utility_post1996",
        ];
        var truth = Load("ours", Short);
        var data = truth.Sample(new(truth.Parameters, White), people: 4000, seed: 2);
        double Distance(string path) => 0.6 * truth.Parameters.Single(own => own.Path == path).Scale.Value;
        var start = Load(
            "ours",
            [.. Short, .. free.Select(path => $"{path}={truth.Parameters[path] + Distance(path)}")]
        );
        var options = new EstimationOptions
        {
            Free = free,
            Weighting = Weighting.Scales,
            Moments = ["schooling", "marital", "welfare", "childless"],
            Restarts = false,
            Tolerance = 0.01,
        };

        var estimate = Estimator.Estimate(start, data, options);

        Assert.That(estimate.Searches.Single().Converged, Is.True);
        Assert.That(
            estimate.Free.Select(row => (row.Value - truth.Parameters[row.Path]) / row.Se),
            Is.All.InRange(-3.0, 3.0)
        );
        Assert.That(estimate.Free.Select(row => row.Se / Distance(row.Path)), Is.All.LessThan(0.25));
        Assert.That(estimate.Warnings, Has.None.Contains("step functions").And.None.Contains("two widths"));
    }

    [Test]
    public void A_cells_shift_is_a_change_of_the_shared_preference_for_that_cell_alone()
    {
        var shared = Load("ours", Short);
        var shifted = Load("ours", [.. Short, "white_1970.other.match_const_shift=50"]);
        var raised = Load(
            "ours",
            [.. Short, $"preferences.match_const={shared.Parameters["preferences.match_const"] + 50:R}"]
        );

        var expected = raised.MomentsOf();
        Assert.That(shifted.MomentsOf(), Is.EqualTo(expected).And.Not.EqualTo(shared.MomentsOf()));
        Assert.That(shifted.MomentsOf("white_1980"), Is.EqualTo(shared.MomentsOf("white_1980")));

        var swapped = new Scenario(shifted.Parameters, "white_1980") { Swap = new(White, shifted.Blocks) };
        Assert.That(
            shifted.Solve(swapped, new()).Moments.Select(moment => moment.Value),
            Is.EqualTo(expected.Select(moment => moment.Value))
        );
    }

    [Test]
    public void A_shift_of_a_chance_acts_on_its_log_odds_and_so_cannot_make_it_invalid(
        [Values(-50, 0.7, 50)] double shift
    )
    {
        var model = Load("working", $"white_1970.marriage.partner_cg.pc_shift={shift}");
        double[] levels = model.SocietyOf().Women.MarriageMarket.PartnerLevels(Level.Postgraduate, age: 30);
        double odds = 0.6 / 0.4 * Math.Exp(shift);
        Assert.That(levels[3] / (levels[3] + levels[4]), Is.EqualTo(odds / (1 + odds)).Within(1e-12));
    }

    [Test]
    public void A_solution_is_reused_only_if_the_cells_own_and_shared_parameters_are_unchanged()
    {
        var model = Load("ours", Short);
        var near = model.Solve(new(model.Parameters, White), new());
        MomentSet After(string path) =>
            model.Solve(new(model.Parameters.With(path, -1), White), new() { Near = near }).Moments;

        Assert.That(After("white_1980.marriage.meet_const"), Is.SameAs(near.Moments));
        Assert.That(After("white_1970.marriage.meet_const"), Is.Not.EqualTo(near.Moments));
        Assert.That(After("preferences.wedding_const"), Is.Not.EqualTo(near.Moments));
    }

    [Test]
    public void The_stigma_of_welfare_moves_from_the_year_of_the_reform_at_its_rate()
    {
        string[] stigma = ["welfare_utility_pre1996=-100", "welfare_utility_post1996=-300", "welfare_utility_age=-2"];
        double At(int age, double years) =>
            Load("ours", [.. stigma.Append($"welfare_phase_in={years}").Select(change => $"preferences.{change}")])
                .SocietyOf()
                .WelfareUtilityAt(age);

        Assert.That(At(age: 25, years: 5), Is.EqualTo(-90));
        Assert.That(At(age: 30, years: 5), Is.EqualTo(-300 + 200 / Math.E).Within(1e-9));
        Assert.That(At(age: 26, years: 0), Is.EqualTo(-292));
    }

    [TestCase("--set settings.choices=soft", "Did you mean 'smooth'")]
    [TestCase("--set solver.knots=9", "solver.knots")]
    [TestCase("--set solver.wage_nodes=1", "solver.wage_nodes")]
    [TestCase("--set white_1970.other.leisure_scale_shift=-900", "plus white_1970.other.leisure_scale_shift")]
    [TestCase("--set settings.choices=sharp", "only where settings.choices is \"smooth\"")]
    [TestCase("--set parameter_set=working --set settings.choices=smooth", "preferences.sd_hours")]
    public void Bad_input_names_its_cause(string options, string cause)
    {
        using var scratch = new Scratch();
        Assert.That(scratch.Refusal($"solve {Example} --out ~ {options}"), Does.Contain(cause));
    }

    [TestCase("preferences.sd_hours=-3", "sd_hours")]
    [TestCase("white_1970.labor.men.wage_constant.cg=900", "extreme wage")]
    public void Values_that_would_overflow_give_no_numbers(string change, string cause) =>
        Assert.That(
            () => Load("ours", [.. Short, change]).MomentsOf(),
            Throws.TypeOf<SolveException>().With.Message.Contains(cause)
        );
}
