using BenchmarkDotNet.Attributes;
using Emax.Data;
using Emax.Workflow;

namespace Emax.Benchmarks;

/// <summary>One solve of a bundled custom model with its moments, on two threads.</summary>
public class CustomExamples
{
    private const int Times = 50;

    private Model? model;

    [Params("mccall", "retirement", "benefit-expiry", "rust-1987", "benefit-exhaustion")]
    public string Example { get; set; } = "";

    /// <summary>The quick ones would otherwise be timed before the runtime has optimised their code.</summary>
    [GlobalSetup]
    public void Load()
    {
        model = ModelFile.Load(Example).Model;
        Commands.Bench(new(Example));
    }

    [Benchmark(OperationsPerInvoke = Times)]
    public void Solve() => Work.MakeMoments(model!, threads: 2, Times);
}
