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
        if (starts == 1)
            return [search.From(start)];
        var screened = Screen(search);
        List<SearchEnd> ends = [(search with { Task = $"{search.Task}, start 1 of {starts}" }).From(start)];
        foreach (var candidate in screened)
        {
            double pull = Math.Min(Math.Sqrt((ends.Count - 1.0) / starts), 0.9);
            var mixed = search.Inside([.. candidate.Point.Zip(ends.MinBy(end => end.Best.Criterion)!.Best.Point, (own, best) => double.Lerp(own, best, pull))]);
            ends.Add((search with { Task = $"{search.Task}, start {ends.Count + 1} of {starts}" }).From(mixed.Predicted is null ? candidate : mixed));
        }
        return ends;
    }

    public static int CountAtBest(IReadOnlyList<SearchEnd> ends)
    {
        double best = ends.Min(end => end.Best.Criterion);
        return ends.Count(end => end.Best.Criterion - best <= 0.01 * Math.Max(1, best));
    }

    /// <summary>The best of the screened points, one for each start but the first.</summary>
    private static Trial[] Screen(LocalSearch search)
    {
        var coordinates = search.Objective.Space.Coordinates;
        var halton = new ScrambledHalton(coordinates.Count, new((ulong)search.Options.Seed));
        double[] Point(int index) => [.. coordinates.Select((coordinate, k) => double.Lerp(
            coordinate.IsBounded ? coordinate.Lower : Math.Max(coordinate.Lower, -Reach), coordinate.IsBounded ? coordinate.Upper : Math.Min(coordinate.Upper, Reach), halton[index, k]))];
        var trials = search.Objective.AtEach([.. Enumerable.Range(1, search.Options.Screening ?? 20 * search.Options.Starts).Select(Point)], $"{search.Task}, screening");
        return [.. trials.Where(trial => trial.Predicted is not null).OrderBy(trial => trial.Criterion).Take(search.Options.Starts - 1)];
    }
}
