namespace Emax;

/// <summary>
/// Balances a policy, perhaps from a like one, and perhaps only well enough to compare it with others.
/// </summary>
internal delegate Balanced Balancer(double[] levers, Balanced? near, bool isRough, RunOptions run);

/// <summary>The best policy that a search found, with what is to be said of each instrument.</summary>
internal sealed record Optimum(Balanced Best, Standing[] Standings, CurvePoint[][] Curves);

/// <summary>
/// Maximises over a few instruments. It scans each over its range, and then steps to the top of a quadratic through
/// ever closer neighbours, or to the best of those neighbours, so that a kink does not stop it.
/// </summary>
/// <param name="goal">Has the ranges.</param>
/// <param name="at">Tries a policy.</param>
/// <param name="run">Spreads the neighbours over threads.</param>
internal sealed class GoalSearch(Goal goal, Balancer at, RunOptions run)
{
    private const int ScanSteps = 4;
    private const int CurveSteps = 6;
    private const int MostRounds = 60;
    private const int MostClimbs = 4;

    /// <summary>Distances between neighbours, as shares of the ranges.</summary>
    private const double WidestReach = 0.125;
    private const double NarrowestReach = 1e-3;

    /// <summary>Differences of the objective, as shares of it.</summary>
    private const double Rounding = 1e-14;
    private const double Flatness = 1e-8;

    private readonly Dictionary<string, Balanced> tried = [];
    private Balanced best = null!;
    private bool[] hasImpossibleNeighbour = [];

    public string Task { get; init; } = "";

    /// <summary>Whether the last climb ended for want of a better neighbour, and not of rounds.</summary>
    public bool HasConverged { get; private set; }

    private IEnumerable<int> Axes => Enumerable.Range(0, goal.Over.Count);

    private double[] Place => [.. goal.Over.Zip(best.Trial.Levers, (own, value) => (value - own.Lower) / own.Width)];

    /// <summary>If no policy can be had, the best is the start's.</summary>
    public Optimum From(double[] start)
    {
        best = at(start, near: null, isRough: false, run);
        foreach (int axis in Axes)
            Keep(Along(axis, ScanSteps));

        // A curve that rises above the optimum shows another hill.
        Balanced[][] curves = [.. Axes.Select(_ => Array.Empty<Balanced>())];
        for (int climb = 0; climb < MostClimbs && best.IsBalanced; climb++)
        {
            Climb();
            curves = [.. Axes.Select(axis => Along(axis, CurveSteps))];
            if (!Keep(curves.SelectMany(curve => curve)))
                break;
            HasConverged = false;
        }
        return new(best, [.. curves.Select(StandingOf)], [.. curves.Select(PointsOf)]);
    }

    private static string Key(double[] levers) => string.Join(' ', levers.Select(value => Text.Number(value, "G12")));

    private void Climb()
    {
        double reach = WidestReach;
        for (int round = 0; round < MostRounds && reach >= NarrowestReach; round++)
        {
            double[] centre = Place;
            var local = new LocalQuadratic(centre, reach);
            var neighbours = TryAll(local.Places);
            double[] rises = Array.ConvertAll(neighbours, neighbour => neighbour.Worth - best.Worth);
            hasImpossibleNeighbour = local.AxesWithGaps(rises);
            Keep(local.Top(rises) is { } top ? [.. neighbours, .. TryAll([top])] : neighbours);

            double moved = Place.Zip(centre, (now, before) => Math.Abs(now - before)).Max();
            reach = moved < 0.99 * reach ? Math.Clamp(moved, reach / 5, reach / 2) : Math.Min(WidestReach, moved);
        }
        HasConverged = reach < NarrowestReach;
    }

    private Balanced[] Along(int axis, int steps)
    {
        double[] At(int step) => [.. Place.Select((own, i) => i == axis ? (double)step / steps : own)];
        return TryAll([.. Enumerable.Range(0, steps + 1).Select(At)]);
    }

    private Balanced[] TryAll(double[][] places)
    {
        double[] LeversAt(double[] place) => [.. goal.Over.Zip(place, (own, share) => own.ValueAt(share))];

        tried[Key(best.Trial.Levers)] = best;
        double[][] all = Array.ConvertAll(places, LeversAt);
        double[][] fresh = [.. all.Where(levers => !tried.ContainsKey(Key(levers))).DistinctBy(Key)];
        foreach (
            var end in run.Map(fresh.Length, i =>
                at(fresh[i], best, isRough: true, fresh.Length == 1 ? run : run.Inner)
            )
        )
            tried[Key(end.Trial.Levers)] = end;
        run.Reach(Task, tried.Count, total: 0);
        return Array.ConvertAll(all, levers => tried[Key(levers)]);
    }

    /// <summary>Returns whether any was better.</summary>
    private bool Keep(IEnumerable<Balanced> candidates)
    {
        bool IsBetter(Balanced end) => end.IsBalanced && end.Worth - best.Worth > Rounding * Math.Abs(end.Worth);
        var rival = candidates.MaxBy(candidate => candidate.Worth)!;
        if (!IsBetter(rival))
            return false;

        var exact = rival.IsExtrapolated ? at(rival.Trial.Levers, rival, isRough: false, run) : rival;
        tried[Key(exact.Trial.Levers)] = exact;
        if (!IsBetter(exact))
            return false;
        best = exact;
        return true;
    }

    private Standing StandingOf(Balanced[] curve, int axis)
    {
        if (!best.IsBalanced)
            return Standing.NotBalancing;
        var others = curve.Where(point => point.IsBalanced && point != best).ToList();
        if (
            others.Count > 1
            && others.TrueForAll(point => Math.Abs(best.Worth - point.Worth) <= Flatness * Math.Abs(best.Worth))
        )
            return Standing.Flat;
        if (Place[axis] is 0 or 1)
            return Standing.AtBound;
        return hasImpossibleNeighbour[axis] ? Standing.AtEdge : Standing.Interior;
    }

    private CurvePoint[] PointsOf(Balanced[] curve, int axis)
    {
        var possible = curve.Append(best).Where(end => end.IsBalanced).Distinct();
        var points = possible.Select(end => new CurvePoint(end.Trial.Levers[axis], goal.Sign * end.Worth));
        return [.. points.OrderBy(point => point.Value)];
    }
}
