namespace Emax.Tests;

/// <summary>The one-type model must reach the same estimate from any start that a user might type.</summary>
public class StartingValueTests
{
    private static readonly ModelFile OneType = ModelFile.Load("one-type");

    private static readonly Dictionary<string, double[]> Guesses = new()
    {
        ["*.offer_rate_unemployed"] = [0, 0.01, 0.05, 0.15, 0.2, 0.25, 0.5, 0.9, 1],
        ["*.offer_rate_employed"] = [0, 0.01, 0.1, 0.5, 0.9, 1],
        ["*.layoff_rate"] = [0, 0.001, 0.02, 0.2, 0.5, 0.9],
        ["*.layoff_trend"] = [-0.1, -0.01, 0, 0.05],
        ["*.log_wage_mean"] = [2, 5, 6.5, 7, 8, 9, 10],
        ["*.log_wage_sd"] = [0.05, 0.1, 0.3, 1, 2],
        ["*.wage_growth"] = [-0.01, 0, 0.002, 0.02, 0.05],
        ["*.log_wealth_mean"] = [0, 3, 6, 9, 11],
        ["*.log_wealth_sd"] = [0.1, 0.2, 0.5, 2, 3],
    };

    private static Targets Sample(int people, int seed) =>
        OneType.Model.Sample(new(OneType.Model.Parameters, "all"), people, seed);

    private static Estimate From(string[] start, Targets data, EstimationOptions options) =>
        Estimator.Estimate(ModelFile.Load("one-type", start).Model, data, options, new() { Threads = 1 });

    /// <summary>
    /// The starts from which some estimate ends over a fifth of a standard error from that of the true start.
    /// </summary>
    private static List<string> Strays(IEnumerable<string[]> starts, Targets data, EstimationOptions options)
    {
        var best = From([], data, options);
        var strays = new List<string>();
        foreach (string[] start in starts)
        {
            var estimate = From(start, data, options);
            double distance = best.Free.Max(row => Math.Abs(estimate[row.Path].Value - row.Value) / row.Se.Value);
            bool sameErrors = best.Free.All(row => Math.Abs(estimate[row.Path].Se / row.Se - 1 ?? 1) < 0.05);
            if (distance > 0.2 || !sameErrors || !estimate.Searches[0].Converged)
            {
                string ends = string.Join(' ', estimate.Free.Select(row => $"{row.Value:G3}"));
                strays.Add(
                    $"{string.Join(' ', start)} ends at {ends}: {estimate.Criterion:F1} against {best.Criterion:F1}, {estimate.Searches[0].Ending}"
                );
            }
        }
        strays.ForEach(TestContext.Out.WriteLine);
        return strays;
    }

    [TestCase(300, 1)]
    [TestCase(2000, 3)]
    public void One_free_parameter_ends_at_the_same_estimate_from_any_guess(int people, int seed)
    {
        var data = Sample(people, seed);
        var strays = Guesses.SelectMany(guess =>
            Strays(guess.Value.Select(value => new[] { $"{guess.Key}={value}" }), data, new() { Free = [guess.Key] })
        );
        Assert.That(strays.ToList(), Is.Empty);
    }

    [TestCase(300, 1, Category = "Study")]
    [TestCase(2000, 7, Category = "Study")]
    public void Nine_free_parameters_end_at_the_same_estimate_from_random_guesses(int people, int seed)
    {
        var random = new Random(seed);
        string[] Start() => [.. Guesses.Select(guess => $"{guess.Key}={random.GetItems(guess.Value, 1)[0]}")];
        var starts = Enumerable.Range(0, 12).Select(_ => Start());
        Assert.That(Strays(starts, Sample(people, seed), OneType.Estimation), Is.Empty);
    }
}
