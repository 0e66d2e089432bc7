using CsCheck;
using Emax.Models.FamilySearch;
using Emax.Native;
using static Emax.Tests.FamilySearch.Couples;

namespace Emax.Tests.FamilySearch;

/// <summary>The kernel and its twin against brute force, and against each other.</summary>
public class FamilyKernelTests
{
    private static readonly Gen<Searcher> Searchers = Gen.Select(
            Gen.Double[0, 0.42],
            Gen.Double[0, 0.2],
            Gen.Double[0, 0.04],
            Gen.Double[4, 8],
            Gen.Double[0.3, 1.2],
            Gen.Double[20, 290],
            Gen.Double[0, 1]
        )
        .Select(
            (offer, employed, layoff, mean, sd, transfers, leisure) =>
                new Searcher(offer, employed, layoff, mean, sd, transfers, leisure)
        );

    /// <summary>Leisure is drawn in proportion to the utility of money, which changes by orders of magnitude with risk aversion.</summary>
    private static readonly Gen<Household> Households = Gen.Select(
            Searchers,
            Searchers,
            Gen.Double[0.5, 3],
            Gen.Double[0, 0.5]
        )
        .Select(
            (his, hers, aversion, share) =>
            {
                Searcher Scaled(Searcher spouse) =>
                    spouse with
                    {
                        Leisure = 0.3 * spouse.Leisure * Math.Pow(2000, 1 - aversion),
                    };
                return Published with
                {
                    Husband = Scaled(his),
                    Wife = Scaled(hers),
                    RiskAversion = aversion,
                    BorrowingShare = share,
                    JointLeisure = 0,
                };
            }
        );

    private static IEnumerable<string> AllEngines => Engines;

    [Test]
    public void A_bellman_step_equals_enumerating_every_event_and_searching_every_segment(
        [ValueSource(nameof(AllEngines))] string engine,
        [Values] bool jagged
    )
    {
        var problem = Published.On(Small);
        double[] values = jagged ? Jagged(problem) : Solve(Published, Small).Values,
            expected = Enumerated(problem, values);
        double[] twin = new FixedPoint(problem, values, new double[values.Length]).Expect();
        var stepped = new CoupleSolver(Small, EngineNamed(engine)).Iterate(
            Published,
            problem,
            [.. values],
            new() { most_rounds = 1 },
            2
        );
        foreach (var (point, his, hers) in States(problem))
        {
            int column = problem.Column(his, hers);
            Assert.That(twin[column + point], Is.EqualTo(expected[column + point]).Within(1e-10));
            Assert.That(
                stepped.Values[column + point],
                Is.EqualTo(Searched(problem, point, his, hers, expected[column..(column + problem.Points)]))
                    .Within(1e-10)
            );
        }
    }

    [Test]
    public void The_kernel_and_the_twin_give_the_same_moments(
        [ValueSource(typeof(Kernel), nameof(Kernel.InstructionSets))] string isa,
        [Values("converged", "replication")] string mode
    )
    {
        var settings = Small with { Mode = Enum.Parse<FamilyMode>(mode, ignoreCase: true) };
        var loaded = Load();
        MomentSet Moments(string engine) =>
            new FamilySearchModel(
                (loaded.Parameters, [.. loaded.Groups]),
                settings,
                new Dictionary<string, StartingCouple[]>(),
                EngineNamed(engine)
            ).Moments(loaded.Parameters, [Group, "hs_0-1_no_wealth"], new(), []);
        Assert.That(Compare.Largest(Moments(isa), Moments("managed")), Is.LessThan(1e-9));
    }

    [Test]
    public void The_bits_do_not_depend_on_the_threads([Values(2, 3, 40)] int threads) =>
        Assert.That(Solve(Published, Small, threads).Values.AsSpan().SequenceEqual(Solve(Published, Small, 1).Values));

