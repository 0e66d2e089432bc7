using Emax.Models.FamilySearch;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests;

/// <summary>The couples' model is compared with data in the months in which the data sees each variable.</summary>
public class CoupleTimingTests
{
    private const string Small = "--set solver.wage_points=10 --set solver.wealth_points=41";

    [Test]
    public void The_true_model_fits_a_panel_with_gaps_and_rare_wealth([Values("exact", "simulated")] string method)
    {
        var model = ModelWith($"solver.moments={method}", "solver.copies=10");
        var data = DataOf(model, 6000, Patchy);
        var covering = model.ComparedWith(data);
        var untimed = model.ComparedWith(
            data with
            {
                Moments = new(data.Moments.Select(row => row with { Timing = null })),
            }
        );
        Assert.That(CareerTimingTests.LargestMiss(covering, data), Is.LessThan(4));
        Assert.That(CareerTimingTests.LargestMiss(untimed, data), Is.GreaterThan(8));

        var scenario = new Scenario(model.Parameters, Group);
        using var population = untimed.Solve(scenario, new());
        using var observed = covering.Solve(scenario, new());
        Assert.That(observed.Outcomes(byType: true), Is.EqualTo(population.Outcomes(byType: true)));
    }

    [Test]
    public void Wealth_seen_only_at_the_start_is_compared_with_the_start_and_a_complete_panel_has_no_timing()
    {
        var model = ModelWith();
        var data = DataOf(model, 200, (_, month) => month with { Wealth = month.Month == 1 ? 1234 : double.NaN });
        Assert.That(
            data.Moments.Where(row => row.Timing is not null).Select(row => row.Key.Variable),
            Has.All.EqualTo("wealth")
        );
        Assert.That(MomentsOf(model.ComparedWith(data))[Group, "wealth", 0, "uu"], Is.EqualTo(1234).Within(1e-8));
    }

    [Test]
    public void A_sample_is_observed_like_the_data()
    {
        var model = ModelWith();
        var data = DataOf(model, 3000, Patchy);
        var sample = model.ComparedWith(data).Sample(new(model.Parameters, Group), 3000, 4);
        Assert.That(sample.Moments.Select(row => row.Key), Is.SubsetOf(data.Moments.Select(row => row.Key)));
        string[] variables = ["status", "wealth", "from_uu"];
        foreach (var key in variables.Select(variable => new MomentKey(Group, variable, 0, "uu")))
            Assert.That(sample.Moments.Find(key).N, Is.EqualTo(data.Moments.Find(key).N).Within(5).Percent);
    }

    [Test]
    public void A_resample_starts_from_its_own_couples_and_a_reseeded_model_keeps_them()
    {
        var model = ModelWith("solver.copies=2");
        var data = DataOf(model, 300, Patchy);
        var sample = data.ResamplePeople(new(1));
        static double[] Wealth(Targets targets) =>
            [.. targets.Starts.Single().Table.Rows.Select(row => row[1].Number.Value)];
        Assert.That(Wealth(sample), Has.Length.EqualTo(300).And.Not.EqualTo(Wealth(data)));
        Assert.That(Wealth(sample).Distinct(), Is.SubsetOf(Wealth(data)));
        Assert.That(Wealth(data.ResamplePeople(new(2))), Is.Not.EqualTo(Wealth(sample)));
        Assert.That(sample.Moments[0].Timing, Is.Not.EqualTo(data.Moments[0].Timing));

        var twice = model.ComparedWith(data).ComparedWith(sample);
        Assert.That(MomentsOf(twice.Reseeded(model.Settings.Seed)), Is.EqualTo(MomentsOf(model.ComparedWith(sample))));
        Assert.That(MomentsOf(twice.Reseeded(7)), Is.Not.EqualTo(MomentsOf(twice)));
    }

    [Test]
    public void A_moments_file_brings_its_timing_and_its_couples_or_says_that_they_are_missing()
    {
        using var scratch = new Scratch();
        scratch.Emax($"simulate {Example} {Small} --people 200 --out ~");
        File.WriteAllLines(scratch["p.csv"], File.ReadLines(scratch["panel.csv"]).Where((_, line) => line % 8 != 5));
        scratch.Emax($"moments {Example} {Small} --data ~/p.csv --out ~/m");
        scratch.Emax($"solve {Example} {Small} --data ~/p.csv --out ~/direct");
        scratch.Emax($"solve {Example} {Small} --data ~/m/moments.csv --out ~/stored");
        Assert.That(scratch.Text("stored/fit.csv"), Is.EqualTo(scratch.Text("direct/fit.csv")));

        File.Delete(scratch["m/couples.csv"]);
        Assert.That(
            scratch.Emax($"solve {Example} {Small} --data ~/m/moments.csv --out ~/lost").Error,
            Does.Contain("does not start from that panel's couples")
        );
    }

    private static FamilySearchModel ModelWith(params string[] settings) =>
        Load(["solver.wage_points=10", "solver.wealth_points=41", .. settings]);

    private static MomentSet MomentsOf(Model model) => model.Moments(model.Parameters, [Group], new(), []);

    /// <summary>Wealth in two months, reasons in the first year, and after that most months missing.</summary>
    private static CoupleMonth? Patchy(int couple, CoupleMonth month)
    {
        if (month.Month > 4 && new KeyedRandom(3).For(couple).Uniform(month.Month) < (month.Month > 12 ? 0.9 : 0.3))
            return null;
        return month with
        {
            Wealth = month.Month is 1 or 4 ? month.Wealth : double.NaN,
            Wife = month.Month > 12 ? month.Wife with { LaidOff = null } : month.Wife,
        };
    }

    /// <summary>Couples who all start without work, and so change much over their months.</summary>
    private static Targets DataOf(FamilySearchModel model, int couples, Func<int, CoupleMonth, CoupleMonth?> see)
    {
        var types = model.SolveTypes(new(model.Parameters, Group), 1);
        double[] shares = CoupleSimulator.Cumulative(types.Select(type => type.Type.Share));
        var simulators = Array.ConvertAll(types, type => new CoupleSimulator(type.Rules, model.Settings.Wages()));
        CoupleMonth[] Seen(int couple)
        {
            var random = new KeyedRandom(8).For(couple);
            var history = simulators[CoupleSimulator.Pick(shares, random.Uniform(-1))]
                .Follow(new(2000 + 3000 * random.Uniform(-2), 0, 0, 24, 1), random);
            return [.. history.Select(month => see(couple, month)).OfType<CoupleMonth>()];
        }

        return CoupleHistory.ToTargets(
            [(Group, [.. Enumerable.Range(0, couples).Select(Seen)])],
            model.Settings,
            new()
        );
    }
}
