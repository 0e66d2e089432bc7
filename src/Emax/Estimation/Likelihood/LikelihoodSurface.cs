using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The weighted sums of people's scores at a point, and of their outer products.</summary>
/// <param name="Gradient">Of the log-likelihood.</param>
/// <param name="Information">Each outer product times the person's weight.</param>
/// <param name="Variance">Of the gradient: each times the square of that weight.</param>
internal sealed record Scores(Vector<double> Gradient, Matrix<double> Information, Matrix<double> Variance);

/// <summary>
/// The log-likelihood of some groups, as a function of a search's coordinates. Every evaluation goes through the
/// checkpoint, so a resumed search replays the finished ones at no cost.
/// </summary>
internal sealed class LikelihoodSurface
{
    private const double DerivativeStep = 1e-4;

    private readonly ILikelihood[] likelihoods;
    private readonly string name;

    /// <summary>By person, with a mean of one.</summary>
    private readonly Vector<double> weights;

    public LikelihoodSurface(
        IHasLikelihood model,
        ParameterSpace space,
        ObservedHistories[] data,
        Unobserved unobserved,
        RunOptions run
    )
    {
        Space = space;
        Run = run;
        name = $"{data[0].Group} likelihood";
        likelihoods = Array.ConvertAll(data, group => model.LikelihoodOf(group, unobserved));
        weights = Vector<double>.Build.DenseOfEnumerable(
            data.SelectMany(group => group.People).Select(person => person.Weight)
        );
        weights /= weights.Average();
    }

    public ParameterSpace Space { get; }

    public RunOptions Run { get; }

    public bool IsMixture => likelihoods.Any(likelihood => likelihood.IsMixture);

    public double Selection(ParameterSet parameters) =>
        likelihoods.Max(likelihood => likelihood.Selection(parameters, Run));

    /// <summary>Throws where the model has no solution, or rules someone out.</summary>
    public double Strictly(double[] point) => Sum(ByPerson(point, Run));

    /// <summary>Minus infinity where the model has no solution, or rules someone out.</summary>
    public double At(double[] point, RunOptions run) =>
        Recall(name, point, () => [TryByPerson(point, run) is { } byPerson ? Sum(byPerson) : double.NegativeInfinity])[
            0
        ];

    public Scores ScoresAt(double[] point)
    {
        int count = point.Length;
        double[] stored = Recall($"{name} scores", point, () => Flattened(Differentiate(point)));
        Matrix<double> Square(int which) =>
            Matrix<double>.Build.Dense(count, count, stored[(count + which * count * count)..][..(count * count)]);
        return new(Vector<double>.Build.Dense(stored[..count]), Square(0), Square(1));
    }

    private static double[] Flattened(Scores scores) =>
        [.. scores.Gradient, .. scores.Information.ToColumnMajorArray(), .. scores.Variance.ToColumnMajorArray()];

    private double Sum(double[] byPerson) => weights * Vector<double>.Build.Dense(byPerson);

    private double[] Recall(string what, double[] point, Func<double[]> compute)
    {
        Run.Cancellation.ThrowIfCancellationRequested();
        string key = Predictor.KeyOf(what, point);
        if (Run.Checkpoint?.Find(key) is { } stored)
            return stored;
        double[] result = compute();
        if (result.All(double.IsFinite))
            Run.Checkpoint?.Store(key, result);
        return result;
    }

    private double[] ByPerson(double[] point, RunOptions run)
    {
        var parameters = Space.At(point);
        return [.. likelihoods.SelectMany(likelihood => likelihood.LogLikelihoods(parameters, run))];
    }

    private double[]? TryByPerson(double[] point, RunOptions run)
    {
        try
        {
            return ByPerson(point, run);
        }
        catch (Exception error) when (error is SolveException or InputException)
        {
            return null;
        }
    }

    private Scores Differentiate(double[] point)
    {
        double[]?[] Evaluate(IReadOnlyList<Move> moves) =>
            Run.Map(moves.Count, i => TryByPerson(Space.After(point, moves[i]), Run.Inner));
        var axes = Space.AxesAt(point, [.. point.Select(position => ParameterSpace.Grown(DerivativeStep, position))]);
        var differences = new FiniteDifferences(axes, Stencil.Central, isSmooth: true);
        var scores = differences.Of(ByPerson(point, Run), Evaluate).WithZeroForUnknown().Best;
        var weighted = scores.MapIndexed((person, _, score) => weights[person] * score);
        return new(
            weighted.ColumnSums(),
            weighted.TransposeThisAndMultiply(scores),
            weighted.TransposeThisAndMultiply(weighted)
        );
    }
}
