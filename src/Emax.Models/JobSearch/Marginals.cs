namespace Emax.Models.JobSearch;

/// <summary>What the forward pass adds up in each period besides the two distributions, in the kernel's order.</summary>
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

/// <summary>The result of the exact forward pass for one type: masses by wealth point and by wage cell, and totals.</summary>
internal sealed class Marginals(Policy policy, int periods)
{
    public const int TotalCount = (int)Total.ChangedByChoice + 1;

    public int Periods => periods;

    public double[] AllWealth { get; } = new double[periods * policy.Stride];

    public double[] AllWages { get; } = new double[periods * policy.Life.Wages.Count];

    public double[] AllTotals { get; } = new double[periods * TotalCount];

    public ref double this[int period, Total total] => ref AllTotals[period * TotalCount + (int)total];

    public Span<double> Wealth(int period) => AllWealth.AsSpan(period * policy.Stride, policy.Life.Grids[period].Count);

    public Span<double> Wages(int period) => AllWages.AsSpan(period * policy.Life.Wages.Count, policy.Life.Wages.Count);
}
