using Emax.Models.FamilySearch;
using Emax.Native;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>The kernel and its twin against brute force, and against each other.</summary>
public class FamilyKernelTests
{
    private static IEnumerable<string> AllEngines => Engines;

    [Test]
    public void A_bellman_step_equals_enumerating_every_event_and_searching_every_segment(
        [ValueSource(nameof(AllEngines))] string engine,
        [Values] bool jagged
    )
    {
        var problem = Published.On(Small);
        double[] values = jagged ? JaggedValues(problem) : Solve(Published, Small).Values;
        var bruteForce = new BruteForce(Published, Small);
        double[] enumerated = bruteForce.Expectation(values);

        double[] twinExpectation = new FixedPoint(problem, values, new double[values.Length]).Expect();
        var solver = new CoupleSolver(Small, EngineNamed(engine));
        var stepped = solver.Iterate(Published, problem, [.. values], new() { most_rounds = 1 }, threads: 2);

        foreach (var (point, his, hers) in States(problem))
        {
            int state = problem.Column(his, hers) + point;
            double searched = bruteForce.BestValue(enumerated, point, his, hers);
            Assert.That(twinExpectation[state], Is.EqualTo(enumerated[state]).Within(1e-10));
            Assert.That(stepped.Values[state], Is.EqualTo(searched).Within(1e-10));
        }
    }

    [Test]
    public void The_kernel_and_the_twin_give_the_same_moments(
        [ValueSource(typeof(Kernel), nameof(Kernel.InstructionSets))] string isa,
        [Values("converged", "replication")] string mode
    )
    {
        var settings = Small with { Mode = Enum.Parse<FamilyMode>(mode, ignoreCase: true) };
        var example = Load();
        var noCouples = new Dictionary<string, StartingCouple[]>();

        MomentSet MomentsOn(string name)
        {
            var engine = EngineNamed(name);
            var model = new FamilySearchModel((example.Parameters, [.. example.Groups]), settings, noCouples, engine);
            return model.Moments(example.Parameters, [Group, "hs_0-1_no_wealth"], new(), []);
        }

        Assert.That(Compare.Largest(MomentsOn(isa), MomentsOn("managed")), Is.LessThan(1e-9));
    }

    [Test]
    public void The_bits_do_not_depend_on_the_threads([Values(2, 3, 40)] int threads)
    {
        double[] onOne = Solve(Published, Small, threads: 1).Values;
        double[] onMany = Solve(Published, Small, threads).Values;
        Assert.That(onMany.AsSpan().SequenceEqual(onOne));
    }

    [Test]
    public void Published_and_random_couples_converge_within_150_rounds()
    {
        var settings = new FamilySettings { WagePoints = 25 };
        void AssertConverges(Household household) =>
            Assert.That(Solve(household, settings).Rounds, Is.LessThanOrEqualTo(150));

        var model = Load();
        foreach (var type in model.Groups.SelectMany(group => FamilyParameters.TypesOf(new(model.Parameters, group))))
            AssertConverges(type.Household);
        Compare.ForAll(RandomHouseholds.All, 50, AssertConverges);
    }

    [Test]
    public void A_month_keeps_the_mass() => Compare.ForAll(RandomHouseholds.All, 10, AssertMonthKeepsMass);

    private static void AssertMonthKeepsMass(Household household)
    {
        var solver = SolverFor(Small);
        var rules = solver.Solve(household, threads: 1);
        var random = new Random(3);
        var mass = new double[rules.Values.Length];
        foreach (var (point, his, hers) in States(rules.Problem))
            mass[rules.Problem.Column(his, hers) + point] = random.NextDouble();
        double before = mass.Sum();

        solver.Move(rules, rules.Problem, mass, settled: mass);

        Assert.That(mass.Sum(), Is.EqualTo(before).Within(1e-9));
        Assert.That(mass.Min(), Is.Zero);
    }

    /// <summary>Rising in wealth and in either wage, with random slopes.</summary>
    private static double[] JaggedValues(FamilyProblem problem)
    {
        var random = new Random(5);
        var values = new double[problem.TableLength];

        double AboveLessWealth(int column, int point)
        {
            if (point == 0)
                return random.NextDouble();
            double step = problem.Wealth[point] - problem.Wealth[point - 1];
            return values[column + point - 1] + step * 1e-3 * Math.Pow(random.NextDouble(), 3);
        }

        foreach (var (point, his, hers) in States(problem))
        {
            int column = problem.Column(his, hers);
            double atHisLowerWage = his > 1 ? values[problem.Column(his - 1, hers) + point] : 0;
            double atHerLowerWage = hers > 1 ? values[problem.Column(his, hers - 1) + point] : 0;
            double floor = Math.Max(AboveLessWealth(column, point), Math.Max(atHisLowerWage, atHerLowerWage));
            values[column + point] = floor + 0.01 * random.NextDouble();
        }
        return values;
    }
}
