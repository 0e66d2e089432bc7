using Emax.Models.Education;
using static Emax.Tests.Education.Cells;

namespace Emax.Tests.Education;

/// <summary>The bundled fit: what the manual says of it, and that the example which makes it could have made it.</summary>
public class EducationFitTests
{
    private const string Recipe = "education-fit";
    private const string DataAges = "settings.last_age=41";

    [Test]
    public void All_nine_cells_pass_the_test_for_a_finding()
    {
        var file = ModelFile.Load(Example, [DataAges]);
        var model = (EducationModel)file.Model;
        var data = file.ReadData();
        double[][] misses =
        [
            .. model.Groups.Select(group =>
                Fit.Of(model.MomentsOf(group), data).Misses(model).Select(miss => miss.Size).ToArray()
            ),
        ];

        Assert.That(
            misses.Select(cell => cell.Count(size => size > 1) / (double)cell.Length),
            Has.Exactly(9).AtMost(0.1)
        );
        Assert.That(misses.Select(cell => cell.Max()), Is.All.LessThan(3));
        Assert.That(misses.Sum(cell => cell.Length), Is.EqualTo(499));
        Assert.That(misses.Sum(cell => cell.Sum(size => size * size)), Is.EqualTo(120.1).Within(0.1));
    }

    [Test]
    public void The_rise_in_womens_college_share_is_a_finding_with_the_manuals_shares()
    {
        using var scratch = new Scratch();
        var exit = scratch.Emax($"decompose {Example} --set {DataAges} --from white_1960 --to white_1980 --out ~");

        var rows = scratch
            .Rows("decomposition.csv")
            .Where(row => row["outcome"] == "college.women" && row["period"] == "30");
        Assert.That(exit.Error, Does.Not.Contain("not a finding"));
        Assert.That(
            rows.Select(row => Scratch.Number(row["share"])),
            Is.EqualTo(new[] { 0.18, 0.71, 0.02, 0.09 }).Within(0.005)
        );
    }

    [Test]
    public void The_bundled_values_differ_from_the_start_only_where_it_is_free_and_keep_its_ties()
    {
        var recipe = ModelFile.Load(Recipe);
        var start = recipe.Model.Parameters;
        var ours = Load("ours").Parameters;
        var free = new FreeParameters(recipe.Model, start, recipe.Estimation, recipe.Model.Groups);
        double Fitted(int index) => ours[start.PathAt(index)];

        int[] held = [.. Enumerable.Range(0, start.Count).Except(free.Indices)];
        Assert.That(held.Select(Fitted), Is.EqualTo(held.Select(start.ValueAt)));
        Assert.That(free.Indices.Select(Fitted), Is.EqualTo(free.Indices.Select(free.LeaderOf).Select(Fitted)));
        Assert.That(ParameterSpace.CoordinatesOf(start, free), Has.Length.EqualTo(160));
    }

    [Test]
    public void A_batch_of_starts_begins_on_coarse_grids_and_ends_where_one_process_does()
    {
        const string Options =
            $"{Example} --set settings.retirement_age=41 --set solver.knots=2 "
            + "--free preferences.welfare_utility_post1996 "
            + "--set estimation.method=secant --set estimation.coarse_first=true --set estimation.tolerance=0.1 "
            + "--set estimation.diagnostics=false --group white_1980";
        using var scratch = new Scratch();
        scratch.Emax($"estimate {Options} --out ~/alone");
        scratch.Emax($"batch plan multistart {Options} --set estimation.screening=2 --tasks 2 --out ~/batch");
        scratch.Emax("batch submit ~/batch --local --workers 1");

        double Estimate(string folder) => Scratch.Number(scratch.Rows($"{folder}/estimates.csv").Single()["estimate"]);
        Assert.That(Estimate("batch"), Is.EqualTo(Estimate("alone")).Within(1).Percent);
    }
}
