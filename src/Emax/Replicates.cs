namespace Emax;

/// <summary>
/// Independent tasks, each a pure function of its number. They give the same numbers in one process, resumed, or spread
/// over a cluster. An empty result is a task whose model had no solution.
/// </summary>
internal sealed record Replicates(string Name, int Count, Func<int, RunOptions, double[]> Task)
{
    public double[] Run(int index, RunOptions run)
    {
        try
        {
            return Task(index, run);
        }
        catch (SolveException)
        {
            return [];
        }
    }

    public double[][] RunAll(RunOptions run) => run.Map(Count, index => Recall(index, run), Name);

    private double[] Recall(int index, RunOptions run)
    {
        string key = $"{Name}/{index}";
        if (run.Checkpoint?.Find(key) is { } stored)
            return stored;
        double[] result = Run(index, run.Inner);
        run.Checkpoint?.Store(key, result);
        return result;
    }
}
