namespace Emax;

/// <summary>
/// One direction of a search. A parameter that must stay above a limit moves in logs, and any other in levels.
/// </summary>
/// <param name="Members">The positions of the parameters that it moves.</param>
/// <param name="Name">The path of the first.</param>
/// <param name="Origin">The value at the position zero.</param>
/// <param name="Unit">The change of the value, or of its log, over a step of one.</param>
/// <param name="Limits">The values that it may take.</param>
/// <param name="Floor">The limit above which it moves in logs, if it does.</param>
internal sealed record Coordinate(int[] Members, string Name, double Origin, double Unit, Domain Limits, double? Floor)
{
    /// <summary>
    /// How near a search may come to an excluded end, as a fraction of the scale or of the starting distance.
    /// </summary>
    private const double NearestToOpenEnd = 1e-6;

    /// <summary>A position this near a bound is at it.</summary>
    private const double BoundTolerance = 1e-7;

    /// <summary>Whether the user's bounds say where to look.</summary>
    public bool IsBounded { get; init; }

    /// <summary>Whether the unit is a scale that the model states, and not just the starting value.</summary>
    public bool HasScale { get; init; }

    /// <summary>Whether its value is added to each member, in place of being the member's value.</summary>
    public bool IsAdded { get; init; }

    public double Lower => Math.Min(0, Position(Limits.Lower));

    public double Upper => Math.Max(0, Position(Limits.Upper));

    public static Coordinate Over(int[] members, string name, double value, double unit, Domain limits)
    {
        double upper = limits.UpperOpen ? Math.Max(value, limits.Upper - NearestToOpenEnd * unit) : limits.Upper;
        bool movesInLogs = limits.LowerOpen && double.IsFinite(limits.Lower);
        if (!movesInLogs)
            return new(members, name, value, unit, new(limits.Lower, upper), Floor: null);

        double height = value - limits.Lower;
        double lower = limits.Lower + NearestToOpenEnd * height;
        return new(members, name, value, Math.Min(1, unit / height), new(lower, upper), limits.Lower);
    }

    /// <summary>
    /// With <paramref name="clamp"/>, the box's ends give the limits exactly, and rounding never passes them.
    /// </summary>
    public double Value(double position, bool clamp = true)
    {
        if (position == 0)
            return Origin;
        double value = Floor is { } floor
            ? floor + (Origin - floor) * Math.Exp(Unit * position)
            : Origin + Unit * position;
        if (!clamp)
            return value;
        if (position <= Lower)
            return Limits.Lower;
        return position >= Upper ? Limits.Upper : Math.Clamp(value, Limits.Lower, Limits.Upper);
    }

    public bool Holds(double position) => position >= Lower && position <= Upper;

    public bool IsAtBound(double position) => position <= Lower + BoundTolerance || position >= Upper - BoundTolerance;

    /// <summary>
    /// The step that changes the parameter by a fraction of its value, or of its scale where it is zero.
    /// </summary>
    public double RelativeStep(double position, double fraction)
    {
        double value = Value(position);
        return value == 0 ? fraction : Math.Abs(Position(value + fraction * Math.Abs(value)) - position);
    }

    private double Position(double value)
    {
        double change = Floor is { } floor ? Math.Log((value - floor) / (Origin - floor)) : value - Origin;
        return change / Unit;
    }
}
