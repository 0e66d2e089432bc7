namespace Emax.Models.FamilySearch;

/// <summary>Picks among alternatives in proportion to their weights, by inverting the running total.</summary>
internal readonly struct Lottery
{
    private readonly double[] runningTotals;

    public Lottery(IEnumerable<double> weights)
    {
        runningTotals = [.. weights];
        for (int i = 1; i < runningTotals.Length; i++)
            runningTotals[i] += runningTotals[i - 1];
    }

    /// <summary>The position of the first running total that reaches a uniform draw's share of the whole.</summary>
    public int Pick(double uniform)
    {
        int found = Array.BinarySearch(runningTotals, uniform * runningTotals[^1]);
        return found >= 0 ? found : Math.Min(~found, runningTotals.Length - 1);
    }
}
