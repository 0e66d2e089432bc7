using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Emax;

/// <summary>
/// The model's values of the fitted moments at points of a search; null where it has no solution. Every evaluation
/// goes through the checkpoint, and the searches are deterministic, so a resumed run replays the finished ones at no
/// cost and then goes on as if never stopped.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="space">Turns points into parameters.</param>
/// <param name="groups">The groups that are searched together.</param>
/// <param name="atStart">Their solutions at the starting values, of which unchanged parts are reused.</param>
/// <param name="criterion">Picks the fitted moments.</param>
/// <param name="run">How to work.</param>
internal sealed class Predictor(
    Model model,
    ParameterSpace space,
    IReadOnlyList<string> groups,
    IReadOnlyList<Solution> atStart,
    Criterion criterion,
    RunOptions run
)
{
    private const int HashBytes = 16;

    private readonly Lock failureLock = new();

    public Model Model => model;

    public ParameterSpace Space => space;

    public IReadOnlyList<string> Groups => groups;

    public RunOptions Run => run;

    public IReadOnlyList<Solution> AtStart => atStart;

    /// <summary>Tells apart, in the checkpoint, predictions of different sets of moments.</summary>
    public string Tag { get; init; } = "";

    /// <summary>How many points had no solution.</summary>
    public int Failures { get; private set; }

    /// <summary>The reason that sorts first, which does not depend on the order of the threads.</summary>
    public string? Failure { get; private set; }

    /// <summary>One for other moments of the same model.</summary>
    public Predictor Of(Criterion other, string tag) => new(model, space, groups, atStart, other, run) { Tag = tag };

    public double[]? At(double[] point) => Recall(point, [], atStart, run.Threads);

    public double[]?[] AtEach(IReadOnlyList<double[]> points, string? task) =>
        run.Map(points.Count, i => Recall(points[i], [], atStart, threads: 1), task);

    public double[]?[] Around(double[] centre, IReadOnlyList<double[]> points)
    {
        // Unless the checkpoint has them all, the centre is needed first, and may as well use every thread.
        bool allStored = points.All(point => run.Checkpoint?.Find(KeyOf(point, centre)) is not null);
        var near = allStored ? [] : Solve(centre, atStart, run.Threads);
        try
        {
            return run.Map(points.Count, i => Recall(points[i], centre, near, threads: 1));
        }
        finally
        {
            near.ForEach(solution => solution.Dispose());
        }
    }

    /// <summary>Under which a checkpoint holds what was found at some numbers.</summary>
    public static string KeyOf(string name, double[] numbers)
    {
        byte[] hash = SHA256.HashData(MemoryMarshal.AsBytes<double>(numbers));
        return $"{name}/{Convert.ToHexString(hash, 0, HashBytes)}";
    }

    private string KeyOf(double[] point, double[] centre) => KeyOf($"{groups[0]}{Tag}", [.. point, .. centre]);

    private double[]? Recall(double[] point, double[] centre, IReadOnlyList<Solution> near, int threads)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        if (run.Checkpoint is not { } checkpoint)
            return Predict(point, near, threads);

        string key = KeyOf(point, centre);
        if (checkpoint.Find(key) is { } stored)
            return stored;
        double[]? predicted = Predict(point, near, threads);
        // A failure is not stored, so that a resumed run logs it too.
        if (predicted is not null)
            checkpoint.Store(key, predicted);
        return predicted;
    }

    private double[]? Predict(double[] point, IReadOnlyList<Solution> near, int threads)
    {
        try
        {
            var solutions = Solve(point, near, threads);
            solutions.ForEach(solution => solution.Dispose());
            return criterion.Predictions([.. solutions.Select(solution => solution.Moments)]);
        }
        catch (Exception error) when (error is SolveException or InputException or ArithmeticException)
        {
            LogFailure(error.Message);
            return null;
        }
    }

    private void LogFailure(string reason)
    {
        lock (failureLock)
        {
            Failures++;
            if (Failure is null || string.CompareOrdinal(reason, Failure) < 0)
                Failure = reason;
        }
    }

    private List<Solution> Solve(double[] point, IReadOnlyList<Solution> near, int threads)
    {
        var parameters = space.At(point);
        Solution SolveGroup(string group, int i) =>
            model.Solve(new(parameters, group), run.ForSolve with { Threads = threads, Near = near[i] });
        return model.SolvesInParallel || threads == 1
            ? [.. groups.Select(SolveGroup)]
            : [.. run.Map(groups.Count, i => SolveGroup(groups[i], i))];
    }
}