    [Test]
    public void Published_and_random_couples_converge_within_150_rounds()
    {
        var (model, settings) = (Load(), new FamilySettings { WagePoints = 25 });
        foreach (var type in model.Groups.SelectMany(group => FamilyParameters.TypesOf(new(model.Parameters, group))))
            Assert.That(Solve(type.Household, settings).Rounds, Is.LessThanOrEqualTo(150));
        Compare.ForAll(Households, 50, household =>
            Assert.That(Solve(household, settings).Rounds, Is.LessThanOrEqualTo(150))
        );
    }

    [Test]
    public void A_month_keeps_the_mass() => Compare.ForAll(Households, 10, household =>
        {
            var solver = new CoupleSolver(Small, Engine.For(Backend.Automatic));
            var (rules, random) = (solver.Solve(household, 1), new Random(3));
            var mass = new double[rules.Values.Length];
            foreach (var (point, his, hers) in States(rules.Problem))
                mass[rules.Problem.Column(his, hers) + point] = random.NextDouble();
            double before = mass.Sum();
            solver.Move(rules, rules.Problem, mass);
            Assert.That(mass.Sum(), Is.EqualTo(before).Within(1e-9));
            Assert.That(mass.Min(), Is.Zero);
        });

    /// <summary>Rising in wealth and in either wage, with random slopes.</summary>
    private static double[] Jagged(FamilyProblem problem)
    {
        var (random, values) = (new Random(5), new double[problem.TableLength]);
        foreach (var (point, his, hers) in States(problem))
        {
            int at = problem.Column(his, hers) + point;
            double richer =
                point == 0
                    ? random.NextDouble()
                    : values[at - 1]
                        + (problem.Wealth[point] - problem.Wealth[point - 1]) * 1e-3 * Math.Pow(random.NextDouble(), 3);
            values[at] =
                Math.Max(
                    richer,
                    Math.Max(
                        his > 1 ? values[at - problem.Column(1, 0)] : 0,
                        hers > 1 ? values[at - problem.Stride] : 0
                    )
                )
                + 0.01 * random.NextDouble();
        }
        return values;
    }

    private static double[] Enumerated(FamilyProblem problem, double[] values)
    {
        static List<(double Chance, int[] Options)> Events(Searcher spouse, int job)
        {
            double offer = job == 0 ? spouse.OfferRateNonemployed : spouse.OfferRateEmployed,
                layoff = job == 0 ? 0 : spouse.LayoffRate;
            return
            [
                (layoff, [0]),
                (1 - offer - layoff, [0, job]),
                .. Small
                    .Wages()
                    .OfferProbabilities(spouse.LogWageMean, spouse.LogWageSd)
                    .Select((chance, cell) => (offer * chance, new[] { 0, job, cell + 1 })),
            ];
        }

        var expected = new double[values.Length];
        foreach (var (point, his, hers) in States(problem))
        {
            expected[problem.Column(his, hers) + point] = (
                from he in Events(Published.Husband, his)
                from she in Events(Published.Wife, hers)
                select he.Chance
                    * she.Chance
                    * he.Options.Max(j => she.Options.Max(k => values[problem.Column(j, k) + point]))
            ).Sum();
        }
        return expected;
    }

    /// <summary>Within a segment the objective is concave, so a ternary search finds its maximum.</summary>
    private static double Searched(FamilyProblem problem, int point, int his, int hers, double[] expected) =>
        Enumerable
            .Range(0, problem.Points - 1)
            .Max(segment =>
            {
                double Value(double weight) =>
                    Published.Utility.Of(
                        problem.Wealth[point]
                            + problem.Income(his, hers)
                            - double.Lerp(problem.Wealth[segment], problem.Wealth[segment + 1], weight)
                                / problem.GrossInterest
                    )
                    + problem.Discount * double.Lerp(expected[segment], expected[segment + 1], weight);
                double low = 0,
                    high = 1;
                for (int step = 0; step < 60 && double.IsFinite(Value(0)); step++)
                    (low, high) =
                        Value((2 * low + high) / 3) < Value((low + 2 * high) / 3)
                            ? ((2 * low + high) / 3, high)
                            : (low, (low + 2 * high) / 3);
                return Math.Max(Value(low), Value(1));
            }) + FixedPoint.Leisure(problem, his, hers);
}
