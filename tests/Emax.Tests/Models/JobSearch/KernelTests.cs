using Emax.Benchmarks;
using Emax.Models.JobSearch;

namespace Emax.Tests;

/// <summary>The kernel against exhaustive search and against its managed twin.</summary>
public class KernelTests
{
    private static readonly JobSearchSettings SmallGrid = Workers.Small with { Method = JobSearchMethod.Grid };

    [Test]
    public void The_fast_search_equals_exhaustive_search_on_random_parameters() => Compare.ForAll(Workers.Random, 150, changes =>
    {
        var exhaustive = Textbook.JobSearch(Workers.OneType(SmallGrid, changes), "all")[0].Policy;
        foreach (var engine in Workers.Kernels.Append(Engine.For(Backend.Managed)))
        {
            var fast = Workers.WholeLife(Workers.OneType(SmallGrid, engine, changes)).Policy;
            for (int p = 0; p < exhaustive.Periods; p++)
            {
                double[] Cells(Policy policy) => [.. Enumerable.Range(0, policy.Life.Columns).SelectMany(column => policy.Savings(p, column).ToArray()).Select(x => Math.Round(x, 3)), .. policy.Reservation(p)];
                Assert.That(Cells(fast).SequenceEqual(Cells(exhaustive)), $"{engine.Kernel?.InstructionSet}, period {p}");
            }
        }
    });

    [Test]
    public void The_textbook_baseline_makes_the_same_distribution()
    {
        var model = Workers.OneType(SmallGrid);
        var expected = YearlyMoments.From("all", Textbook.JobSearch(model, "all")[0].Tally, SmallGrid, null).Where(moment => moment.Key.Variable is "status" or "wage" || moment.Key is { Variable: "wealth", Cell: not "mean" });
        Assert.That(Compare.Largest(model.Moments(), expected), Is.LessThan(1e-12));
    }

    [Test]
    public void Every_instruction_set_equals_the_twin_on_random_parameters([Values] JobSearchMethod method)
    {
        int withRatios = 0;
        Compare.ForAll(Workers.Random, 60, changes =>
        {
            // Sizes on either side of a whole vector.
            int points = 60 + (int)(changes[0].Item2 * 9);
            var settings = Workers.Small with { Method = method, WealthPoints = points, TransitionGaps = [1, 3] };
            var twin = Workers.OneType(settings, Engine.For(Backend.Managed), changes).Moments();

            // A ratio of two masses near zero says nothing, but status and wealth are shares of everyone.
            bool IsOfEveryone(Moment moment) => moment.Key.Variable is "status" or "wealth";
            bool HasBothStates(Moment moment) =>
                twin["all", "status", moment.Key.Period, "employed"] is > 1e-6 and < 1 - 1e-6;
            Moment[] solid = [.. twin.Where(moment => IsOfEveryone(moment) || HasBothStates(moment))];
            withRatios += solid.All(IsOfEveryone) ? 0 : 1;
            foreach (var engine in Workers.Kernels)
            {
                var moments = Workers.OneType(settings, engine, changes).Moments();
                Assert.That(Compare.Largest(moments, solid), Is.LessThan(1e-7), engine.Kernel.InstructionSet);
            }
        });
        Assert.That(withRatios, Is.GreaterThan(30), "cases in which transitions and wages were compared");
    }

    [Test]
    public void Every_instruction_set_equals_the_twin_at_the_published_parameters([Values] JobSearchMethod method)
    {
        var values = Workers.Published(2006).Parameters.Select(parameter => KeyValuePair.Create(parameter.Path, parameter.Value));
        var twin = new JobSearchModel(values, new() { Method = method }, Backend.Managed).Moments();
        foreach (var engine in Workers.Kernels)
            Assert.That(Compare.Largest(new JobSearchModel(values, new() { Method = method }, engine).Moments(), twin), Is.LessThan(1e-10), engine.Kernel.InstructionSet);
    }

    [Test]
    public void Mass_is_conserved_over_the_whole_life([Values] JobSearchMethod method) => Compare.ForAll(Workers.Random, 60, changes =>
    {
        var tally = Workers.WholeLife(Workers.OneType(Workers.Small with { Method = method }, changes)).Tally;
        Assert.That(Enumerable.Range(0, tally.Periods).SelectMany(p => new[] { tally.Population(p), tally.WealthBins(p).ToArray().Sum() }), Has.All.EqualTo(1).Within(1e-12));
    });

    [Test]
    public void One_and_two_threads_give_the_same_bits([Values("solver.method=grid", "solver.method=continuous", "solver.careers=200")] string setting)
    {
        var model = Workers.Published(2007, setting);
        Assert.That(model.Moments(run: new() { Threads = 2 }), Is.EqualTo(model.Moments(run: new() { Threads = 1 })));
    }

    [TestCase("white.labor.1.layoff_rate", 4)]
    [TestCase("white.wealth.1.log_wealth_sd", 0)]
    [TestCase("black.taste.1.risk_aversion", 0)]
    public void Only_the_types_that_a_parameter_touches_are_solved_again(string path, int solved)
    {
        var model = Workers.Published(2007);
        var moved = new Scenario(model.Parameters.With(path, 0.5), "white");
        using JobSearchSolution near = model.SolveTypes(new(model.Parameters, "white"), new()), reused = model.SolveTypes(moved, new() { Near = near }), fresh = model.SolveTypes(moved, new());
        Assert.That(reused.Types.Zip(near.Types).Count(pair => pair.First.Policy != pair.Second.Policy), Is.EqualTo(solved));
        Assert.That(reused.Moments, Is.EqualTo(fresh.Moments));
    }
}
