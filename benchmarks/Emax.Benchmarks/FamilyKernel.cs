using BenchmarkDotNet.Attributes;
using Emax.Data;
using Emax.Models;
using Emax.Models.FamilySearch;

namespace Emax.Benchmarks;

/// <summary>
/// A converged solve of one type at 101 × 102 × 102, against plain value iteration on one thread to the same tolerance. Twelve
/// plain steps are timed, and the others' times are divided to match: multiply a row by 199 for a whole solve.
/// </summary>
public class FamilyKernel
{
    private const string Example = "garcia-perez-rendon-2020";

    /// <summary>An attribute needs a constant, so the set-up checks it against the count.</summary>
    private const int PlainSteps = 2388,
        TimedSteps = 12,
        Solves = PlainSteps / TimedSteps;

    private static readonly FamilySearchModel Model = (FamilySearchModel)ModelFile.Load(Example).Model;
    private static readonly Household Household = FamilyParameters
        .TypesOf(new(Model.Parameters, "hs_0-1"))
        .Single(type => type.Label == "21")
        .Household;
    private static readonly CoupleSolver Twin = new(new(), Engine.For(Backend.Managed));

    private readonly CoupleRules solved = Model.Solver.Solve(Household, 2);

    [GlobalSetup(Target = nameof(PlainManaged))]
    public void CountPlainSteps()
    {
        var coarse = Household.On(new() { WagePoints = 25 });
        int steps = Model
            .Solver.Iterate(
                Household,
                coarse,
                CoupleSolver.StandingStill(Household, coarse),
                new() { most_rounds = 10_000, tolerance = Model.Settings.Tolerance },
                2
            )
            .Rounds;
        if (Math.Abs(steps - PlainSteps) > TimedSteps)
            throw new InvalidOperationException($"Plain value iteration takes {steps} steps, not {PlainSteps}.");
        Work.Command(
            "solve",
            Example,
            "--set",
            "hs_0-1.shares.11=0",
            "--set",
            "hs_0-1.shares.22=0",
            "--set",
            "hs_0-1.shares.21=1",
            "--threads",
            "2"
        );
    }

    [Benchmark(Baseline = true)]
    public void PlainManaged() => Plain(Twin);

    [Benchmark]
    public void PlainKernel() => Plain(Model.Solver);

    [Benchmark(OperationsPerInvoke = Solves)]
    public void Accelerated() => Model.Solver.Solve(Household, 2);

    [Benchmark(OperationsPerInvoke = Solves)]
    public void AcceleratedOneThread() => Model.Solver.Solve(Household, 1);

    [Benchmark(OperationsPerInvoke = Solves)]
    public void AcceleratedAvx2() => new CoupleSolver(new(), new(Native.Kernel.Load("avx2"))).Solve(Household, 2);

    [Benchmark(OperationsPerInvoke = Solves)]
    public void AcceleratedManaged() => Twin.Solve(Household, 1);

    [Benchmark(OperationsPerInvoke = Solves)]
    public void ExactMoments() =>
        new ExactCouples(Model.Solver, solved, new("", new(), true)).Tally(
            StartingDistribution.Of(Model.Parameters, "hs_0-1", 32)
        );

    [Benchmark(OperationsPerInvoke = Solves)]
    public void Simulate100000Couples() =>
        new CoupleSimulator(solved, Model.Settings.Wages()).Tally(
            StartingDistribution.Of(Model.Parameters, "hs_0-1", 32),
            5,
            new(1),
            new("", new(), true),
            new() { Threads = 1 }
        );

    private void Plain(CoupleSolver solver) =>
        solver.Iterate(Household, solved.Problem, [.. solved.Values], new() { most_rounds = TimedSteps }, 1);
}
