namespace Emax;

/// <summary>Powell's (1964) conjugate directions, which Math.NET lacks.</summary>
internal static class Powell
{
    private const double FirstStep = 0.1, Golden = 0.381966;
    private const int Refinements = 8;

    public static SearchEnd Minimise(LocalSearch search, Trial start)
    {
        int size = start.Point.Length;
        List<double[]> Axes() => [.. Enumerable.Range(0, size).Select(k => ParameterSpace.Moved(new double[size], k, FirstStep))];
        var (directions, best, fresh) = (Axes(), start, true);
        for (int iteration = 1; iteration <= search.Options.MaxIterations; iteration++)
        {
            var before = best;
            double[] gains = [.. directions.Select(direction => best.Criterion - (best = Along(search, best, direction)).Criterion)];
            search.Report(iteration, best);
            if (search.IsNegligible(before.Criterion, best.Criterion))
            {
                // The directions may have collapsed onto fewer dimensions, so only a sweep of the axes can end the search.
                if (fresh)
                    return new(best, iteration, Ending.Converged);
                (directions, fresh) = (Axes(), true);
                continue;
            }
            directions.RemoveAt(Array.IndexOf(gains, gains.Max()));
            directions.Add([.. best.Point.Zip(before.Point, (to, from) => to - from)]);
            (best, fresh) = (Along(search, best, directions[^1]), false);
        }
        return new(best, search.Options.MaxIterations, Ending.Limit);
    }

    /// <summary>Brackets a minimum by doubling, and narrows it by parabolas, or by golden sections where they fail.</summary>
    private static Trial Along(LocalSearch search, Trial from, double[] direction)
    {
        (double At, Trial Trial) Try(double distance) => (distance, search.Inside([.. from.Point.Zip(direction, (x, d) => x + distance * d)]));
        var (low, middle, high) = (Try(-1), (At: 0.0, Trial: from), Try(1));
        for (int doubling = 0; doubling < 40 && Math.Min(low.Trial.Criterion, high.Trial.Criterion) < middle.Trial.Criterion; doubling++)
        {
            (low, middle, high) = low.Trial.Criterion < high.Trial.Criterion
                ? (Try(3 * low.At - 2 * middle.At), low, middle)
                : (middle, high, Try(3 * high.At - 2 * middle.At));
        }
        for (int refinement = 0; refinement < Refinements; refinement++)
        {
            double left = middle.At - low.At, right = high.At - middle.At;
            double leftRise = low.Trial.Criterion - middle.Trial.Criterion, rightRise = high.Trial.Criterion - middle.Trial.Criterion;
            double shift = 0.5 * (right * right * leftRise - left * left * rightRise) / (right * leftRise + left * rightRise);
            if (leftRise + rightRise == 0 || Math.Abs(shift) < 1e-3 * Math.Abs(middle.At) + 1e-9)
                break;
            var probe = Try(middle.At + (shift > -left && shift < right ? shift : right > left ? Golden * right : -Golden * left));
            if (probe.Trial.Criterion < middle.Trial.Criterion)
                (middle, probe) = (probe, middle);
            (low, high) = probe.At < middle.At ? (probe, high) : (low, probe);
        }
        return middle.Trial;
    }
}
