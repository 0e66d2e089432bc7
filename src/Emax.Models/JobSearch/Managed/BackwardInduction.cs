namespace Emax.Models.JobSearch.Managed;

/// <summary>A function of wealth at the points of a grid. Only the continuous method uses the slopes.</summary>
internal sealed record Curve(double[] Values, double[] Slopes)
{
    public Curve(int points)
        : this(new double[points], new double[points]) { }
}

/// <summary>The Bellman recursion of Rendon (2006), appendix A2, in plain C#: the twin of the kernel's backward pass.</summary>
internal static class BackwardInduction
{
    public static void Solve(Policy policy)
    {
        var life = policy.Life;
        int points = life.Settings.WealthPointCount,
            last = life.Periods.Length - 1;
        Curve[] NewTable() => [.. Enumerable.Range(0, life.Columns).Select(_ => new Curve(points))];
        Curve[] value = NewTable(),
            expected = NewTable();
        var unstored = new double[points];

        foreach (var column in expected)
        {
            for (int point = 0; point < life.Grids[^1].Count; point++)
                column.Values[point] = life.RetirementValue(life.Grids[^1][point]);
        }

        for (int period = last; period >= 0; period--)
        {
            for (int column = 0; column < life.Columns; column++)
            {
                var budget = new Budget(life, period, column);
                var savings = period < policy.Periods ? policy.Savings(period, column) : unstored;
                if (!life.IsContinuous)
                    GridSavings.Choose(budget, expected[column], value[column], savings);
                else if (period == last)
                    ContinuousSavings.ChooseBeforeRetirement(budget, value[column], savings);
                else
                    ContinuousSavings.Choose(budget, expected[column], value[column], savings);
                for (int point = 0; point < budget.Now.Count; point++)
                    value[column].Values[point] -= budget.WorkCost;
            }
            JobChoice.Expect(
                life,
                period,
                value,
                expected,
                period < policy.Periods ? policy.Reservation(period) : unstored
            );
        }
        expected[0].Values.AsSpan(0, life.Grids[0].Count).CopyTo(policy.StartValue);
    }
}

/// <summary>The savings problem of one column in one period.</summary>
internal readonly struct Budget(LifeCycle life, int period, int column)
{
    public LifeCycle Life => life;

    public Period Period { get; } = life.Periods[period];

    public WealthGrid Now { get; } = life.Grids[period];

    public WealthGrid Next { get; } = life.Grids[period + 1];

    public double Income { get; } = life.Income(period, column);

    /// <summary>The disutility of the period's work. It is the same for every choice, so it stays out of the maximisation.</summary>
    public double WorkCost => column == 0 ? 0 : Period.UtilityWeight * life.WorkDisutility;

    public double Resources(int point) => Period.Annuity * Now[point] + Income;

    public double Consumption(int point, double nextWealth) => Resources(point) - Period.SavingsPrice * nextWealth;

    public double Objective(int point, double nextWealth, double continuation) =>
        Period.UtilityWeight * life.Utility.Of(Consumption(point, nextWealth)) + Period.Discount * continuation;
}
