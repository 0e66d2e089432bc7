using System.Globalization;

namespace Emax;

/// <summary>
/// When the data sees a moment: for each time that the moment pools, such as the quarters of a year, the share of those
/// at risk who are observed then. A model multiplies its own mass at risk by these, and so pools as the data does.
/// </summary>
internal sealed class Timing(IEnumerable<double> shares) : IEquatable<Timing>
{
    private readonly double[] shares = [.. shares];

    public int Count => shares.Length;

    /// <summary>Whether every time counts alike, as it does in the whole population.</summary>
    public bool IsEven => Array.TrueForAll(shares, share => share == shares[0]);

    /// <summary>The share observed at a time counted from 0. Nobody is observed after the last.</summary>
    public double this[int time] => time < shares.Length ? shares[time] : 0;

    /// <summary>Reads numbers separated by spaces; null unless none is negative and some is positive.</summary>
    public static Timing? Parse(string text)
    {
        var shares = new List<double>();
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            bool isNumber = double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double share);
            if (!isNumber || !double.IsFinite(share) || share < 0)
                return null;
            shares.Add(share);
        }
        return shares.Exists(share => share > 0) ? new(shares) : null;
    }

    /// <summary>The shares relative to the largest, so that an even timing multiplies by exactly one.</summary>
    public double[] Weights()
    {
        double largest = shares.Max();
        return Array.ConvertAll(shares, share => share / largest);
    }

    public bool Equals(Timing? other) => other is not null && shares.AsSpan().SequenceEqual(other.shares);

    public override bool Equals(object? obj) => Equals(obj as Timing);

    public override int GetHashCode() => HashCode.Combine(shares.Length, shares.Sum());

    public override string ToString() => string.Join(' ', shares.Select(share => Text.Exact(share)));
}
