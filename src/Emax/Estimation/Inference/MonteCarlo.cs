namespace Emax;

/// <summary>How one parameter's estimates behaved over the samples.</summary>
/// <param name="Path">The parameter.</param>
/// <param name="Truth">Its value in the samples.</param>
/// <param name="Bias">The mean error.</param>
/// <param name="Rmse">The root mean squared error.</param>
/// <param name="Intervals">The samples in which it had an interval.</param>
/// <param name="MeanSe">Its mean standard error in those.</param>
/// <param name="Coverage">The share of those whose 95% interval held the truth.</param>
public sealed record MonteCarloRow(string Path, double Truth, double Bias, double Rmse, int Intervals, double? MeanSe, double? Coverage);

/// <summary>A study of the estimator on samples drawn from the model itself.</summary>
public sealed record MonteCarlo(IReadOnlyList<MonteCarloRow> Rows, int Samples, IReadOnlyList<string> Warnings)
{
    private const int Fields = 4;

    /// <summary>Draws samples of <paramref name="people"/> per group at the model's parameters, and estimates each from those parameters.</summary>
    public static MonteCarlo Run(Model model, int samples, int people, EstimationOptions? options = null, RunOptions? run = null) =>
        Gather(model, Replicates(model, samples, people, options ?? new()).RunAll(run ?? new()));

    /// <summary>Each replicate gives whether it converged, and then for every parameter its estimate (NaN if fixed), error and interval.</summary>
    internal static Replicates Replicates(Model model, int samples, int people, EstimationOptions options)
    {
        new Domain(2, 1e6).Require("The number of samples", samples);
        new Domain(2, 1e8).Require("The number of people", people);
        string[] groups = [.. options.Groups.Count > 0 ? options.Groups.Select(model.GroupNamed) : model.Selected];
        options.Check();
        _ = new FreeParameters(model, model.Parameters, options, groups);
        return new("Monte Carlo", samples, (index, run) =>
        {
            long seed = (long)new KeyedRandom((ulong)options.Seed).For("sample").For(index).Bits;
            var data = Targets.Join([.. groups.Select(group => model.Sample(new(model.Parameters, group), people, seed))]);
            var estimate = Estimator.Estimate(model, data, options, run);
            double[] result = [estimate.Searches.All(search => search.Converged) ? 1 : 0, .. Enumerable.Repeat(double.NaN, Fields * model.Parameters.Count)];
            foreach (var row in estimate.Free)
                ((double[])[row.Value, row.Se ?? double.NaN, row.Lower ?? double.NaN, row.Upper ?? double.NaN]).CopyTo(result, 1 + Fields * model.Parameters.IndexOf(row.Path));
            return result;
        });
    }

    internal static MonteCarlo Gather(Model model, double[][] replicates)
    {
        double[][] solved = [.. replicates.Where(result => result.Length > 0)];
        var rows = new List<MonteCarloRow>();
        foreach (var (i, truth) in model.Parameters.Index())
        {
            double[][] own = [.. solved.Select(result => result[(1 + Fields * i)..(1 + Fields * (i + 1))]).Where(fields => !double.IsNaN(fields[0]))];
            double[][] judged = [.. own.Where(fields => !double.IsNaN(fields[1]))];
            if (own.Length == 0)
                continue;
            rows.Add(new(
                truth.Path, truth.Value, own.Average(fields => fields[0] - truth.Value), Math.Sqrt(own.Average(fields => Math.Pow(fields[0] - truth.Value, 2))), judged.Length,
                judged.Average(fields => (double?)fields[1]), judged.Average(fields => fields[2] <= truth.Value && truth.Value <= fields[3] ? 1 : (double?)0)));
        }
        int stopped = solved.Count(result => result[0] == 0);
        string?[] warnings =
        [
            solved.Length < replicates.Length ? $"{replicates.Length - solved.Length} of {replicates.Length} samples had no solution, and are left out." : null,
            stopped > 0 ? $"In {stopped} of {replicates.Length} samples the search stopped without converging; they are counted where it stopped." : null,
        ];
        return new(rows, solved.Length, [.. warnings.OfType<string>()]);
    }
}
