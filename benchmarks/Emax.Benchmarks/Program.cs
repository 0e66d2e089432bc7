using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Engines;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Emax.Benchmarks;

// A baseline takes seconds, so every case is run a few times whole; quick ones loop inside.
var job = Job
    .Default.WithStrategy(RunStrategy.Monitoring)
    .WithWarmupCount(1)
    .WithIterationCount(3)
    .WithToolchain(new InProcessEmitToolchain(TimeSpan.FromHours(1), logOutput: true))
    .AsDefault();
var config = DefaultConfig
    .Instance.AddJob(job)
    .AddFilter(
        new SimpleFilter(benchmark => benchmark.Descriptor.Type != typeof(WholeCommands) || WholeCommands.CanRun)
    )
    .WithArtifactsPath("artifacts/benchmarks")
    .HideColumns(Column.Error, Column.RatioSD)
    .WithSummaryStyle(SummaryStyle.Default.WithRatioStyle(RatioStyle.Trend));

var summaries = BenchmarkSwitcher.FromAssembly(typeof(Work).Assembly).Run(args, config);
if (!WholeCommands.CanRun)
    Console.WriteLine(WholeCommands.WhyLeftOut);
bool allSucceeded = summaries.SelectMany(summary => summary.Reports).All(report => report.Success);
return allSucceeded ? 0 : 1;
