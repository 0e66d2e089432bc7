namespace Emax.Models.JobSearch;

/// <summary>
/// What the forward pass adds up in each period besides the two distributions, in the kernel's order.
/// </summary>
internal enum Total
{
    Unemployed,
    WealthUnemployed,
    WealthEmployed,
    NextWealthUnemployed,
    NextWealthEmployed,

    // Moves into the next period.
    Hired,
    LaidOff,
    Quit,
    ChangedAfterLayoff,
    ChangedByChoice,
}

/// <summary>
/// The result of the exact forward pass for one type: masses by wealth point and by wage cell, and totals.
/// </summary>
internal sealed class Marginals(Policy policy, double[] initialMass, int periods, int longestGap)
{
    public const int TotalCount = (int)Total.ChangedByChoice + 1;

    public int Periods => periods;

    public int LongestGap => longestGap;

    public double[] InitialMass => initialMass;

    /// <summary>The mass unemployed both in a period and some gap later, at <see cref="IndexOf"/>.</summary>
    public double[] UnemployedAgain { get; } = new double[periods * longestGap];

    /// <summary>The mass still in the same job, likewise.</summary>
    public double[] SameJob { get; } = new double[periods * longestGap];

    public double[] AllWealth { get; } = policy.Pool.Rent(periods * policy.Stride);

    public double[] AllWages { get; } = policy.Pool.Rent(periods * policy.Life.Wages.Count);

    public double[] AllTotals { get; } = new double[periods * TotalCount];

    public ref double this[int period, Total total] => ref AllTotals[period * TotalCount + (int)total];

    public int IndexOf(int period, int gap) => period * longestGap + gap - 1;

    public Span<double> Wealth(int period) => AllWealth.AsSpan(period * policy.Stride, policy.Life.Grids[period].Count);

    public Span<double> Wages(int period) => AllWages.AsSpan(period * policy.Life.Wages.Count, policy.Life.Wages.Count);

    /// <summary>Gives the distributions' memory back, once they have been tallied.</summary>
    public void Release()
    {
        policy.Pool.Return(AllWealth);
        policy.Pool.Return(AllWages);
    }
}
