using System.Security.Cryptography;
using System.Text;
using static Emax.Tests.Education.Cells;

namespace Emax.Tests.Education;

/// <summary>The model as a whole: counterfactuals, estimation, panels and bad input.</summary>
public class EducationTests
{
    [Test]
    public void Swapping_all_blocks_gives_the_other_cell_and_shapley_shares_sum_to_the_gap()
    {
        var model = Load("working", Small);
        var allSwapped = new Scenario(model.Parameters, "white_1960") { Swap = new("black_1980", model.Blocks) };
        var swapped = model.Solve(allSwapped, new()).Moments.Select(moment => moment.Value);
        Assert.That(swapped, Is.EqualTo(model.MomentsOf("black_1980").Select(moment => moment.Value)));

        var gap = Decomposition.Of(model, "white_1960", "white_1980")["college.women", 30];
        Assert.That(gap.Contributions.Sum(part => part.Share), Is.EqualTo(1).Within(1e-12));

        var noPolicy = Effects.Of(model, [new("none") { Changes = [new("*.school_tuition", ChangeKind.Shift, 0)] }]);
        Assert.That(noPolicy.Rows.Select(row => row.Change).OfType<double>().ToList(), Is.Not.Empty.And.All.Zero);
    }

    [Test]
    public void Estimation_recovers_three_parameters_from_a_start_a_quarter_away()
    {
        string[] grid = ["solver.knots=2", "settings.last_age=41", "solver.people=2000"];
        string[] free = ["preferences.match_const", "preferences.leisure_scale", "preferences.women.school_const"];
        var truth = Load("working", grid);
        var wellMeasured = truth.MomentsOf().Where(moment => moment.N > 200);
        var data = new Targets(new MomentSet(wellMeasured.Select(moment => moment with { N = null })));
        var wrongValues = free.Zip([0.75, 1.25, 1.25], (path, factor) => $"{path}={factor * truth.Parameters[path]}");
        var start = Load("working", [.. grid, .. wrongValues]);
        var options = new EstimationOptions
        {
            Free = free,
            MaxIterations = 2,
            Diagnostics = false,
        };

        var estimate = Estimator.Estimate(start, data, options);

        Assert.That(
            free.Select(path => estimate.Parameters[path]),
            Is.EqualTo(free.Select(path => truth.Parameters[path])).Within(10).Percent
        );
    }

    [Test]
    public void A_simulated_panel_read_back_gives_the_models_moments_within_sampling_error()
    {
        using var scratch = new Scratch();
        scratch.Emax($"simulate {Example} {SmallOptions} --people 3000 --out ~");
        scratch.Emax($"solve {Example} {SmallOptions} --set solver.people=30000 --data ~/panel.csv --out ~");

        var missesInErrors = new List<double>();
        foreach (var row in scratch.Rows("fit.csv"))
        {
            double Number(string column) => Scratch.Number(row[column]);
            // A rare share rests on a handful of people, whose clustered error says little.
            if (Number("n") > 1000 && Number("predicted") is > 0.03 and (< 0.97 or > 1))
                missesInErrors.Add(Math.Abs(Number("actual") - Number("predicted")) / Number("se"));
        }
        Assert.That(missesInErrors, Has.Count.GreaterThan(120).And.All.LessThan(4.5));
    }

    [Test]
    public void A_decomposition_of_cells_that_fit_badly_is_no_finding()
    {
        using var scratch = new Scratch();
        var exit = scratch.Emax(
            $"decompose {Example} {SmallOptions} --set parameter_set=printed --from white_1960 --to white_1980 --out ~"
        );
        Assert.That(exit.Error, Does.Contain("not a finding"));
        Assert.That(exit.Out, Does.Not.Contain("block accounts for").And.Contain("the printed estimates"));
        Assert.That(scratch.Rows("decomposition_steps.csv"), Has.Count.EqualTo(2));
    }

    /// <summary>The hashes are those under which the first release stored its checkpoints and batches.</summary>
    [TestCase(".toml.1", "f6285250bbd812e85c103b249a94b9822680ca4e15d5cad4800510615261a7c7")]
    [TestCase("-moments.1.csv", "1b142f99ea1a49970ff157eed17b0fe7b9740b9864682f14508534d3ca471bfe")]
    public void The_first_releases_example_is_kept_but_for_the_name_of_its_data(string ending, string hash)
    {
        using var reader = new StreamReader(Source.Example(Example + ending).Open());
        byte[] released = Encoding.UTF8.GetBytes(reader.ReadToEnd().Replace("-moments.1.csv", "-moments.csv"));
        Assert.That(Convert.ToHexStringLower(SHA256.HashData(released)), Is.EqualTo(hash));
    }

    [TestCase("--set parameter_set=working --set solver.knots=900", "GB of memory")]
    [TestCase("--set white_1970.background.cohort=1975", "the known cohorts are 1960, 1970")]
    [TestCase("--group white_1975", "no group 'white_1975'")]
    [TestCase("--set parameter_set=theirs", "no parameter set 'theirs'")]
    [TestCase("--set solver.draws=20", "multiple of 16")]
    [TestCase("--set preferences.men.ces_time_weight=0.9", "sum to at most 1")]
    public void Bad_input_names_its_cause(string options, string cause)
    {
        using var scratch = new Scratch();
        Assert.That(scratch.Refusal($"solve {Example} --out ~ {options}"), Does.Contain(cause));
    }
}
