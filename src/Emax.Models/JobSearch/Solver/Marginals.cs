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
internal sealed class Marginals(Policy policy, double[] initialMass, int periods)
{
    public const int TotalCount = (int)Total.ChangedByChoice + 1;

    public int Periods => periods;

    public double[] InitialMass => initialMass;

    /// <summary>Null unless moments span several periods.</summary>
    public Cohort? Unemployed { get; private init; }

    /// <summary>Null unless there are moves over gaps.</summary>
    public Cohort? JobKeepers { get; private init; }

    /// <summary>Null unless there are autocovariances.</summary>
    public Cohort? WagePositions { get; private init; }

    public IEnumerable<Cohort> Cohorts => new[] { Unemployed, JobKeepers, WagePositions }.OfType<Cohort>();

    public double[] AllWealth { get; } = policy.Pool.Rent(periods * policy.Stride);

    public double[] AllWages { get; } = policy.Pool.Rent(periods * policy.Life.Wages.Count);

    public double[] AllTotals { get; } = new double[periods * TotalCount];

    /// <summary>Whatever is not a number spreads to all later periods, and so shows in the last one's wealth.</summary>
    public bool IsFinite =>
        double.IsFinite(this[periods - 1, Total.WealthEmployed] + this[periods - 1, Total.ChangedByChoice]);

    public ref double this[int period, Total total] => ref AllTotals[period * TotalCount + (int)total];

    /// <summary>For the observed years, with the cohorts that their moments need.</summary>
    public static Marginals ForMoments(Policy policy, double[] initialMass)
    {
        var settings = policy.Life.Settings;
        int periods = settings.ObservedQuarters + settings.LongestSpan;
        return new(policy, initialMass, periods)
        {
            Unemployed = settings.LongestSpan > 0 ? Cohort.OfUnemployed(policy, periods, settings.LongestSpan) : null,
            JobKeepers = settings.LongestGap > 0 ? Cohort.OfJobKeepers(policy, periods, settings.LongestGap) : null,
            WagePositions =
                settings.LongestLag > 0 ? Cohort.OfWagePositions(policy, periods, settings.LongestLag) : null,
        };
    }

    /// <summary>Whether the cohorts of a period are followed.</summary>
    public bool IsFollowed(int period)
    {
        var settings = policy.Life.Settings;
        return period < settings.ObservedQuarters && settings.FollowedQuarters[period % QuarterWeights.PerYear] > 0;
    }

    public Span<double> Wealth(int period) => AllWealth.AsSpan(period * policy.Stride, policy.Life.Grids[period].Count);

    public Span<double> Wages(int period) => AllWages.AsSpan(period * policy.Life.Wages.Count, policy.Life.Wages.Count);

    /// <summary>Turns changes into levels, by adding the marginals that they are measured from.</summary>
    public void Add(Marginals centre)
    {
        Add(AllWealth, centre.AllWealth);
        Add(AllWages, centre.AllWages);
        Add(AllTotals, centre.AllTotals);
        foreach (var (own, other) in Cohorts.Zip(centre.Cohorts))
            Add(own.AllMasses, other.AllMasses);
    }

    /// <summary>Gives the distributions' memory back, once they have been tallied.</summary>
    public void Release()
    {
        policy.Pool.Return(AllWealth);
        policy.Pool.Return(AllWages);
        foreach (var cohort in Cohorts)
            policy.Pool.Return(cohort.AllMasses);
    }

    private static void Add(double[] to, double[] amounts)
    {
        for (int i = 0; i < to.Length; i++)
            to[i] += amounts[i];
    }
}
