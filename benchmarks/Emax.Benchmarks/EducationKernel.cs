using BenchmarkDotNet.Attributes;
using Emax.Data;
using Emax.Models;
using Emax.Models.Education;
using Emax.Native;

namespace Emax.Benchmarks;

/// <summary>One cell's backward recursion on the default grid, on two threads unless named otherwise.</summary>
public class EducationKernel
{
    internal const string Example = "eckstein-keane-lifshitz-2024",
        Cell = "white_1970";

    internal static readonly EducationModel Model = (EducationModel)ModelFile.Load(Example).Model;

    private readonly BufferPool<float> pool = new(keeps: true);

    [GlobalSetup]
    public void TouchMemory() => Solve(Kernel.Load(), 2);

    [GlobalCleanup(Target = nameof(Native))]
    public void MeasureMemory() => Work.Command("solve", Example, "--group", "white_1960", "--threads", "2");

    [Benchmark(Baseline = true)]
    public void ManagedOneThread() => Solve(null, 1);

    [Benchmark]
    public void Native() => Solve(Kernel.Load(), 2);

    [Benchmark]
    public void NativeOneThread() => Solve(Kernel.Load(), 1);

    [Benchmark]
    public void NativeAvx2() => Solve(Kernel.Load("avx2"), 2);

    private void Solve(Kernel? kernel, int threads) =>
        new SolvedCell(
            Model.SocietyOf(new(Model.Parameters, Cell)),
            Model.Settings,
            51,
            new(kernel),
            pool,
            threads
        ).Dispose();
}

/// <summary>Moments of one solved cell, on two threads.</summary>
public class EducationLives
{
    private static readonly SolvedCell Solved = EducationKernel.Model.SolveCell(
        new(EducationKernel.Model.Parameters, EducationKernel.Cell),
        2
    );

    [Benchmark(Baseline = true)]
    public MomentSet People10000() =>
        EducationKernel.Model.MomentsOf(Solved, EducationKernel.Cell, 5000, Work.TwoThreads);

    [Benchmark]
    public MomentSet People100000() =>
        EducationKernel.Model.MomentsOf(Solved, EducationKernel.Cell, 50_000, Work.TwoThreads);
}
