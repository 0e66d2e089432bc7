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
        var numbers = Enumerable.Range(1, search.Options.Screening ?? UsualPointsPerStart * starts);
        if (starts == 1 || search.Options.OnlyStart == 0)
            return [search.From(start)];
        if (search.Options.OnlyStart is { } only)
        {
            var ownShare = Screen(search, numbers.Where(number => number % (starts - 1) == only - 1));
            return ownShare.Length > 0
                ? [search.From(ownShare[0])]
                : throw new SolveException("The model has no solution at any screened point.");
        }

        var candidates = Screen(search, numbers).Take(starts - 1);
        List<SearchEnd> ends = [search.Named($"start 1 of {starts}").From(start)];
        foreach (var candidate in candidates)
        {
            var pulled = PullTowardsBest(search, candidate, ends);
            ends.Add(search.Named($"start {ends.Count + 1} of {starts}").From(pulled));
        }
        return ends;
    }

    public static int CountAtBest(double[] criteria)
    {
        double best = criteria.Min();
        return criteria.Count(criterion => criterion - best <= SameCriterion * Math.Max(1, best));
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

    /// <summary>The quasi-random points with these numbers that have a solution, best first.</summary>
    private static Trial[] Screen(LocalSearch search, IEnumerable<int> numbers)
    {
        var coordinates = search.Objective.Space.Coordinates;
        var halton = new ScrambledHalton(coordinates.Count, new((ulong)search.Options.Seed));
        double[] Point(int number) =>
            [.. coordinates.Select((coordinate, k) => Position(coordinate, halton[number, k]))];
        var trials = search.Objective.AtEach([.. numbers.Select(Point)], $"{search.Task}, screening");
        return [.. trials.Where(trial => trial.Predicted is not null).OrderBy(trial => trial.Criterion)];
    }

    private static double Position(Coordinate coordinate, double fraction)
    {
        double reach = coordinate.IsBounded ? double.PositiveInfinity : Reach;
        return double.Lerp(Math.Max(coordinate.Lower, -reach), Math.Min(coordinate.Upper, reach), fraction);
    }
}
