using BenchmarkDotNet.Attributes;
using Emax.Data;
using Emax.Models.JobSearch;

namespace Emax.Benchmarks;

/// <summary>
/// One type of the job-search model with its moments, on 162 quarters, 51 wage cells and 101 wealth points: by its own
/// kernel, and as the custom model <c>search-and-savings</c>.
/// </summary>
public class CustomKernel
{
    private const int Times = 100;

    private readonly Model custom = ModelFile.Load("search-and-savings").Model;
    private readonly Model builtIn;

    public CustomKernel()
    {
        static string OfFirstVariant(string path) => path.Insert(path.LastIndexOf('.'), ".1");
        var ofGroup = custom.Parameters.Where(parameter => parameter.Path.Contains('.', StringComparison.Ordinal));
        var values = ofGroup.ToDictionary(parameter => OfFirstVariant(parameter.Path), parameter => parameter.Value);
        foreach (string trend in (string[])["offer_trend_unemployed", "offer_trend_employed", "layoff_trend"])
            values[$"all.labor.1.{trend}"] = 0;
        builtIn = new JobSearchModel(values, new() { PeriodLengths = [1], PeriodStarts = [1] });
    }

    [Params(1, 2)]
    public int Threads { get; set; }

    [Benchmark(Baseline = true, OperationsPerInvoke = Times)]
    public void BuiltIn() => Work.MakeMoments(builtIn, Threads, Times);

    [Benchmark(OperationsPerInvoke = Times)]
    public void Custom() => Work.MakeMoments(custom, Threads, Times);
}
