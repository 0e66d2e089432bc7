using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Emax;

/// <summary>
/// Estimates again on resampled data, each time by one local search from the estimate. A replicate also draws anew all
/// else that is random in an estimate: the solver's simulation, and the people that a model starts from.
/// </summary>
internal static class Bootstrap
{
    private const int FewestForIntervals = 200;

    /// <summary>Each replicate gives whether it converged, and then every parameter.</summary>
    public static Replicates Replicates(Model model, Targets data, EstimationOptions options, ParameterSet estimate)
    {
        bool hasErrors = data.Covariance is not null || data.Moments.Any(moment => (moment.N ?? moment.Se) is not null);
        if (data.ResamplePeople is null && !hasErrors)
            throw new InputException("A bootstrap needs a panel, or moments with n or se.");
        string[] groups = MatchedTargets.Groups(model, data, options);
        var fitted = new Lazy<MomentSet>(() => model.Moments(estimate, groups, new() { Threads = 1 }, []));
        var oneSearch = options.FromOneStart() with { Restarts = false, Groups = groups };

        double[] Replicate(int index, RunOptions run)
        {
            var random = new KeyedRandom((ulong)options.Seed).For("bootstrap").For(index);
            var sample = data.Resample(random, fitted.Value);
            var redrawn = model.ComparedWith(sample).Reseeded((long)random.For("solver").Bits);
            var again = Estimator.Estimate(redrawn, sample, oneSearch, run, diagnose: false, estimate);
            return [again.Searches.All(search => search.Converged) ? 1 : 0, .. again.Parameters.ToStored()];
        }

        return new("Bootstrap", options.Bootstrap, Replicate);
    }

    /// <summary>The estimate with the replicates' standard deviations and percentile intervals.</summary>
    public static Estimate Gather(Estimate estimate, double[][] replicates)
    {
        double[][] solved = [.. replicates.Where(result => result.Length > 0)];
        if (solved.Length < 2)
            throw new SolveException(
                $"Only {solved.Length} of {replicates.Length} bootstrap replicates had a solution."
            );

        double[][] values = Array.ConvertAll(solved, result => estimate.Parameters.ValuesFromStored(result.AsSpan(1)));
        double[] DrawsOf(ParameterEstimate row)
        {
            int position = estimate.Parameters.IndexOf(row.Path);
            bool isStalled = row.Status == Identification.Stalled;
            return Array.ConvertAll(values, replicate => isStalled ? 0 : replicate[position]);
        }

        double[][] draws = [.. estimate.Free.Select(DrawsOf)];
        ParameterEstimate[] free = [.. estimate.Free.Zip(draws, WithErrors)];
        var covariance = Matrix<double>.Build.Dense(free.Length, free.Length, (i, j) => draws[i].Covariance(draws[j]));
        string note =
            $"Standard errors and percentile intervals are from {solved.Length} bootstrap replicates: "
            + "of people where the data is a panel, and otherwise of the moments. "
            + "Where the model is simulated, each replicate has its own random draws.";
        return estimate with
        {
            Free = free,
            Covariance = new([.. free.Select(row => row.Path)], covariance)
            {
                Unidentified = Estimator.Unidentified(free),
            },
            Notes = [.. estimate.Notes, note],
            Warnings = [.. estimate.Warnings, .. Warnings(solved, replicates.Length)],
        };
    }

    public static string? TooFewWarning(int replicates) =>
        replicates < FewestForIntervals
            ? $"With only {replicates} bootstrap replicates the 95% intervals are unreliable. "
                + $"Use {FewestForIntervals} or more."
            : null;

    private static ParameterEstimate WithErrors(ParameterEstimate row, double[] draws) =>
        row.Status switch
        {
            Identification.Identified => row with
            {
                Se = draws.StandardDeviation(),
                Lower = draws.Quantile(0.025),
                Upper = draws.Quantile(0.975),
            },
            // Percentiles fail near a bound too (Andrews 2000), and say nothing of an unfinished search's error.
            Identification.NearBound or Identification.NotConverged => row with { Se = draws.StandardDeviation() },
            _ => row,
        };

    private static IEnumerable<string> Warnings(double[][] solved, int planned)
    {
        if (TooFewWarning(solved.Length) is { } tooFew)
            yield return tooFew;
        if (solved.Length < planned)
            yield return $"{planned - solved.Length} of {planned} bootstrap replicates had no solution, and "
                + "are left out.";
        if (solved.Count(result => result[0] == 0) is > 0 and int stopped)
        {
            yield return $"{stopped} of {planned} bootstrap replicates stopped without converging, "
                + "and are counted where they stopped.";
        }
    }
}
