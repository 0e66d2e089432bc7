using BenchmarkDotNet.Attributes;
using Emax.Models.JobSearch;

namespace Emax.Benchmarks;

/// <summary>
/// Ten times the wealth points. Each run starts a new model, so that what it allocates is all the memory that a solve
/// needs.
/// </summary>
[MemoryDiagnoser]
public class JobSearchScaling
{
    [Params(JobSearchMethod.Continuous, JobSearchMethod.Grid)]
    public JobSearchMethod Method { get; set; }

    [Benchmark(Baseline = true)]
    public void UsualPoints() => Solve(multipleOfPoints: 1);

    [Benchmark]
    public void TenTimesThePoints() => Solve(multipleOfPoints: 10);

    private void Solve(int multipleOfPoints)
    {
        var usual = new JobSearchSettings { Method = Method };
        var model = Work.Rendon(usual with { WealthPoints = multipleOfPoints * usual.WealthPointCount });
        Work.Evaluate(model, threads: 2, times: 10);
    }
}
