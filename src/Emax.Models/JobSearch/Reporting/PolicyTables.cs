namespace Emax.Models.JobSearch;

/// <summary>The decision rules of every type, by age and wealth.</summary>
internal static class PolicyTables
{
    /// <summary>Every job at every state would be millions of rows, so the employed are shown in this many.</summary>
    private const int WagesShown = 3;

    private static readonly string[] StateColumns = ["group", "type", "quarter", "period_length", "wealth"];

    /// <summary>
    /// Types are solved only as their rows are read, so one policy for each thread is held at a time.
    /// </summary>
    public static IEnumerable<Table> Of(JobSearchModel model, ParameterSet parameters, RunOptions run)
    {
        var policies = Policies(model, parameters, run);
        yield return new(
            "policy_unemployed",
            "Rules of the unemployed",
            [.. StateColumns, "next_wealth", "consumption", "reservation_wage"],
            policies.SelectMany(UnemployedRows)
        );
        yield return new(
            "policy_employed",
            "Rules of the employed",
            [.. StateColumns, "wage", "next_wealth", "consumption"],
            policies.SelectMany(EmployedRows)
        );
    }

    /// <summary>The lowest acceptable wage before tax, at this age's level; null if no offer is acceptable.</summary>
    public static double? ReservationWage(Policy policy, int period, int point)
    {
        var life = policy.Life;
        double position = policy.Reservation(period)[point];
        if (position >= life.Wages.Count)
            return null;

        // On the paper's grid the position is a cell's lower edge, and the cell stands at its midpoint.
        double baseWage = life.Wages.At(life.IsContinuous ? position : position + 0.5);
        return baseWage * life.Periods[period].WageFactor;
    }

    public static double Consumption(Policy policy, int period, int column, int point)
    {
        var life = policy.Life;
        double resources = life.Periods[period].Annuity * life.Grids[period][point] + life.Income(period, column);
        return resources - life.Periods[period].SavingsPrice * policy.Savings(period, column)[point];
    }

    private static IEnumerable<TypeRules> Policies(JobSearchModel model, ParameterSet parameters, RunOptions run)
    {
        foreach (string group in model.Selected)
        {
            foreach (var types in model.TypesOf(new(parameters, group)).Chunk(run.Threads))
            {
                foreach (var solved in model.Solver.SolveWholeLife(types, run.Threads))
                {
                    yield return new(group, solved.Type.Label, solved.Policy);
                    solved.Policy.Release();
                }
            }
        }
    }

    private static IEnumerable<Cell[]> UnemployedRows(TypeRules rules)
    {
        var life = rules.Policy.Life;
        for (int period = 0; period < life.Periods.Length; period++)
        {
            for (int point = 0; point < life.Grids[period].Count; point++)
                yield return UnemployedRow(rules, period, point);
        }
    }

    private static IEnumerable<Cell[]> EmployedRows(TypeRules rules)
    {
        var life = rules.Policy.Life;
        int[] columns = ShownColumns(life);
        for (int period = 0; period < life.Periods.Length; period++)
        {
            for (int point = 0; point < life.Grids[period].Count; point++)
            {
                foreach (int column in columns)
                    yield return EmployedRow(rules, period, column, point);
            }
        }
    }

    /// <summary>Jobs that are evenly spaced inside the wage grid.</summary>
    private static int[] ShownColumns(LifeCycle life) =>
        [.. Enumerable.Range(1, WagesShown).Select(k => 1 + k * life.Wages.Count / (WagesShown + 1)).Distinct()];

    private static Cell[] UnemployedRow(TypeRules rules, int period, int point)
    {
        var (group, type, policy) = rules;
        var time = policy.Life.Periods[period];
        double wealth = policy.Life.Grids[period][point];
        var (nextWealth, consumption) = ChoiceAt(policy, period, LifeCycle.UnemployedColumn, point);
        double? reservationWage = ReservationWage(policy, period, point);
        return [group, type, time.First, time.Length, wealth, nextWealth, consumption, reservationWage];
    }

    private static Cell[] EmployedRow(TypeRules rules, int period, int column, int point)
    {
        var (group, type, policy) = rules;
        var time = policy.Life.Periods[period];
        double wealth = policy.Life.Grids[period][point];
        double wage = policy.Life.GrossWage(period, column);
        var (nextWealth, consumption) = ChoiceAt(policy, period, column, point);
        return [group, type, time.First, time.Length, wealth, wage, nextWealth, consumption];
    }

    private static Choice ChoiceAt(Policy policy, int period, int column, int point)
    {
        double consumption = Consumption(policy, period, column, point);
        double nextWealth = policy.Savings(period, column)[point];
        return consumption > 0 ? new(nextWealth, consumption) : default;
    }

    /// <summary>Its policy is good only until the next type is reached.</summary>
    private sealed record TypeRules(string Group, string Type, Policy Policy);

    /// <summary>Empty where a wage cannot service the debt.</summary>
    private readonly record struct Choice(double? NextWealth, double? Consumption);
}
