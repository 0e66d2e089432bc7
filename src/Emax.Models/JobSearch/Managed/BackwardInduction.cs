namespace Emax.Models.JobSearch.Managed;

/// <summary>A function of wealth at the points of a grid. Only the continuous method uses the slopes.</summary>
internal sealed record Curve(double[] Values, double[] Slopes)
{
    public Curve(int points)
        : this(new double[points], new double[points]) { }
}

/// <summary>
/// The Bellman recursion of Rendon (2006), appendix A2, in plain C#: the twin of the kernel's backward pass.
/// </summary>
internal static class BackwardInduction
{
    public static void Solve(Policy policy)
    {
        var life = policy.Life;
        var value = NewTable(life);
        var expected = ValueOfRetirement(life);

        // Takes the rules of the periods that the policy does not keep.
        var discarded = new double[life.Settings.WealthPointCount];
        for (int period = life.Periods.Length - 1; period >= 0; period--)
        {
            bool isKept = period < policy.Periods;
            for (int column = 0; column < life.Columns; column++)
            {
                var savings = isKept ? policy.Savings(period, column) : discarded;
                ChooseSavings(new(life, period, column), expected[column], value[column], savings);
            }
            JobChoice.Expect(life, period, value, expected, isKept ? policy.Reservation(period) : discarded);
        }
        expected[LifeCycle.UnemployedColumn].Values.AsSpan(0, life.Grids[0].Count).CopyTo(policy.StartValue);
        if (life.Circumstances.Labor.EmployedAtStart > 0)
            AddValueOfFirstJobs(policy, value);
    }

    /// <summary>Mixes in those who start in a job. <paramref name="value"/> is that of the first period.</summary>
    private static void AddValueOfFirstJobs(Policy policy, Curve[] value)
    {
        var life = policy.Life;
        var reservation = policy.Reservation(0);
        for (int point = 0; point < reservation.Length; point++)
        {
            double acceptable = life.AcceptableOffers(reservation[point]);
            if (acceptable == 0)
                continue;
            double idle = value[LifeCycle.UnemployedColumn].Values[point];
            double inJob = idle + JobChoice.GainFromOffer(life, value, point) / acceptable;
            policy.StartValue[point] += life.Circumstances.Labor.EmployedAtStart * (inJob - policy.StartValue[point]);
        }
    }

    /// <summary>A curve for each column.</summary>
    private static Curve[] NewTable(LifeCycle life) =>
        [.. Enumerable.Range(0, life.Columns).Select(_ => new Curve(life.Settings.WealthPointCount))];

    private static Curve[] ValueOfRetirement(LifeCycle life)
    {
        var table = NewTable(life);
        var grid = life.Grids[^1];
        foreach (var column in table)
        {
            for (int point = 0; point < grid.Count; point++)
                column.Values[point] = life.RetirementValue(grid[point]);
        }
        return table;
    }

    private static void ChooseSavings(in Budget budget, Curve expected, Curve value, Span<double> savings)
    {
        if (!budget.Life.IsContinuous)
            GridSavings.Choose(budget, expected, value, savings);
        else if (budget.IsLastPeriod)
            ContinuousSavings.ChooseBeforeRetirement(budget, value, savings);
        else
            ContinuousSavings.Choose(budget, expected, value, savings);
        for (int point = 0; point < budget.Now.Count; point++)
            value.Values[point] -= budget.WorkCost;
    }
}

/// <summary>The savings problem of one column in one period.</summary>
internal readonly struct Budget(LifeCycle life, int period, int column)
{
    public LifeCycle Life => life;

    public bool IsLastPeriod => period == life.Periods.Length - 1;

    public Period Period { get; } = life.Periods[period];

    public WealthGrid Now { get; } = life.Grids[period];

    public WealthGrid Next { get; } = life.Grids[period + 1];

    public double Income { get; } = life.Income(period, column);

    /// <summary>
    /// The disutility of the period's work. It is the same for every choice, so it stays out of the maximisation.
    /// </summary>
    public double WorkCost => column == LifeCycle.UnemployedColumn ? 0 : Period.UtilityWeight * life.WorkDisutility;

    public double Resources(int point) => Period.Annuity * Now[point] + Income;

    public double Consumption(int point, double nextWealth) => Resources(point) - Period.SavingsPrice * nextWealth;

    public double Objective(int point, double nextWealth, double continuation) =>
        Period.UtilityWeight * life.Utility.Of(Consumption(point, nextWealth)) + Period.Discount * continuation;
}
