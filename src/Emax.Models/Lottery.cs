namespace Emax.Models;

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

    /// <summary>As <see cref="Pick"/>, for weights that are drawn from only once.</summary>
    public static int Draw(ReadOnlySpan<double> weights, double uniform)
    {
        double left = 0;
        foreach (double weight in weights)
            left += weight;
        left *= uniform;

        int last = weights.LastIndexOfAnyExcept(0);
        for (int position = 0; position < last; position++)
        {
            left -= weights[position];
            if (left < 0)
                return position;
        }
        return last;
    }

    /// <summary>The position of the first running total that reaches a uniform draw's share of the whole.</summary>
    public int Pick(double uniform)
    {
        int found = Array.BinarySearch(runningTotals, uniform * runningTotals[^1]);
        return found >= 0 ? found : Math.Min(~found, runningTotals.Length - 1);
    }
}
