using System.Text.RegularExpressions;

namespace Emax.Data;

/// <summary>The steps that one release left in a checkpoint, in the order in which it took them.</summary>
internal sealed partial record ReleaseSteps(string Release)
{
    public OrderedDictionary<string, double[]> Steps { get; } = [];

    /// <summary>The first release stored only the checksum of each key, and no points.</summary>
    public bool IsFirstFormat => Release == Emax.Release.First;

    /// <summary>The place of a step, or -1.</summary>
    public int IndexOf(string key) => Steps.IndexOf(IsFirstFormat ? CheckpointFile.Checksum(key) : key);

    /// <summary>
    /// A step that another release may take as done, such as a whole Monte Carlo sample. Solves and bootstrap
    /// replicates are not: they would be mixed into one estimate with solves that give other numbers.
    /// </summary>
    public double[]? Reusable(string key)
    {
        bool standsAlone = IsFirstFormat
            ? !PartOfFirstEstimate().IsMatch(key)
            : key.StartsWith("Monte Carlo/", StringComparison.Ordinal);
        if (!standsAlone)
            return null;
        int index = IndexOf(key);
        return index < 0 ? null : Steps.GetAt(index).Value;
    }

    /// <summary>The key of a solve, which ends in the hash of its point, or of a bootstrap replicate.</summary>
    [GeneratedRegex("/[0-9A-F]{32}$|^Bootstrap/")]
    private static partial Regex PartOfFirstEstimate();
}
