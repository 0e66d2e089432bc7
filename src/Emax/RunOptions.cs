namespace Emax;

/// <summary>How long work is carried out. Nothing here changes a result.</summary>
public sealed record RunOptions
{
    /// <summary>Small steps are reported in thousands, so that a short loop reports nothing.</summary>
    private const int StepsPerReport = 10_000;

    /// <summary>The processors to use; by default those that Slurm gave the task, or else all.</summary>
    public int Threads
    {
        get;
        init => field = (int)new Domain(1, 4096).Require("The number of threads", value);
    } = UsableProcessors();

    /// <summary>Told how far the work has come, possibly from several threads.</summary>
    public Action<Progress>? OnProgress { get; init; }

    /// <summary>Stops the work between two solves, or between two simulated people.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Where finished steps are kept, so that the same call can resume.</summary>
    public ICheckpoint? Checkpoint { get; init; }

    /// <summary>The options for one of several pieces of work that already run in parallel.</summary>
    internal RunOptions Inner => new() { Threads = 1, Cancellation = Cancellation };

    /// <summary>The options for a solve that has all the threads, and is one step of some larger task.</summary>
    internal SolveOptions ForSolve => new() { Threads = Threads, Cancellation = Cancellation };

    /// <summary>The same for a solve whose moments nobody will look at.</summary>
    internal SolveOptions ForOutcomes => ForSolve with { OutcomesOnly = true };

    /// <summary>Marks one of very many small steps as done. The work stops here if it is cancelled.</summary>
    internal void Reach(string task, int done, int total)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (done % StepsPerReport == 0)
            OnProgress?.Invoke(new(task, done, total));
    }

    /// <summary>The same items, each of which is a small step.</summary>
    internal IEnumerable<T> Counting<T>(IEnumerable<T> items, int total, string task)
    {
        int done = 0;
        foreach (var item in items)
        {
            yield return item;
            Reach(task, ++done, total);
        }
    }

    /// <summary>
    /// Does independent work in parallel. Results, and the error that is raised, are those of a plain loop.
    /// </summary>
    internal T[] Map<T>(int count, Func<int, T> work, string? task = null) =>
        new ParallelMap<T>(this, count, work, task).Run();

    private static int UsableProcessors()
    {
        bool isLimited =
            int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"), out int given) && given > 0;
        return isLimited ? Math.Min(given, Environment.ProcessorCount) : Environment.ProcessorCount;
    }
}

/// <summary>A step of a task.</summary>
/// <param name="Task">What is being done.</param>
/// <param name="Done">The steps finished.</param>
/// <param name="Total">The most steps that it can take; 0 if that is not known.</param>
/// <param name="Detail">The latest news, such as the criterion.</param>
public sealed record Progress(string Task, int Done, int Total, string Detail = "");

/// <summary>
/// A store of finished steps. It must be safe to call from several threads, and belong to one model and one data set.
/// </summary>
public interface ICheckpoint
{
    /// <summary>The numbers stored under a key, or null.</summary>
    double[]? Find(string key);

    /// <summary>Keeps numbers under a key.</summary>
    void Store(string key, double[] values);
}
