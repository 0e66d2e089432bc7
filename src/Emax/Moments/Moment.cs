namespace Emax;

/// <summary>The name of a moment. Model and data are matched by it, never by position.</summary>
public readonly record struct MomentKey(string Group, string Variable, int Period, string Cell)
{
    /// <summary>What the cells of one distribution have in common.</summary>
    internal (string Group, string Variable, int Period) Distribution => (Group, Variable, Period);

    /// <summary>The key as messages show it: <c>black/wealth/3/mean</c>.</summary>
    public override string ToString() => $"{Group}/{Variable}/{Period}/{Cell}";
}

/// <summary>A share, mean or other statistic. Its value is null where nobody falls under it.</summary>
public sealed record Moment(MomentKey Key, double? Value)
{
    /// <summary>Whether a model's moment is one cell of a distribution whose cells sum to one.</summary>
    public bool IsShare { get; init; }

    /// <summary>The number of observations behind it, real or simulated; null for an exact moment.</summary>
    public double? N { get; init; }

    /// <summary>Its standard error, where known.</summary>
    public double? Se { get; init; }

    /// <summary>
    /// The people behind it, where it comes from a panel; with unequal weights, Kish's effective number.
    /// </summary>
    internal double? People { get; init; }

    /// <summary>Whether a model makes it only on request, so that it is fitted even where means are not.</summary>
    internal bool IsAskedFor { get; init; }

    /// <summary>Whether a model's moment moves only in steps, so that it has no derivative and is not fitted.</summary>
    internal bool MovesInSteps { get; init; }

    /// <summary>For a bin that was counted in a panel, its upper edge. The highest has none.</summary>
    internal double? UpperEdge { get; init; }

    /// <summary>When within its period it is observed; null if that is not known.</summary>
    internal Timing? Timing { get; init; }
}
