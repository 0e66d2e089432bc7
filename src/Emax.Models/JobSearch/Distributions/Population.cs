namespace Emax.Models.JobSearch;

/// <summary>A mixture of types, whose wealth and wages are pooled over quarters into distributions.</summary>
/// <param name="types">Each with its share.</param>
/// <param name="errors">How they report them.</param>
internal sealed class Population((double Share, GridMasses Masses)[] types, ReportingErrors errors)
{
    public ReportingErrors Errors => errors;

    /// <summary>Null where the solver kept no distributions, since nothing needs them.</summary>
    public static Population? Of(IEnumerable<(double Share, TalliedType Solved)> mix, ReportingErrors errors) =>
        mix.All(part => part.Solved.Masses is not null)
            ? new([.. mix.Select(part => (part.Share, part.Solved.Masses!))], errors)
            : null;

    /// <summary>Over the quarters from <paramref name="first"/> on, counted from 0, with these weights.</summary>
    public ReportedWealth Wealth(int first, IReadOnlyList<double> weights)
    {
        var parts =
            from quarter in Quarters(first, weights)
            from sameGrid in types.GroupBy(type =>
                (type.Masses.Life.Grids[quarter.Period][0], type.Masses.Life.WealthMax)
            )
            let masses = Pooled(sameGrid, quarter.Weight, own => own.Wealth(quarter.Period))
            select WealthHistogram(sameGrid.First().Masses.Life.Grids[quarter.Period], masses);
        return new([.. parts], errors);
    }

    /// <summary>The same for the wages of the employed.</summary>
    public ReportedWages Wages(int first, IReadOnlyList<double> weights)
    {
        var parts =
            from quarter in Quarters(first, weights)
            from sameGrid in types.GroupBy(type => type.Masses.Life.Periods[quarter.Period].WageFactor)
            let masses = Pooled(sameGrid, quarter.Weight, own => own.Wages(quarter.Period))
            select LogWageHistogram(sameGrid.First().Masses.Life, quarter.Period, masses);
        return new([.. parts], errors);
    }

    private static IEnumerable<(int Period, double Weight)> Quarters(int first, IReadOnlyList<double> weights) =>
        weights.Select((weight, i) => (Period: first + i, Weight: weight)).Where(quarter => quarter.Weight > 0);

    private static double[] Pooled(
        IEnumerable<(double Share, GridMasses Masses)> sameGrid,
        double weight,
        Func<GridMasses, Span<double>> massesOf
    )
    {
        var pooled = new double[massesOf(sameGrid.First().Masses).Length];
        foreach (var (share, type) in sameGrid)
        {
            var masses = massesOf(type);
            for (int i = 0; i < pooled.Length; i++)
                pooled[i] += weight * share * masses[i];
        }
        return pooled;
    }

    /// <summary>
    /// As in the bins of <see cref="ExactTally"/>: the lowest point is an atom, and each other has half of its mass on
    /// either side. The upper half of the highest stays on it.
    /// </summary>
    private static Histogram WealthHistogram(WealthGrid grid, double[] masses)
    {
        var points = new double[grid.Count];
        for (int point = 0; point < points.Length; point++)
            points[point] = grid[point];
        if (grid.IsFixed)
            return Histogram.OfAtoms(points, masses);

        var spread = new double[masses.Length + 1];
        spread[0] = masses[0];
        for (int point = 1; point < masses.Length; point++)
        {
            spread[point] += masses[point] / 2;
            spread[point + 1] += masses[point] / 2;
        }
        return new([points[0], .. points, points[^1]], spread);
    }

    private static Histogram LogWageHistogram(LifeCycle life, int period, double[] masses)
    {
        double[] LogWagesFrom(double position, int count)
        {
            double first = life.LogWage(period, position);
            return [.. Enumerable.Range(0, count).Select(cell => first + cell * life.Wages.Width)];
        }

        return life.IsContinuous
            ? new(LogWagesFrom(0, masses.Length + 1), masses)
            : Histogram.OfAtoms(LogWagesFrom(0.5, masses.Length), masses);
    }
}
