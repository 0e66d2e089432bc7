using System.Runtime.InteropServices;

namespace Emax.Workflow;

/// <summary>The numbers of a column as they go by, in bounded memory.</summary>
internal sealed class NumberTally(int mostValues)
{
    private readonly Dictionary<double, long> counts = [];

    public long Count { get; private set; }

    public double Least { get; private set; } = double.PositiveInfinity;

    public double Greatest { get; private set; } = double.NegativeInfinity;

    public bool AreWhole { get; private set; } = true;

    /// <summary>Of the first different values that were met.</summary>
    public IReadOnlyDictionary<double, long> Counts => counts;

    public bool HasMore { get; private set; }

    public CodeSearch Codes { get; } = new();

    public void Add(double value)
    {
        Count++;
        Least = Math.Min(Least, value);
        Greatest = Math.Max(Greatest, value);
        AreWhole &= double.IsInteger(value);
        Codes.Add(value);

        if (counts.Count < mostValues)
            CollectionsMarshal.GetValueRefOrAddDefault(counts, value, out _)++;
        else if (!HasMore && counts.TryGetValue(value, out long count))
            counts[value] = count + 1;
        else
            HasMore = true;
    }

    /// <summary>The median of the positive values among <see cref="Counts"/>, or NaN.</summary>
    public double TypicalPositive()
    {
        var positive = counts.Where(entry => entry.Key > 0).OrderBy(entry => entry.Key).ToList();
        double toMiddle = positive.Sum(entry => entry.Value) / 2.0;
        foreach (var (value, count) in positive)
        {
            toMiddle -= count;
            if (toMiddle <= 0)
                return value;
        }
        return double.NaN;
    }
}
