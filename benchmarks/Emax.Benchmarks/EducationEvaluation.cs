using BenchmarkDotNet.Attributes;
using Emax.Data;

namespace Emax.Benchmarks;

/// <summary>
/// What a search pays for one cell: a solve with its moments up to 41, on one thread and the default grids.
/// </summary>
public class EducationEvaluation
{
    private static readonly Model SharpModel = Load("working");
    private static readonly Model SmoothModel = Load("ours");

    /// <summary>Fills the pools, so that no timed solve pays for fresh pages.</summary>
    [GlobalSetup]
    public void TouchMemory()
    {
        Sharp();
        Smooth();
    }

    [Benchmark(Baseline = true)]
    public MomentSet Sharp() => Evaluate(SharpModel);

    [Benchmark]
    public MomentSet Smooth() => Evaluate(SmoothModel);

    private static Model Load(string set) =>
        ModelFile.Load(EducationKernel.Example, [$"parameter_set={set}", "settings.last_age=41"]).Model;

    private static MomentSet Evaluate(Model model) =>
        model.Solve(new(model.Parameters, EducationKernel.Cell), new() { Threads = 1 }).Moments;
}
