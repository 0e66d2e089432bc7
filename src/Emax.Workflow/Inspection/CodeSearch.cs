using Emax.Data;

namespace Emax.Workflow;

/// <summary>
/// Looks for codes among a column's numbers, by the rules under which a panel is warned of. It knows no people and no
/// roles, so it counts cells, and must also tell small negative codes from small negative values.
/// </summary>
internal sealed class CodeSearch
{
    /// <summary>The NLS's codes are -1 and so on down to the opposite of this.</summary>
    private const int NlsCodes = 5;

    /// <summary>Among real negative values, a code shows only as a heap of at least so many.</summary>
    private const int SmallestHeap = 5;

    /// <summary>A heap is so many times as common as its opposite, and as the real value below the codes.</summary>
    private const int HeapRatio = 5;

    private const int BelowCodes = -NlsCodes - 1;

    private readonly ColumnAudit audit = new();

    /// <summary>Of the whole numbers from <see cref="BelowCodes"/> to its opposite.</summary>
    private readonly long[] smallCounts = new long[1 - 2 * BelowCodes];

    /// <summary>The few highest values that are not all nines, from the lowest.</summary>
    private readonly SortedList<double, long> highest = [];

    private double leastOfHighest = double.NegativeInfinity;
    private double lowest = double.PositiveInfinity;
    private bool hasRealNegatives;

    public void Add(double value)
    {
        if (!audit.Add(value))
            return;
        lowest = Math.Min(lowest, value);
        bool isSmall = Math.Abs(value) <= -BelowCodes && double.IsInteger(value);
        if (isSmall)
            smallCounts[(int)value - BelowCodes]++;
        hasRealNegatives |= value < 0 && (!isSmall || value == BelowCodes);
        if (value >= leastOfHighest)
            AddHigh(value);
    }

    /// <param name="isAmount">False for categories, whose last may well be common.</param>
    public IEnumerable<SuspiciousCode> Found(bool isAmount)
    {
        int[] small = [.. Enumerable.Range(-NlsCodes, NlsCodes).Where(value => CountOf(value) > 0)];
        if (!hasRealNegatives || small.Any(IsHeap))
            yield return SuspiciousCode.Of(Suspicion.SmallNegative, small.Select(at => ((double)at, CountOf(at))));
        foreach (var codes in audit.SuspectCodes.GroupBy(met => KindOfNines(met.Code)))
            yield return SuspiciousCode.Of(codes.Key, codes);
        if (isAmount && HasMassAtTop())
            yield return SuspiciousCode.Of(Suspicion.TopCode, [(highest.Keys[^1], highest.Values[^1])]);
    }

    private Suspicion KindOfNines(double code)
    {
        bool isAmongValues = highest.Count > 0 && code > lowest && code < highest.Keys[^1];
        if (isAmongValues)
            return Suspicion.HeapedNines;
        return code < 0 ? Suspicion.OtherNegative : Suspicion.AllNines;
    }

    private void AddHigh(double value)
    {
        highest[value] = highest.GetValueOrDefault(value) + 1;
        if (highest.Count <= TopValues.Kept)
            return;
        highest.RemoveAt(0);
        leastOfHighest = highest.GetKeyAtIndex(0);
    }

    private bool HasMassAtTop() =>
        highest.Count == TopValues.Kept && TopValues.IsMass(highest.Values[^1], highest.Values.SkipLast(1).Max());

    private bool IsHeap(int value) =>
        CountOf(value) >= SmallestHeap && CountOf(value) > HeapRatio * Math.Max(CountOf(-value), CountOf(BelowCodes));

    private long CountOf(int value) => smallCounts[value - BelowCodes];
}
