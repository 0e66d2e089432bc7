using System.Runtime.InteropServices;
using System.Security.Cryptography;
using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>A point of a search. Where the model has no solution there are no predictions, and the criterion is infinite.</summary>
internal sealed record Trial(double[] Point, double[]? Predicted, double[] Residuals, double Criterion);

/// <summary>
/// The criterion as a function of a search's coordinates. Every evaluation goes through the checkpoint, and the searches are
/// deterministic, so a resumed run replays the finished ones at no cost and then goes on as if never stopped.
/// </summary>
internal sealed class Objective(Model model, ParameterSpace space, Criterion criterion, IReadOnlyList<string> groups, IReadOnlyList<Solution> atStart, RunOptions run)
{
    private readonly Lock failureLock = new();

    public ParameterSpace Space => space;

    public Criterion Criterion => criterion;

    public RunOptions Run => run;

    /// <summary>Step functions need steps that span many of their jumps.</summary>
    public bool IsSmooth => model.Roughness is null;

    public double Grain => model.Grain;

    public int Failures { get; private set; }

    /// <summary>The reason that sorts first, which does not depend on the order of the threads.</summary>
    public string? Failure { get; private set; }

    public Trial At(double[] point) => Evaluate(point, [], () => atStart, run.Threads);

    public Trial[] AtEach(IReadOnlyList<double[]> points, string? task = null) => run.Map(points.Count, i => Evaluate(points[i], [], () => atStart, 1), task);

    /// <summary>Trials near one point, which reuse whatever of its solution they leave unchanged.</summary>
    public Trial[] Around(double[] centre, IReadOnlyList<double[]> points)
    {
        var near = new Lazy<IReadOnlyList<Solution>>(() => Solve(centre, atStart, 1));
        // Unless the checkpoint has them all, the centre is needed first, and may as well use every thread.
        if (points.Any(point => run.Checkpoint?.Find(KeyOf(point, centre)) is null))
            near = new(Solve(centre, atStart, run.Threads));
        try
        {
            return run.Map(points.Count, i => Evaluate(points[i], centre, () => near.Value, 1));
        }
        finally
        {
            foreach (var solution in near.IsValueCreated ? near.Value : [])
                solution.Dispose();
        }
    }

    /// <summary>One-sided derivatives of the residuals, stepping away from the nearer bound. A step that fails is tried the other way.</summary>
    public Matrix<double> Jacobian(Trial at, double size)
    {
        double[] Step(int k, int sign)
        {
            double step = size * Math.Max(1, 0.1 * Math.Abs(at.Point[k]));
            bool roomAbove = space.Coordinates[k].Upper - at.Point[k] >= Math.Min(step, at.Point[k] - space.Coordinates[k].Lower);
            return space.Clamp(ParameterSpace.Moved(at.Point, k, roomAbove ? sign * step : -sign * step));
        }

        var trials = Around(at.Point, [.. Enumerable.Range(0, space.Dimensions).Select(k => Step(k, 1))]);
        for (int k = 0; k < trials.Length; k++)
        {
            if (trials[k].Predicted is null)
                trials[k] = At(Step(k, -1));
        }
        // The jump to the penalty of an empty moment is no slope.
        bool Jumps(int i, int k) => criterion.IsPenalty(i, at.Predicted!) != criterion.IsPenalty(i, trials[k].Predicted!);
        return Matrix<double>.Build.Dense(at.Residuals.Length, space.Dimensions, (i, k) =>
            trials[k].Predicted is null || Jumps(i, k) || trials[k].Point[k] == at.Point[k] ? 0 : (trials[k].Residuals[i] - at.Residuals[i]) / (trials[k].Point[k] - at.Point[k]));
    }

    private string KeyOf(double[] point, double[] centre) => $"{groups[0]}/{Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes<double>([.. point, .. centre])), 0, 16)}";

    private Trial Evaluate(double[] point, double[] centre, Func<IReadOnlyList<Solution>> near, int threads)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        string key = run.Checkpoint is null ? "" : KeyOf(point, centre);
        double[]? predicted = run.Checkpoint?.Find(key);
        // A failure is not stored, so that a resumed run logs it too.
        if (predicted is null && (predicted = Predict(point, near, threads)) is not null)
            run.Checkpoint?.Store(key, predicted);
        double[] residuals = predicted is null ? [] : criterion.Residuals(predicted);
        double sum = residuals.Sum(residual => residual * residual);
        return predicted is null || !double.IsFinite(sum) ? new(point, null, [], double.PositiveInfinity) : new(point, predicted, residuals, sum);
    }

    private double[]? Predict(double[] point, Func<IReadOnlyList<Solution>> near, int threads)
    {
        try
        {
            var solutions = Solve(point, near(), threads);
            solutions.ForEach(solution => solution.Dispose());
            return criterion.Predictions([.. solutions.Select(solution => solution.Moments)]);
        }
        catch (Exception error) when (error is SolveException or InputException or ArithmeticException)
        {
            lock (failureLock)
                (Failures, Failure) = (Failures + 1, Failure is null || string.CompareOrdinal(error.Message, Failure) < 0 ? error.Message : Failure);
            return null;
        }
    }

    private List<Solution> Solve(double[] point, IReadOnlyList<Solution> near, int threads)
    {
        var parameters = space.At(point);
        return [.. groups.Select((group, i) => model.Solve(new(parameters, group), new() { Threads = threads, Near = near[i] }))];
    }
}
