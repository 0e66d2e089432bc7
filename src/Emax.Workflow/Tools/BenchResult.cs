using System.Diagnostics;
using Emax.Data;
using MathNet.Numerics.Statistics;

namespace Emax.Workflow;

/// <summary>How long this machine takes to solve all groups of a model and make their moments.</summary>
public sealed class BenchResult
{
    private const int FewestRuns = 3;
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(2);

    private BenchResult(List<double> milliseconds, ModelFile file, int threads)
    {
        EvaluationMs = milliseconds.Median();
        Runs = milliseconds.Count;
        Model = file.Model.Name;
        Solver = file.Model.Vocabulary.Label;
        Backend = file.Engine.Name;
        InstructionSet = file.Engine.Kernel?.InstructionSet;
        Threads = threads;
    }

    /// <summary>The median time of one evaluation, in milliseconds.</summary>
    public double EvaluationMs { get; }

    /// <summary>The evaluations that were timed.</summary>
    public int Runs { get; }

    /// <summary>The kind of model.</summary>
    public string Model { get; }

    /// <summary>How it was solved, in words.</summary>
    public string? Solver { get; }

    /// <summary><c>native</c> or <c>managed</c>.</summary>
    public string Backend { get; }

    /// <summary>That of the kernel; null on the managed back end.</summary>
    public string? InstructionSet { get; }

    /// <summary>The processors that were used.</summary>
    public int Threads { get; }

    internal static BenchResult Measure(Request request)
    {
        var file = request.LoadFile();
        if (file.Engine.Notice is { } notice)
            request.OnWarning?.Invoke(notice);

        // Reports of progress would be timed too.
        var run = new RunOptions { Threads = request.Run.Threads, Cancellation = request.Run.Cancellation };
        Time(file.Model, run, WarmUp, fewestRuns: 1);
        return new(Time(file.Model, run, Measured, FewestRuns), file, run.Threads);
    }

    private static List<double> Time(Model model, RunOptions run, TimeSpan span, int fewestRuns)
    {
        var milliseconds = new List<double>();
        while (milliseconds.Count < fewestRuns || milliseconds.Sum() < span.TotalMilliseconds)
        {
            run.Cancellation.ThrowIfCancellationRequested();
            var clock = Stopwatch.StartNew();
            model.Moments(run: run);
            milliseconds.Add(clock.Elapsed.TotalMilliseconds);
        }
        return milliseconds;
    }
}
