using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The uncertainty of a model's parameters, after any number of estimations in turn.</summary>
internal sealed record EstimateHistory
{
    private const int MostNamed = 3;

    /// <summary>Null where no estimate has an error or a verdict.</summary>
    public ParameterCovariance? Covariance { get; init; }

    /// <summary>Estimates whose covariance with later ones of the same people is unknown, and taken as zero.</summary>
    public IReadOnlyList<string> Separate { get; init; } = [];

    /// <summary>Estimates that were made without standard errors.</summary>
    public IReadOnlyList<string> WithoutErrors { get; init; } = [];

    /// <summary>Former estimates to which this run has given other values.</summary>
    public IReadOnlyList<string> Overridden { get; private init; } = [];

    /// <summary>Every parameter that is an estimate.</summary>
    public IEnumerable<string> Paths => (Covariance?.Paths ?? []).Union(Unidentified).Union(WithoutErrors);

    public IReadOnlyList<string> Unidentified => Covariance?.Unidentified ?? [];

    /// <summary>A value that the user gives is an assumption, and has no sampling error.</summary>
    public EstimateHistory Overriding(string[] paths) => Without(paths) with { Overridden = paths };

    /// <summary>Adds an estimation. All that was known of the parameters that it frees is replaced.</summary>
    public EstimateHistory After(Estimate estimate, Model model, Targets data)
    {
        string[] freed = [.. estimate.Free.Select(row => row.Path)];
        var kept = Without(freed);
        string[] groups = [.. estimate.Searches.SelectMany(search => search.Groups)];
        bool linkedData = data.Covariance?.LinksGroups == true;
        bool SharesPeople(string path) => linkedData || groups.Any(group => model.Affects(path, group));
        string[] withoutErrors = estimate.Covariance is null ? freed : [];
        return kept with
        {
            Covariance = BlockDiagonal(kept.Covariance, estimate.Covariance ?? VerdictsOf(estimate)),
            Separate = [.. kept.Separate.Union(kept.Paths.Where(SharesPeople))],
            WithoutErrors = [.. kept.WithoutErrors, .. withoutErrors],
        };
    }

    /// <summary>What the intervals of results on some groups leave out.</summary>
    public IEnumerable<string> Warnings(Model model, IEnumerable<string> groups)
    {
        string? Named(IEnumerable<string> paths)
        {
            string[] own = [.. paths.Where(path => groups.Any(group => model.Affects(path, group)))];
            return own.Length == 0 ? null : Text.List(own, MostNamed);
        }

        if (Named(Overridden) is { } overridden)
        {
            yield return $"--set replaces the estimate of {overridden}. The given value is taken as known, so "
                + "intervals leave out its sampling error, and the other estimates were not made at it.";
        }
        if (Covariance is not { Paths.Count: > 0 })
            yield break;
        if (Named(Separate) is { } separate)
        {
            yield return $"Other parameters were estimated on the same people after {separate}, with the earlier "
                + "estimates held fixed. The covariance between the two estimations is unknown and taken as zero, so "
                + "intervals may be too narrow or too wide. Estimate them together for intervals that are right.";
        }
        if (Named(WithoutErrors) is { } bare)
            yield return $"Intervals leave out the sampling error of {bare}, estimated without standard errors.";
    }

    /// <summary>An estimate without errors may still say which parameters are not identified.</summary>
    private static ParameterCovariance? VerdictsOf(Estimate estimate)
    {
        string[] unidentified = Estimator.Unidentified(estimate.Free);
        if (unidentified.Length == 0)
            return null;
        return new ParameterCovariance([], new double[0, 0]) { Unidentified = unidentified };
    }

    /// <summary>The covariance of two estimations together, with none between them.</summary>
    private static ParameterCovariance? BlockDiagonal(ParameterCovariance? first, ParameterCovariance? second)
    {
        if (first is null || second is null)
            return first ?? second;
        int split = first.Paths.Count;
        double Entry(int i, int j) =>
            (i < split, j < split) switch
            {
                (true, true) => first[i, j],
                (false, false) => second[i - split, j - split],
                _ => 0,
            };
        return Build([.. first.Paths, .. second.Paths], Entry, [.. first.Unidentified, .. second.Unidentified]);
    }

    private static ParameterCovariance? Build(string[] paths, Func<int, int, double> entry, string[] unidentified)
    {
        if (paths.Length == 0 && unidentified.Length == 0)
            return null;
        var matrix = Matrix<double>.Build.Dense(paths.Length, paths.Length, entry);
        return new ParameterCovariance(paths, matrix) { Unidentified = unidentified };
    }

    private EstimateHistory Without(string[] paths)
    {
        string[] Kept(IEnumerable<string> all) => [.. all.Except(paths, StringComparer.OrdinalIgnoreCase)];
        List<string> all = [.. Covariance?.Paths ?? []];
        string[] kept = Kept(all);
        int[] rows = [.. kept.Select(path => all.IndexOf(path))];
        return new()
        {
            Covariance = Build(kept, (i, j) => Covariance![rows[i], rows[j]], Kept(Unidentified)),
            Separate = Kept(Separate),
            WithoutErrors = Kept(WithoutErrors),
            Overridden = Kept(Overridden),
        };
    }
}
