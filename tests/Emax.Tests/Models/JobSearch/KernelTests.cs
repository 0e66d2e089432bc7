using Emax.Benchmarks;
using Emax.Models.JobSearch;

namespace Emax.Tests;

/// <summary>The kernel against exhaustive search and against its managed twin.</summary>
public class KernelTests
{
    private static readonly JobSearchSettings SmallGrid = Workers.Small with { Method = JobSearchMethod.Grid };

    [Test]
    public void The_fast_search_equals_exhaustive_search_on_random_parameters() =>
        Compare.ForAll(Workers.Random, 150, changes =>
        {
            var exhaustive = Textbook.JobSearch(Workers.OneType(SmallGrid, changes), "all")[0].Policy;
            foreach (var engine in Workers.Kernels.Append(Engine.For(Backend.Managed)))
            {
                var fast = Workers.WholeLife(Workers.OneType(SmallGrid, engine, changes)).Policy;
                for (int period = 0; period < exhaustive.Periods; period++)
                {
                    bool areEqual = Choices(fast, period).SequenceEqual(Choices(exhaustive, period));
                    Assert.That(areEqual, $"{engine.Kernel?.InstructionSet}, period {period}");
                }
            }
        });

    [Test]
    public void The_textbook_baseline_makes_the_same_distribution()
    {
        var model = Workers.OneType(SmallGrid);
        var tally = Textbook.JobSearch(model, "all")[0].Tally;
        var expected = YearlyMoments.From("all", tally, SmallGrid, null).Where(IsTallied);
        Assert.That(Compare.Largest(model.Moments(), expected), Is.LessThan(1e-12));

        static bool IsTallied(Moment moment) =>
            moment.Key is { Variable: "status" or "wage" } or { Variable: "wealth", Cell: not "mean" };
    }

    /// <summary>It takes or refuses a wage cell whole, which costs it accuracy in employment.</summary>
    [Test]
    public void The_scalar_endogenous_grid_baseline_solves_the_same_model()
    {
        var model = Workers.Published(2007);
        using var solution = model.SolveTypes(new(model.Parameters, "white"), new());
        foreach (var (ours, (_, tally)) in solution.Types.Zip(Textbook.JobSearch(model, "white")))
        {
            int last = tally.Periods - 1;
            Assert.That(tally.Population(last), Is.EqualTo(1).Within(1e-12));
            Assert.That(tally.Employed(last), Is.EqualTo(ours.Tally.Employed(last)).Within(0.01));
            Assert.That(tally.Wealth(last), Is.EqualTo(ours.Tally.Wealth(last)).Within(2).Percent);
        }
    }

    [Test]
    public void Every_instruction_set_equals_the_twin_on_random_parameters([Values] JobSearchMethod method)
    {
        int withRatios = 0;
        Compare.ForAll(Workers.Random, 60, changes =>
        {
            // Sizes on either side of a whole vector.
            int points = 60 + (int)(changes.ValueOf("offer_rate_unemployed") * 9);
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
        var published = Workers.Published(2006).Parameters;
        var values = published.Select(parameter => KeyValuePair.Create(parameter.Path, parameter.Value));
        var settings = new JobSearchSettings { Method = method };
        var twin = new JobSearchModel(values, settings, Backend.Managed).Moments();
        foreach (var engine in Workers.Kernels)
        {
            var moments = new JobSearchModel(values, settings, engine).Moments();
            Assert.That(Compare.Largest(moments, twin), Is.LessThan(1e-10), engine.Kernel.InstructionSet);
        }
    }

    [Test]
    public void Mass_is_conserved_over_the_whole_life([Values] JobSearchMethod method) =>
        Compare.ForAll(Workers.Random, 60, changes =>
        {
            var model = Workers.OneType(Workers.Small with { Method = method }, changes);
            var tally = Workers.WholeLife(model).Tally;
            Assert.That(tally.Periods, Is.Positive);
            for (int period = 0; period < tally.Periods; period++)
            {
                Assert.That(tally.Population(period), Is.EqualTo(1).Within(1e-12));
                Assert.That(tally.WealthBins(period).ToArray().Sum(), Is.EqualTo(1).Within(1e-12));
            }
        });

    [Test]
    public void One_and_two_threads_give_the_same_bits(
        [Values("solver.method=grid", "solver.method=continuous", "solver.careers=200")] string setting
    )
    {
        var model = Workers.Published(2007, setting);
        var onOne = model.Moments(run: new() { Threads = 1 });
        var onTwo = model.Moments(run: new() { Threads = 2 });
        Assert.That(onTwo, Is.EqualTo(onOne));
    }

    [TestCase("white.labor.1.layoff_rate", 4)]
    [TestCase("white.wealth.1.log_wealth_sd", 0)]
    [TestCase("black.taste.1.risk_aversion", 0)]
    public void Only_the_types_that_a_parameter_touches_are_solved_again(string path, int solved)
    {
        var model = Workers.Published(2007);
        var moved = new Scenario(model.Parameters.With(path, 0.5), "white");
        using var near = model.SolveTypes(new(model.Parameters, "white"), new());
        using var reused = model.SolveTypes(moved, new() { Near = near });
        using var fresh = model.SolveTypes(moved, new());

        int newPolicies = reused.Types.Zip(near.Types).Count(pair => pair.First.Policy != pair.Second.Policy);
        Assert.That(newPolicies, Is.EqualTo(solved));
        Assert.That(reused.Moments, Is.EqualTo(fresh.Moments));
    }

    /// <summary>A period's savings in every state, to a tenth of a cent, and then its reservation wages.</summary>
    private static double[] Choices(Policy policy, int period)
    {
        var savings = Enumerable
            .Range(0, policy.Life.Columns)
            .SelectMany(column => policy.Savings(period, column).ToArray());
        return [.. savings.Select(dollars => Math.Round(dollars, 3)), .. policy.Reservation(period)];
    }
}
