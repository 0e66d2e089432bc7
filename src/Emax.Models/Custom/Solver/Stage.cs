using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>One period of one type's life, in numbers.</summary>
/// <param name="Period">From 1.</param>
/// <param name="Layer">Its states and menus.</param>
/// <param name="Choices">The menus with their chances and utilities.</param>
/// <param name="States">What each lived state brings. Without wealth, its utility includes that of income.</param>
internal sealed record Stage(int Period, Layer Layer, CustomChoices Choices, emax_custom_state[] States)
{
    public SquareGrid Now { get; init; } = SquareGrid.None;

    public SquareGrid Next { get; init; } = SquareGrid.None;

    /// <summary>By lived state, the wealth at or below which it has no feasible future; null if any will do.</summary>
    public double[]? LeastWealth { get; init; }

    /// <summary>The same for the first entering state, which in the first period is the only one.</summary>
    public double LeastAtEntry { get; init; } = double.NegativeInfinity;
}

/// <summary>How a stage is lived: by state and wealth point, the value and next period's wealth.</summary>
internal sealed record Rules(Stage Stage, Memory<double> Values, Memory<double> Savings)
{
    /// <summary>A value below this has minus infinity in it.</summary>
    public const double Infeasible = -1e100;
}
