namespace Emax.Data;

/// <summary>The conditions of <c>data.rows</c> on one table.</summary>
internal sealed class RowFilters(TableReader table, PanelMapping mapping, DropLog drops)
{
    private readonly Func<bool?>[] tests = [.. mapping.RowFilters.Select(filter => filter.On(table, mapping.Missing))];

    private readonly long[][] failures =
    [
        .. mapping.RowFilters.Select(filter => drops.Counter("rows", $"fails \"{filter.Written}\"")),
    ];

    /// <summary>Whether the current row meets them all. If not, it is counted under the first that it fails.</summary>
    public bool Pass()
    {
        for (int k = 0; k < tests.Length; k++)
        {
            if (tests[k]() != true)
            {
                failures[k][0]++;
                return false;
            }
        }
        return true;
    }
}
