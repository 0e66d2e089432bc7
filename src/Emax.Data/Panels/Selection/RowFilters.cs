namespace Emax.Data;

/// <summary>The conditions of <c>data.rows</c> on one table.</summary>
internal sealed class RowFilters(PanelSource source)
{
    private readonly Filter[] filters =
    [
        .. source.Mapping.RowFilters.Select(condition => new Filter(
            condition.On(source.Formulas),
            Failed: source.Drops.Counter("rows", $"fails \"{condition.Written}\""),
            Unknown: source.Drops.Counter("rows", $"a missing value leaves \"{condition.Written}\" open")
        )),
    ];

    /// <summary>
    /// Whether the current row meets them all. If not, it is counted under the first that it does not.
    /// </summary>
    public bool Pass()
    {
        foreach (var filter in filters)
        {
            bool? holds = filter.Test();
            if (holds == true)
                continue;
            var counter = holds is null ? filter.Unknown : filter.Failed;
            counter[0]++;
            return false;
        }
        return true;
    }

    private sealed record Filter(Func<bool?> Test, long[] Failed, long[] Unknown);
}
