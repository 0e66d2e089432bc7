using Emax.Models.Custom;
using Emax.Native;

namespace Emax.Tests.Models.Custom;

/// <summary>
/// Seeded small models that use the whole format, against brute force, the twin, and simulated people.
/// </summary>
public class RandomModelTests
{
    private const int SeedOfSlowDrift = 118;

    private static readonly RunOptions OneThread = new() { Threads = 1 };

    [TestCase(false, 150)]
    [TestCase(true, 40)]
    public void Without_wealth_the_moments_are_those_of_brute_force(bool isInfinite, int count)
    {
        for (int seed = 0; seed < count; seed++)
            AssertMatchesBruteForce(new(seed, hasWealth: false, isInfinite), _ => 1e-8);
    }

    /// <summary>The tolerances are those of the bundled examples: 0.005 on shares, and 1.5% on money.</summary>
    [TestCase(false, 16)]
    [TestCase(true, 3)]
    public void With_wealth_the_moments_are_near_those_of_brute_force(bool isInfinite, int count)
    {
        static double Tolerance(KeyValuePair<MomentKey, double> moment) =>
            moment.Key.Variable == "raise" ? 0.005 : 0.015 * Math.Max(1, Math.Abs(moment.Value));
        for (int seed = 0; seed < count; seed++)
            AssertMatchesBruteForce(new(seed, hasWealth: true, isInfinite), Tolerance);
    }

    /// <summary>Its people leave their first skill at a rate near rounding.</summary>
    [Test]
    public void A_long_run_that_rounding_decides_is_refused([Values(Backend.Native, Backend.Managed)] Backend backend)
    {
        var model = CustomFile.Load(new RandomModel(SeedOfSlowDrift, false, true).Text, backend);
        Assert.That(Assert.Throws<SolveException>(() => model.Moments()).Message, Does.Contain("settles too slowly"));
    }

    [Test]
    public void Every_instruction_set_agrees_with_the_twin([Values] bool hasWealth, [Values] bool isInfinite)
    {
        for (int seed = 100; seed < (hasWealth && isInfinite ? 106 : 130); seed++)
        {
            if (seed == SeedOfSlowDrift && isInfinite && !hasWealth)
                continue;
            string[] coarse = hasWealth ? [$"solver.wealth_points={5 + seed % 37}"] : [];
            var twin = CustomFile.Load(new RandomModel(seed, hasWealth, isInfinite).Text, Backend.Managed, coarse);
            var expected = twin.Moments(run: OneThread);
            foreach (string isa in Kernel.InstructionSets)
            {
                var native = CustomModel.Of(twin.Definition, twin.Types, new(Kernel.Load(isa)));
                Assert.That(
                    Compare.Largest(native.Moments(run: OneThread), expected),
                    Is.LessThan(1e-7),
                    $"Seed {seed}, {isa}"
                );
            }
        }
    }

    [Test]
    public void Simulated_people_have_the_exact_moments([Values] bool hasWealth, [Values] bool isInfinite)
    {
        var misses = new List<double>();
        for (int seed = 200; seed < 210; seed++)
        {
            var model = CustomFile.Load(
                new RandomModel(seed, hasWealth, isInfinite).Text,
                Backend.Automatic,
                "moments.level.mean=pay"
            );
            var sample = model.Sample(new(model.Parameters, "all"), people: isInfinite ? 1500 : 4000, seed);
            var exact = model.MomentsLike(sample);
            var measured = sample.Moments.Where(moment =>
                moment is { Se: > 1e-9, N: > 200 } && moment.Key.Variable != "middle"
            );
            misses.AddRange(
                measured.Select(moment => (moment.Value - exact.Find(moment.Key).Value).Value / moment.Se.Value)
            );
        }
        Assert.That(misses, Has.Count.GreaterThan(30));
        Assert.That(misses.Max(Math.Abs), Is.LessThan(4.5));
        Assert.That(Math.Sqrt(misses.Average(miss => miss * miss)), Is.InRange(0.7, 1.3));
    }

    private static void AssertMatchesBruteForce(
        RandomModel random,
        Func<KeyValuePair<MomentKey, double>, double> tolerance
    )
    {
        var moments = CustomFile.Load(random.Text).Moments(run: OneThread);
        var expected = BruteForce.Moments(random);
        Assert.That(expected, Is.Not.Empty);
        foreach (var moment in expected)
            Assert.That(moments.Find(moment.Key)?.Value, Is.EqualTo(moment.Value).Within(tolerance(moment)), () =>
                $"{moment.Key}\n{random}"
            );
    }
}
