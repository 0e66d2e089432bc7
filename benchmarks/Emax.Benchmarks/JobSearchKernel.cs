using BenchmarkDotNet.Attributes;
using Emax.Models;
using Emax.Models.JobSearch;
using Emax.Native;

namespace Emax.Benchmarks;

/// <summary>
/// One criterion evaluation: solve plus moments of a group's eight types, on two threads unless named otherwise.
/// </summary>
public class JobSearchKernel
{
    /// <summary>An evaluation on the kernel is too quick to time alone.</summary>
    private const int Times = 100;
    private const int ScalarTimes = 10;

    private static readonly JobSearchSettings OnGrid = new() { Method = JobSearchMethod.Grid };
    private static readonly JobSearchSettings OffGrid = new();

    private readonly Model grid = Work.Rendon(OnGrid);
    private readonly JobSearchModel continuous = Work.Rendon(OffGrid);

    private static Engine Avx2 => new(Kernel.Load("avx2"));

    private static Engine Managed => Engine.For(Backend.Managed);

    [Benchmark(Baseline = true)]
    public void TextbookOneThread() => Work.TextbookEvaluation();

    [Benchmark(OperationsPerInvoke = ScalarTimes)]
    public void ScalarEndogenousGridOneThread()
    {
        for (int i = 0; i < ScalarTimes; i++)
            Textbook.JobSearch(continuous, Work.Group);
    }

    [Benchmark(OperationsPerInvoke = Times)]
    public void Grid() => Work.Evaluate(grid, threads: 2, Times);

    [Benchmark(OperationsPerInvoke = Times)]
    public void GridOneThread() => Work.Evaluate(grid, threads: 1, Times);

    [Benchmark(OperationsPerInvoke = Times)]
    public void GridAvx2() => Work.Evaluate(Work.Rendon(OnGrid, Avx2), threads: 2, Times);

    [Benchmark]
    public void GridManaged() => Work.Evaluate(Work.Rendon(OnGrid, Managed), threads: 2, times: 1);

    [Benchmark(OperationsPerInvoke = Times)]
    public void Continuous() => Work.Evaluate(continuous, threads: 2, Times);

    [Benchmark(OperationsPerInvoke = Times)]
    public void ContinuousOneThread() => Work.Evaluate(continuous, threads: 1, Times);

    /// <summary>
    /// One-thread evaluations, two at a time. They never wait for each other, so this is all that the second core can
    /// give.
    /// </summary>
    [Benchmark(OperationsPerInvoke = Times)]
    public void ContinuousSideBySide()
    {
        var twoAtATime = new ParallelOptions { MaxDegreeOfParallelism = 2 };
        Parallel.For(0, Times, twoAtATime, _ => Work.Evaluate(continuous, threads: 1, times: 1));
    }

    [Benchmark(OperationsPerInvoke = Times)]
    public void ContinuousAvx2() => Work.Evaluate(Work.Rendon(OffGrid, Avx2), threads: 2, Times);

    [Benchmark]
    public void ContinuousManaged() => Work.Evaluate(Work.Rendon(OffGrid, Managed), threads: 2, times: 1);
}
