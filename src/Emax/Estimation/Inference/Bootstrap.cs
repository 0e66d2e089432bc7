using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Emax;

/// <summary>Estimates again on resampled data, each time by one local search from the estimate.</summary>
internal static class Bootstrap
{
    private const int FewestForIntervals = 200;

    /// <summary>Each replicate gives whether it converged, and then every parameter.</summary>
    public static Replicates Replicates(Model model, Targets data, EstimationOptions options, ParameterSet estimate)
    {
        if (data.ResamplePeople is null && data.Covariance is null && !data.Moments.Any(moment => moment.N is not null || moment.Se is not null))
            throw new InputException("A bootstrap needs a panel, or moments with n or se.");
        var fitted = new Lazy<MomentSet>(() => model.Moments(estimate, MatchedTargets.Groups(model, data, options), new() { Threads = 1 }, []));
        return new("Bootstrap", options.Bootstrap, (index, run) =>
        {
            var sample = data.Resample(new KeyedRandom((ulong)options.Seed).For("bootstrap").For(index), fitted.Value);
            var again = Estimator.Estimate(model, sample, options with { Starts = 1, Screening = null }, run, diagnose: false, estimate);
            return [again.Searches.All(search => search.Converged) ? 1 : 0, .. again.Parameters.CopyValues()];
        });
    }

    /// <summary>The estimate with the replicates' standard deviations and percentile intervals.</summary>
    public static Estimate Gather(Estimate estimate, double[][] replicates)
    {
        double[][] solved = [.. replicates.Where(result => result.Length > 0)];
        if (solved.Length < 2)
            throw new SolveException($"Only {solved.Length} of {replicates.Length} bootstrap replicates had a solution.");
        double[][] draws = [.. estimate.Free.Select(free => estimate.Parameters.IndexOf(free.Path)).Select(at => solved.Select(result => result[1 + at]).ToArray())];
        ParameterEstimate[] free = [.. estimate.Free.Zip(draws, (row, values) => row.Status != Identification.Identified ? row : row with
        {
            Se = values.StandardDeviation(),
            Lower = values.Quantile(0.025),
            Upper = values.Quantile(0.975),
        })];
        int stopped = solved.Count(result => result[0] == 0);
        string?[] warnings =
        [
            solved.Length < FewestForIntervals ? $"With only {solved.Length} bootstrap replicates the 95% intervals are unreliable. Use {FewestForIntervals} or more." : null,
            solved.Length < replicates.Length ? $"{replicates.Length - solved.Length} of {replicates.Length} bootstrap replicates had no solution, and are left out." : null,
            stopped > 0 ? $"{stopped} of {replicates.Length} bootstrap replicates stopped without converging, and are counted where they stopped." : null,
        ];
        return estimate with
        {
            Free = free,
            Covariance = new([.. free.Select(row => row.Path)], Matrix<double>.Build.Dense(free.Length, free.Length, (i, j) => draws[i].Covariance(draws[j])))
            {
                Unidentified = Estimator.Unidentified(free),
            },
            Notes = [.. estimate.Notes, $"Standard errors and percentile intervals are from {solved.Length} bootstrap replicates: of people where the data is a panel, and otherwise of the moments."],
            Warnings = [.. estimate.Warnings, .. warnings.OfType<string>()],
        };
    }
}
