namespace Emax;

/// <summary>
/// A global search in the manner of TikTak (Arnoud, Guvenen and Kleineberg 2019): screen quasi-random points, and
/// search locally from the best of them, each pulled further towards the best end so far.
/// </summary>
internal static class Multistart
{
    private const int UsualPointsPerStart = 20;

    /// <summary>How many scales from the start the screening reaches, where no bounds are given.</summary>
    private const double Reach = 1;

    private const double StrongestPull = 0.9;

    /// <summary>Ends within this fraction of the best criterion count as the same.</summary>
    private const double SameCriterion = 0.01;

    /// <summary>The ends of all local searches; the first is that from the given parameters.</summary>
    public static List<SearchEnd> Search(LocalSearch search, Trial start)
    {
        int starts = search.Options.Starts;
        if (starts == 1 || search.Options.OnlyStart == 0)
            return [search.From(start)];
        if (search.Options.OnlyStart is not null)
        {
            var ownShare = Screen(search);
            return ownShare.Length > 0
                ? [search.From(ownShare[0])]
                : throw new SolveException("The model has no solution at any screened point.");
        }

        var candidates = Screen(search).Take(starts - 1);
        List<SearchEnd> ends = [search.Named($"start 1 of {starts}").From(start)];
        foreach (var candidate in candidates)
        {
            var pulled = PullTowardsBest(search, candidate, ends);
            ends.Add(search.Named($"start {ends.Count + 1} of {starts}").From(pulled));
        }
        return ends;
    }

    /// <summary>
    /// The quasi-random points among which starts are looked for. An independent start has its own share.
    /// </summary>
    public static IEnumerable<double[]> PointsToScreen(ParameterSpace space, EstimationOptions options)
    {
        if (options.Starts == 1 || options.OnlyStart == 0)
            return [];
        var numbers = Enumerable.Range(1, options.Screening ?? UsualPointsPerStart * options.Starts);
        if (options.OnlyStart is { } only)
            numbers = numbers.Where(number => number % (options.Starts - 1) == only - 1);

        var halton = new ScrambledHalton(space.Dimensions, new((ulong)options.Seed));
        double[] Point(int number) =>
            [.. space.Coordinates.Select((coordinate, k) => Position(coordinate, halton[number, k]))];
        return numbers.Select(Point);
    }

    /// <summary>The level of a log-likelihood means nothing, so there the same is within a fixed distance.</summary>
    public static int CountAtBest(double[] criteria, EstimationOptions options)
    {
        double best = criteria.Min();
        double unit = options.Criterion == CriterionKind.Likelihood ? 1 : Math.Max(1, best);
        return criteria.Count(criterion => criterion - best <= SameCriterion * unit);
    }

    public static string LoneBestWarning(int starts) =>
        $"only one of {starts} starts reached the best criterion, so a better point may exist. Try more starts.";

    private static Trial PullTowardsBest(LocalSearch search, Trial candidate, List<SearchEnd> ends)
    {
        double pull = Math.Min(Math.Sqrt((ends.Count - 1.0) / search.Options.Starts), StrongestPull);
        double[] best = ends.MinBy(end => end.Best.Criterion)!.Best.Point;
        var mixed = search.Inside([.. candidate.Point.Zip(best, (own, other) => double.Lerp(own, other, pull))]);
        return mixed.Predicted is null ? candidate : mixed;
    }

    /// <summary>The screened points that have a solution, best first.</summary>
    private static Trial[] Screen(LocalSearch search)
    {
        var points = PointsToScreen(search.Objective.Space, search.Options);
        var trials = search.Objective.AtEach([.. points], $"{search.Task}, screening");
        return [.. trials.Where(trial => trial.Predicted is not null).OrderBy(trial => trial.Criterion)];
    }

    private static double Position(Coordinate coordinate, double fraction)
    {
        double reach = coordinate.IsBounded ? double.PositiveInfinity : Reach;
        return double.Lerp(Math.Max(coordinate.Lower, -reach), Math.Min(coordinate.Upper, reach), fraction);
    }
}
