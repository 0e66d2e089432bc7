namespace Emax;

/// <summary>
/// A global search in the manner of TikTak (Arnoud, Guvenen and Kleineberg 2019): screen quasi-random points, and search
/// locally from the best of them, each pulled further towards the best end so far.
/// </summary>
internal static class Multistart
{
    /// <summary>How many scales from the start the screening reaches, where no bounds are given.</summary>
    private const double Reach = 1;

    /// <summary>The ends of all local searches; the first is that from the given parameters.</summary>
    public static List<SearchEnd> Search(LocalSearch search, Trial start)
    {
        int starts = search.Options.Starts;
        int points = search.Options.Screening ?? 20 * starts;
        if (starts == 1 || search.Options.OnlyStart == 0)
            return [search.From(start)];
        if (search.Options.OnlyStart is { } only)
        {
            var own = Screen(search, Enumerable.Range(1, points).Where(point => point % (starts - 1) == only - 1));
            return [search.From(own.FirstOrDefault() ?? throw new SolveException("The model has no solution at any screened point."))];
        }
        var screened = Screen(search, Enumerable.Range(1, points)).Take(starts - 1);
        List<SearchEnd> ends = [(search with { Task = $"{search.Task}, start 1 of {starts}" }).From(start)];
        foreach (var candidate in screened)
        {
            double pull = Math.Min(Math.Sqrt((ends.Count - 1.0) / starts), 0.9);
            var mixed = search.Inside([.. candidate.Point.Zip(ends.MinBy(end => end.Best.Criterion)!.Best.Point, (own, best) => double.Lerp(own, best, pull))]);
            ends.Add((search with { Task = $"{search.Task}, start {ends.Count + 1} of {starts}" }).From(mixed.Predicted is null ? candidate : mixed));
        }
        return ends;
    }

    public static int CountAtBest(double[] criteria)
    {
        double best = criteria.Min();
        return criteria.Count(criterion => criterion - best <= 0.01 * Math.Max(1, best));
    }

    public static string Alone(int starts) => $"only one of {starts} starts reached the best criterion, so a better point may exist. Try more starts.";

    /// <summary>The quasi-random points with these numbers that have a solution, best first.</summary>
    private static Trial[] Screen(LocalSearch search, IEnumerable<int> numbers)
    {
        var coordinates = search.Objective.Space.Coordinates;
        var halton = new ScrambledHalton(coordinates.Count, new((ulong)search.Options.Seed));
        double[] Point(int index) => [.. coordinates.Select((coordinate, k) => double.Lerp(
            coordinate.IsBounded ? coordinate.Lower : Math.Max(coordinate.Lower, -Reach), coordinate.IsBounded ? coordinate.Upper : Math.Min(coordinate.Upper, Reach), halton[index, k]))];
        var trials = search.Objective.AtEach([.. numbers.Select(Point)], $"{search.Task}, screening");
        return [.. trials.Where(trial => trial.Predicted is not null).OrderBy(trial => trial.Criterion)];
    }
}
