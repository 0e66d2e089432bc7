namespace Emax.Tests;

/// <summary>What the estimator does with a model that has tangents, on two groups with known derivatives.</summary>
public class TangentSearchTests
{
    private static readonly string[] Names = ["g", "h"];

    private static readonly EstimationOptions Options = new() { Free = ["*"], Tolerance = 1e-9 };

    private static readonly RunOptions OneThread = new() { Threads = 1 };

    private static Targets Data { get; } =
        new(
            new MomentSet(
                new Exponentials()
                    .Moments(Exponentials.At(common: 0.3, g: 0.5, h: -0.4))
                    .Select(moment => moment with { Se = 0.1 })
            )
        );

    [Test]
    public void Tangents_lead_to_the_truth_with_fewer_solves_than_differences()
    {
        var withTangents = new Exponentials();
        var without = new Exponentials { Failure = () => null };
        foreach (var model in new[] { withTangents, without })
        {
            var found = Estimator.Estimate(model, Data, Options, run: OneThread).Parameters;
            Assert.That(found.Select(parameter => parameter.Value), Is.EqualTo([0.3, 0.5, -0.4]).Within(1e-7));
        }
        Assert.That(withTangents.Counts.Solves, Is.LessThan(0.6 * without.Counts.Solves));
    }

    [Test]
    public void A_group_is_asked_only_about_the_parameters_that_can_change_it()
    {
        var model = new Exponentials();
        Estimator.Estimate(model, Data, Options, run: OneThread);
        Assert.That(model.Counts.Directions, Is.Not.Empty.And.All.EqualTo(2));
    }

    [Test]
    public void Tangents_that_fail_leave_the_estimate_to_finite_differences()
    {
        ParameterSet With(Func<Tangents> failure) =>
            Estimator.Estimate(new Exponentials { Failure = failure }, Data, Options, run: OneThread).Parameters;
        Assert.That(With(() => throw new SolveException("No tangents.")), Is.EqualTo(With(() => null)));
    }

    [Test]
    public void A_resumed_search_takes_its_tangents_from_the_checkpoint()
    {
        var run = OneThread with { Checkpoint = new MemoryCheckpoint() };
        var first = Estimator.Estimate(new Exponentials(), Data, Options, run: run);
        var resumed = new Exponentials();
        Assert.That(Estimator.Estimate(resumed, Data, Options, run: run).Parameters, Is.EqualTo(first.Parameters));
        Assert.That(resumed.Counts.Directions, Is.Empty);
    }

    /// <summary>Shared by the copies that the estimator makes of a model.</summary>
    private sealed class Counter
    {
        public int Solves { get; set; }

        public List<int> Directions { get; } = [];
    }

    /// <summary>A group's moment i is exp(common + i × its own parameter).</summary>
    private sealed class Exponentials : Model, IHasTangents
    {
        public Counter Counts { get; } = new();

        public Func<Tangents> Failure { get; init; }

        public override string Name => "exponentials";

        public override ParameterSet Parameters { get; } = At(0, 0, 0);

        public override IReadOnlyList<string> Groups => Names;

        public static ParameterSet At(double common, double g, double h) =>
            new(new Parameter("common", common), new("g.own", g), new("h.own", h));

        public override Solution Solve(Scenario scenario, SolveOptions options)
        {
            Counts.Solves++;
            return new(Linearised(scenario, scenario.Parameters));
        }

        public Tangents TangentsAt(Scenario centre, IReadOnlyList<ParameterSet> nearby, SolveOptions options)
        {
            if (Failure is not null)
                return Failure();
            Counts.Directions.Add(nearby.Count);
            return new(Linearised(centre, centre.Parameters), [.. nearby.Select(at => Linearised(centre, at))]);
        }

        private static MomentSet Linearised(Scenario centre, ParameterSet at)
        {
            double Exponent(ParameterSet of, int i) => of["common"] + i * of[$"{centre.Group}.own"];
            double ValueOf(int i) =>
                Math.Exp(Exponent(centre.Parameters, i)) * (1 + Exponent(at, i) - Exponent(centre.Parameters, i));
            return new(Enumerable.Range(0, 3).Select(i => new Moment(Toy.Key(i, centre.Group), ValueOf(i))));
        }
    }
}
