using System.Runtime.InteropServices;

namespace Emax.Data;

/// <summary>
/// Looks over a column's numbers, as they go by, for what surveys put among real values: codes of all nines, the
/// negative codes of the National Longitudinal Surveys, and a top-code.
/// </summary>
internal sealed class ColumnAudit
{
    /// <summary>The least code of all nines. Surveys count down from it for further causes: 99, 98, 97.</summary>
    private const int LeastNines = 97;

    private const int LeastNlsCode = -5;

    /// <summary>Hardly a real amount is this large, and all nines too.</summary>
    private const double AlwaysSuspectFrom = 9_999_997;

    /// <summary>Beyond all real values, a single code is suspect if it is this large.</summary>
    private const double SuspectBeyondRestFrom = 9_997;

    /// <summary>Among real values, a code is suspect only if it is this frequent, in number and as a share.</summary>
    private const int LeastHeap = 5;
    private const double LeastHeapShare = 0.002;

    private readonly Dictionary<double, long> countByCode = [];
    private long count;
    private double lowest = double.PositiveInfinity;
    private double highest = double.NegativeInfinity;

    /// <summary>The values from -5 to -1.</summary>
    public long NlsCodes { get; private set; }

    /// <summary>The values of all nines that stand out from the rest, with their counts.</summary>
    public IEnumerable<(double Code, long Count)> SuspectCodes =>
        from met in countByCode
        where IsSuspect(met.Key, met.Value)
        orderby met.Key
        select (met.Key, met.Value);

    /// <summary>99, 9999998 and the like, and the same below zero, where -9 to -7 count too.</summary>
    public static bool IsAllNines(double value)
    {
        double size = Math.Abs(value);
        if (!double.IsInteger(value) || size > 1e15)
            return false;
        long rest = Math.DivRem((long)size, 10, out long lastDigit);
        if (lastDigit < LeastNines % 10 || (rest == 0 && value > 0))
            return false;
        while (rest % 10 == 9)
            rest /= 10;
        return rest == 0;
    }

    /// <summary>Notes a value, and says whether it is an ordinary one, and not all nines.</summary>
    public bool Add(double value)
    {
        count++;
        if (IsAllNines(value))
        {
            CollectionsMarshal.GetValueRefOrAddDefault(countByCode, value, out _)++;
            return false;
        }
        if (value is >= LeastNlsCode and <= -1 && double.IsInteger(value))
        {
            NlsCodes++;
            return true;
        }
        lowest = value < lowest ? value : lowest;
        highest = value > highest ? value : highest;
        return true;
    }

    private bool IsSuspect(double code, long times)
    {
        double size = Math.Abs(code);
        if (size >= AlwaysSuspectFrom)
            return true;

        // Two-digit years and ages run up to the nineties without a gap.
        bool isFarBelow = code < 0 && code < 2 * Math.Min(lowest, 0);
        bool isFarAbove =
            code > 0 && code > 1.1 * highest && (size >= SuspectBeyondRestFrom || code > 2 * highest || times > 1);
        if (isFarBelow || isFarAbove)
            return true;

        bool isRareAmongRealValues = highest - lowest > SuspectBeyondRestFrom;
        return isRareAmongRealValues && times >= LeastHeap && times >= LeastHeapShare * count;
    }
}
