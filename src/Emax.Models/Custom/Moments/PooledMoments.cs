namespace Emax.Models.Custom;

/// <summary>Pools the masses of types and of periods, and only then takes ratios and quantiles.</summary>
/// <param name="model">Has the moments.</param>
/// <param name="group">Their name's first part.</param>
/// <param name="data">The moments whose timing weights the periods; null weights all alike.</param>
internal sealed class PooledMoments(ModelDefinition model, string group, MomentSet? data)
{
    public IEnumerable<Moment> Of(IReadOnlyList<(TypeResult Result, double Share)> types) =>
        from moment in model.Moments.Index()
        where !moment.Item.IsSum || types.All(type => type.Result.HasSums)
        from pooled in Pool(moment.Item, types.Select(type => (type.Result.Tallies[moment.Index], type.Share)))
        select pooled;

    private static double? ValueOf(MomentDefinition moment, Tally tally)
    {
        if (moment.IsSum)
            return tally.Mass * tally.Mean;
        if (tally.Mass <= 0)
            return null;
        return moment.Statistic switch
        {
            Statistic.Mean => tally.Mean,
            Statistic.Sd => tally.Sd,
            _ => tally.Quantile(moment.Share),
        };
    }

    /// <summary>
    /// By the moment's period, what one type's means are multiplied by. A type that lacks one is left out.
    /// </summary>
    private static Dictionary<int, double> Scales(
        MomentDefinition moment,
        List<CellTally> tallies,
        (double Cell, double Level) reference
    )
    {
        var scales = new Dictionary<int, double>();
        string cell = MomentDefinition.CellName(reference.Cell);
        var inCell = tallies.Where(entry => MomentDefinition.CellName(entry.Cell) == cell);
        foreach (var period in inCell.GroupBy(entry => moment.PeriodOf(entry.Period)))
        {
            var pooled = new Tally();
            foreach (var entry in period)
                pooled.Add(entry.Tally, weight: 1);
            if (pooled.Mean != 0)
                scales[period.Key] = reference.Level / pooled.Mean;
        }
        return scales.Count > 0
            ? scales
            : throw moment.By!.Written.Error(
                $"the mean is 0, or nobody counts, in the cell {cell} that relative_to names."
            );
    }

    private IEnumerable<Moment> Pool(
        MomentDefinition moment,
        IEnumerable<(List<CellTally> Tallies, double Share)> types
    )
    {
        var pools = new Dictionary<MomentKey, CellTally>();
        foreach (var (tallies, share) in types)
        {
            var scales = moment.RelativeTo is { } reference ? Scales(moment, tallies, reference) : null;
            foreach (var (period, cell, tally) in tallies)
            {
                var key = moment.KeyOf(group, period, cell);
                if (!pools.TryGetValue(key, out var pool))
                    pools[key] = pool = new(key.Period, cell, new());

                double observed = data?.Find(key)?.Timing?[moment.PlaceOf(period)] ?? 1;
                double scale = 1;
                if (observed * share > 0 && scales?.TryGetValue(key.Period, out scale) != false)
                    pool.Tally.Add(tally, observed * share, scale);
            }
        }
        bool isStepwise =
            moment.Statistic == Statistic.Quantile && !moment.Value.Expression.Slots.Any(Slots.IsOfWealth);
        var inOrder = pools.OrderBy(pool => pool.Value.Period).ThenBy(pool => pool.Value.Cell);
        return inOrder.Select(pool => new Moment(pool.Key, ValueOf(moment, pool.Value.Tally))
        {
            MovesInSteps = isStepwise,
        });
    }
}
