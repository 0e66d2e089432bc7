namespace Emax;

/// <summary>How one parameter's estimates behaved over the samples.</summary>
/// <param name="Path">The parameter.</param>
/// <param name="Truth">Its value in the samples.</param>
/// <param name="Bias">The mean error.</param>
/// <param name="Rmse">The root mean squared error.</param>
/// <param name="Intervals">The samples in which it had an interval.</param>
/// <param name="MeanSe">Its mean standard error in those.</param>
/// <param name="Coverage">The share of those whose 95% interval held the truth.</param>
public sealed record MonteCarloRow(
    string Path,
    double Truth,
    double Bias,
    double Rmse,
    int Intervals,
    double? MeanSe,
    double? Coverage
);

/// <summary>A study of the estimator on samples drawn from the model itself.</summary>
public sealed record MonteCarlo(IReadOnlyList<MonteCarloRow> Rows, int Samples, IReadOnlyList<string> Warnings)
{
    /// <summary>How often the overidentification test rejected the true model, by group.</summary>
    internal IReadOnlyList<MonteCarloTest> Tests { get; init; } = [];

    /// <summary>The main effects of any experiments, each with how its estimates behaved.</summary>
    internal IReadOnlyList<(Effect Truth, MonteCarloRow Row)> Effects { get; init; } = [];

    /// <summary>
    /// Draws samples of <paramref name="people"/> per group at the model's parameters, and estimates each from those
    /// parameters.
    /// </summary>
    public static MonteCarlo Run(
        Model model,
        int samples,
        int people,
        EstimationOptions? options = null,
        RunOptions? run = null
    )
    {
        var study = new MonteCarloStudy(model, people, options ?? new(), []);
        return study.Gather(study.Replicates(samples).RunAll(run ?? new()));
    }
}

/// <summary>The share of <paramref name="Count"/> tests that rejected at the 5% level.</summary>
internal sealed record MonteCarloTest(string Group, double? RejectionRate, int Count);
