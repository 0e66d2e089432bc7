namespace Emax;

/// <summary>
/// Powell's (1964) conjugate directions, which Math.NET lacks. An iteration minimises along each direction in turn.
/// The whole move then replaces the direction that gained most, so that the directions come to follow a valley.
/// </summary>
internal static class Powell
{
    private const double FirstStep = 0.1;

    public static SearchEnd Minimise(LocalSearch search, Trial start)
    {
        var best = start;
        var directions = Axes(start.Point.Length);
        bool directionsAreAxes = true;
        for (int iteration = 1; iteration <= search.Options.MaxIterations; iteration++)
        {
            var before = best;
            (best, int mostGainful) = Sweep(search, before, directions);
            search.Report(iteration, best);
            if (!search.IsNegligible(before.Criterion, best.Criterion))
            {
                double[] wholeMove = [.. best.Point.Zip(before.Point, (to, from) => to - from)];
                directions.RemoveAt(mostGainful);
                directions.Add(wholeMove);
                directionsAreAxes = false;
                best = new LineSearch(search, best, wholeMove).Minimise();
                continue;
            }

            // The directions may have collapsed onto fewer dimensions, so only a sweep of the axes can end the search.
            if (directionsAreAxes)
                return new(best, iteration, Ending.Converged);
            directions = Axes(start.Point.Length);
            directionsAreAxes = true;
        }
        return new(best, search.Options.MaxIterations, Ending.Limit);
    }

    private static List<double[]> Axes(int dimensions) =>
        [.. Enumerable.Range(0, dimensions).Select(k => ParameterSpace.Moved(new double[dimensions], k, FirstStep))];

    private static (Trial Best, int MostGainful) Sweep(LocalSearch search, Trial best, List<double[]> directions)
    {
        var gains = new List<double>();
        foreach (double[] direction in directions)
        {
            var next = new LineSearch(search, best, direction).Minimise();
            gains.Add(best.Criterion - next.Criterion);
            best = next;
        }
        return (best, gains.IndexOf(gains.Max()));
    }
}
