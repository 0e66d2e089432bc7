using BenchmarkDotNet.Attributes;
using Emax.Data;
using Emax.Models;
using Emax.Models.Education;
using Emax.Native;

namespace Emax.Benchmarks;

/// <summary>One cell's backward recursion on the default grid, on two threads unless named otherwise.</summary>
public class EducationKernel
{
    internal const string Example = "eckstein-keane-lifshitz-2024";
    internal const string Cell = "white_1970";

    /// <summary>The tables are kept up to this age, as the cell's moments need.</summary>
    private const int LastAge = 51;

    internal static readonly EducationModel Model = (EducationModel)
        ModelFile.Load(Example, ["parameter_set=working"]).Model;

    private readonly BufferPool<float> pool = new(mostKept: long.MaxValue);

    /// <summary>Fills the pool, so that no timed solve pays for fresh pages.</summary>
    [GlobalSetup]
    public void TouchMemory() => Solve(Kernel.Load(), threads: 2);

    [GlobalCleanup(Target = nameof(Native))]
    public void MeasureMemory() => Command.Run("solve", Example, "--group", "white_1960", "--threads", "2");

    [Benchmark(Baseline = true)]
    public void ManagedOneThread() => Solve(kernel: null, threads: 1);

    [Benchmark]
    public void Native() => Solve(Kernel.Load(), threads: 2);

    [Benchmark]
    public void NativeOneThread() => Solve(Kernel.Load(), threads: 1);

    [Benchmark]
    public void NativeAvx2() => Solve(Kernel.Load("avx2"), threads: 2);

    private void Solve(Kernel? kernel, int threads)
    {
        var society = Model.SocietyOf(new(Model.Parameters, Cell));
        using var solved = new SolvedCell(society, Model.Settings, LastAge, new Engine(kernel), pool, threads);
    }
}
