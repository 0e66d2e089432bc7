using Emax.Models.FamilySearch;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>The couples' model is compared with data in the months in which the data sees each variable.</summary>
public class CoupleTimingTests
{
    private const string Quick = $"{Example} --set solver.wage_points=10 --set solver.wealth_points=41";

    [Test]
    public void The_true_model_fits_a_panel_with_gaps_and_rare_wealth([Values("exact", "simulated")] string method)
    {
        var model = ModelWith($"solver.moments={method}", "solver.copies=10");
        var data = DataOf(model, 6000, Patchy);
        var withoutTimings = new MomentSet(data.Moments.Select(row => row with { Timing = null }));
        var timed = model.ComparedWith(data);
        var untimed = model.ComparedWith(data with { Moments = withoutTimings });
        Assert.That(CareerTimingTests.LargestMiss(timed, data), Is.LessThan(4));
        Assert.That(CareerTimingTests.LargestMiss(untimed, data), Is.GreaterThan(8));

        var scenario = new Scenario(model.Parameters, Group);
        using var population = untimed.Solve(scenario, new());
        using var observed = timed.Solve(scenario, new());
        Assert.That(observed.Outcomes(byType: true), Is.EqualTo(population.Outcomes(byType: true)));
    }

    [Test]
    public void Wealth_seen_only_at_the_start_is_compared_with_the_start_and_a_complete_panel_has_no_timing()
    {
        var model = ModelWith();
        var data = DataOf(model, 200, (_, month) => month with { Wealth = month.Month == 1 ? 1234 : double.NaN });
        var timedMoments = data.Moments.Where(row => row.Timing is not null);
        Assert.That(timedMoments.Select(row => row.Key.Variable), Has.All.EqualTo("wealth"));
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
        Assert.That(StartingWealth(sample), Has.Length.EqualTo(300).And.Not.EqualTo(StartingWealth(data)));
        Assert.That(StartingWealth(sample).Distinct(), Is.SubsetOf(StartingWealth(data)));
        Assert.That(StartingWealth(data.ResamplePeople(new(2))), Is.Not.EqualTo(StartingWealth(sample)));
        Assert.That(sample.Moments[0].Timing, Is.Not.EqualTo(data.Moments[0].Timing));

        var twice = model.ComparedWith(data).ComparedWith(sample);
        Assert.That(MomentsOf(twice.Reseeded(model.Settings.Seed)), Is.EqualTo(MomentsOf(model.ComparedWith(sample))));
        Assert.That(MomentsOf(twice.Reseeded(7)), Is.Not.EqualTo(MomentsOf(twice)));
    }

    [Test]
    public void A_moments_file_brings_its_timing_and_its_couples_or_says_that_they_are_missing()
    {
        using var scratch = new Scratch();
        scratch.Emax($"simulate {Quick} --people 200 --out ~");
        var withGaps = File.ReadLines(scratch["panel.csv"]).Where((_, line) => line % 8 != 5);
        File.WriteAllLines(scratch["p.csv"], withGaps);
        scratch.Emax($"moments {Quick} --data ~/p.csv --out ~/m");
        scratch.Emax($"solve {Quick} --data ~/p.csv --out ~/direct");
        scratch.Emax($"solve {Quick} --data ~/m/moments.csv --out ~/stored");
        Assert.That(scratch.Text("stored/fit.csv"), Is.EqualTo(scratch.Text("direct/fit.csv")));

        File.Delete(scratch["m/couples.csv"]);
        var exit = scratch.Emax($"solve {Quick} --data ~/m/moments.csv --out ~/lost");
        Assert.That(exit.Error, Does.Contain("does not start from that panel's couples"));
    }

    private static FamilySearchModel ModelWith(params string[] settings) =>
        Load(["solver.wage_points=10", "solver.wealth_points=41", .. settings]);

    private static double[] StartingWealth(Targets targets)
    {
        const int WealthColumn = 1;
        var couples = targets.Starts.Single().Table;
        return [.. couples.Rows.Select(row => row[WealthColumn].Number.Value)];
    }

    /// <summary>Wealth in two months, reasons in the first year, and after that most months missing.</summary>
    private static CoupleMonth? Patchy(int couple, CoupleMonth month)
    {
        bool afterFirstYear = month.Month > 12;
        double chanceOfGap = afterFirstYear ? 0.9 : 0.3;
        double draw = new KeyedRandom(3).For(couple).Uniform(month.Month);
        if (month.Month > 4 && draw < chanceOfGap)
            return null;
        return month with
        {
            Wealth = month.Month is 1 or 4 ? month.Wealth : double.NaN,
            Wife = afterFirstYear ? month.Wife with { LaidOff = null } : month.Wife,
        };
    }

    /// <summary>Couples who all start without work, and so change much over their months.</summary>
    private static Targets DataOf(FamilySearchModel model, int couples, Func<int, CoupleMonth, CoupleMonth?> see)
    {
        const int TypeDraw = -1;
        const int WealthDraw = -2;
        var types = model.SolveTypes(new(model.Parameters, Group), threads: 1);
        var byShare = new Lottery(types.Select(solved => solved.Type.Share));
        var simulators = Array.ConvertAll(types, solved => new CoupleSimulator(solved.Rules, model.Settings.Wages()));

        CoupleMonth[] MonthsSeen(int couple)
        {
            var draws = new KeyedRandom(8).For(couple);
            int type = byShare.Pick(draws.Uniform(TypeDraw));
            double wealth = 2000 + 3000 * draws.Uniform(WealthDraw);
            var start = new StartingCouple(wealth, HisWage: 0, HerWage: 0, Months: 24, Weight: 1);
            var history = simulators[type].Follow(start, draws);
            return [.. history.Select(month => see(couple, month)).OfType<CoupleMonth>()];
        }

        var histories = new GroupHistories(Group, [.. Enumerable.Range(0, couples).Select(MonthsSeen)]);
        return CoupleHistory.ToTargets([histories], model.Settings, new());
    }
}
