using BenchmarkDotNet.Attributes;
using Emax.Models;
using Emax.Models.JobSearch;
using Emax.Native;

namespace Emax.Benchmarks;

/// <summary>One criterion evaluation: solve plus moments of a group's eight types, on two threads unless named otherwise.</summary>
public class JobSearchKernel
{
    private const int Times = 200;
    private static readonly JobSearchSettings OnGrid = new() { Method = JobSearchMethod.Grid };

    private readonly Model grid = Work.Rendon(OnGrid),
        continuous = Work.Rendon(new());

    [Benchmark(Baseline = true)]
    public void TextbookOneThread() => Work.TextbookEvaluation();

    [Benchmark(OperationsPerInvoke = Times)]
    public void Grid() => Work.Evaluate(grid, 2, Times);

    [Benchmark(OperationsPerInvoke = Times)]
    public void GridOneThread() => Work.Evaluate(grid, 1, Times);

    [Benchmark(OperationsPerInvoke = Times)]
    public void GridAvx2() => Work.Evaluate(Work.Rendon(OnGrid, new(Kernel.Load("avx2"))), 2, Times);

    [Benchmark]
    public void GridManaged() => Work.Evaluate(Work.Rendon(OnGrid, Engine.For(Backend.Managed)), 2, 1);

    [Benchmark(OperationsPerInvoke = Times)]
    public void Continuous() => Work.Evaluate(continuous, 2, Times);

    [Benchmark(OperationsPerInvoke = Times)]
    public void ContinuousOneThread() => Work.Evaluate(continuous, 1, Times);

    /// <summary>One-thread evaluations, two at a time. They never wait for each other, so this is all that the second core can give.</summary>
    [Benchmark(OperationsPerInvoke = Times)]
    public void ContinuousSideBySide() =>
        Parallel.For(0, Times, new() { MaxDegreeOfParallelism = 2 }, _ => Work.Evaluate(continuous, 1, 1));

    [Benchmark(OperationsPerInvoke = Times)]
    public void ContinuousAvx2() => Work.Evaluate(Work.Rendon(new(), new(Kernel.Load("avx2"))), 2, Times);

    [Benchmark]
    public void ContinuousManaged() => Work.Evaluate(Work.Rendon(new(), Engine.For(Backend.Managed)), 2, 1);
}

/// <summary>Ten times the wealth points. Each run starts a new model, so that what it allocates is all the memory that a solve needs.</summary>
[MemoryDiagnoser]
public class JobSearchScaling
{
    [Params(JobSearchMethod.Continuous, JobSearchMethod.Grid)]
    public JobSearchMethod Method { get; set; }

    [Benchmark(Baseline = true)]
    public void UsualPoints() => Solve(1);

    [Benchmark]
    public void TenTimesThePoints() => Solve(10);

    private void Solve(int multiple)
    {
        var usual = new JobSearchSettings { Method = Method };
        Work.Evaluate(Work.Rendon(usual with { WealthPoints = multiple * usual.WealthPointCount }), 2, 10);
    }
}
