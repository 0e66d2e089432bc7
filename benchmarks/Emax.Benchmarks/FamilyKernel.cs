using BenchmarkDotNet.Attributes;
using Emax.Data;
using Emax.Models;
using Emax.Models.FamilySearch;
using Emax.Native;

namespace Emax.Benchmarks;

/// <summary>
/// A converged solve of one type at 101 × 102 × 102, against plain value iteration on one thread to the same tolerance.
/// Twelve plain steps are timed, and the others' times are divided to match: multiply a row by 199 for a whole solve.
/// </summary>
public class FamilyKernel
{
    private const string Example = "garcia-perez-rendon-2020";
    private const string Group = "hs_0-1";
    private const int Months = 32;

    /// <summary>An attribute needs a constant, so the set-up checks it against the count.</summary>
    private const int PlainSteps = 2388;

    private const int TimedSteps = 12;
    private const int Solves = PlainSteps / TimedSteps;

    private static readonly FamilySearchModel Model = (FamilySearchModel)ModelFile.Load(Example).Model;
    private static readonly Household Household = FamilyParameters
        .TypesOf(new(Model.Parameters, Group))
        .Single(type => type.Label == "21")
        .Household;
    private static readonly CoupleSolver Twin = new(new FamilySettings(), Engine.For(Backend.Managed));

    private readonly CoupleRules solved = Model.Solver.Solve(Household, threads: 2);

    [GlobalSetup(Target = nameof(PlainManaged))]
    public void CountPlainStepsAndMeasureMemory()
    {
        int steps = CountPlainSteps();
        if (Math.Abs(steps - PlainSteps) > TimedSteps)
            throw new InvalidOperationException($"Plain value iteration takes {steps} steps, not {PlainSteps}.");
        string[] onlyThisType = Command.Set($"{Group}.shares.11=0", $"{Group}.shares.22=0", $"{Group}.shares.21=1");
        Command.Run(["solve", Example, .. onlyThisType, "--threads", "2"]);
    }

    [Benchmark(Baseline = true)]
    public void PlainManaged() => TakePlainSteps(Twin);

    [Benchmark]
    public void PlainKernel() => TakePlainSteps(Model.Solver);

    [Benchmark(OperationsPerInvoke = Solves)]
    public void Accelerated() => Model.Solver.Solve(Household, threads: 2);

    [Benchmark(OperationsPerInvoke = Solves)]
    public void AcceleratedOneThread() => Model.Solver.Solve(Household, threads: 1);

    [Benchmark(OperationsPerInvoke = Solves)]
    public void AcceleratedAvx2()
    {
        var solver = new CoupleSolver(new FamilySettings(), new Engine(Kernel.Load("avx2")));
        solver.Solve(Household, threads: 2);
    }

    [Benchmark(OperationsPerInvoke = Solves)]
    public void AcceleratedManaged() => Twin.Solve(Household, threads: 1);

    [Benchmark(OperationsPerInvoke = Solves)]
    public void ExactMoments() => new ExactCouples(Model.Solver, solved, AllMoments()).Tally(DrawStarts());

    /// <summary>Five copies of each of 20,000 starting couples.</summary>
    [Benchmark(OperationsPerInvoke = Solves)]
    public void Simulate100000Couples()
    {
        var simulator = new CoupleSimulator(solved, Model.Settings.Wages());
        simulator.Tally(DrawStarts(), copies: 5, new KeyedRandom(1), AllMoments(), new() { Threads = 1 });
    }

    /// <summary>They are counted on 25 wage cells, since the full grid would take minutes.</summary>
    private static int CountPlainSteps()
    {
        var coarse = Household.On(new() { WagePoints = 25 });
        double[] start = StartingValues.StandingStill(Household, coarse);
        var toTolerance = new emax_family_iteration { most_rounds = 10_000, tolerance = Model.Settings.Tolerance };
        return Model.Solver.Iterate(Household, coarse, start, toTolerance, threads: 2).Rounds;
    }

    private static StartingCouple[] DrawStarts() => StartingDistribution.Of(Model.Parameters, Group, Months);

    private static CoupleMoments AllMoments() => new(Group, new FamilySettings(), withStandardDeviations: true);

    private void TakePlainSteps(CoupleSolver solver) =>
        solver.Iterate(Household, solved.Problem, [.. solved.Values], new() { most_rounds = TimedSteps }, threads: 1);
}
