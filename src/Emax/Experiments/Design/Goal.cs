namespace Emax;

/// <summary>The parameters that match a pattern, set to one value within a range.</summary>
public sealed record Instrument(string Pattern, double Lower, double Upper)
{
    internal double Width => Upper - Lower;

    /// <summary>The value at a place in the range, which runs from 0 to 1.</summary>
    internal double ValueAt(double place) => Math.Clamp(double.Lerp(Lower, Upper, place), Lower, Upper);
}

/// <summary>The search for the policy at which an outcome is greatest.</summary>
/// <param name="Outcome">It is summed over the groups by their weights.</param>
/// <param name="Over">What is searched.</param>
public sealed record Goal(string Outcome, IReadOnlyList<Instrument> Over)
{
    /// <summary>Whether the least value is sought instead.</summary>
    public bool Minimizes { get; init; }

    /// <summary>The outcome's period, if it has several.</summary>
    public int? Period { get; init; }

    /// <summary>What makes the outcome one to maximise.</summary>
    internal int Sign => Minimizes ? -1 : 1;
}
