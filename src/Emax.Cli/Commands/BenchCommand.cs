using System.CommandLine;
using System.Diagnostics;
using System.Text.Json;
using Emax.Data;

namespace Emax.Cli;

internal static class BenchCommand
{
    private const int FewestRuns = 3;
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1),
        Measured = TimeSpan.FromSeconds(2);
    private static readonly Option<bool> Json = new("--json") { Description = "Prints JSON" };

    public static Command Create(Invocation call) =>
        new Command("bench", "Times this machine: solves and moments of all groups, with nothing cached")
        {
            Options.Model,
            Json,
        }.Does(parsed =>
        {
            var file = ModelFile.Load(
                parsed.GetRequiredValue(Options.Model),
                parsed.GetValue(Options.Set),
                Options.BackendOf(parsed)
            );
            var run = Options.RunOf(parsed);
            new ProgressLog(call.Error, isTerminal: false).Say(
                "warning",
                new[] { file.Engine.Notice }.OfType<string>()
            );
            List<double> Time(TimeSpan span, int fewest)
            {
                var times = new List<double>();
                while (times.Count < fewest || times.Sum() < span.TotalMilliseconds)
                {
                    call.Cancellation.ThrowIfCancellationRequested();
                    var clock = Stopwatch.StartNew();
                    file.Model.Moments(run: run);
                    times.Add(clock.Elapsed.TotalMilliseconds);
                }
                return times;
            }

            Time(WarmUp, 1);
            var times = Time(Measured, FewestRuns);
            var result = new
            {
                EvaluationMs = MathNet.Numerics.Statistics.Statistics.Median(times),
                Runs = times.Count,
                Model = file.Model.Name,
                Solver = file.Model.Vocabulary.Label,
                Backend = file.Engine.Name,
                file.Engine.Kernel?.InstructionSet,
                run.Threads,
            };
            call.Out.WriteLine(
                parsed.GetValue(Json)
                    ? JsonSerializer.Serialize(result, RunRecord.Json)
                    : $"evaluation_ms: {Text.Number(result.EvaluationMs, "F2")} (median of {result.Runs}; {result.Solver}; {result.Backend} {result.InstructionSet}; {Text.Count(run.Threads, "thread")})"
            );
        });
}
