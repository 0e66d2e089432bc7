namespace Emax.Models.JobSearch;

/// <summary>The decision rules of every type, by age and wealth.</summary>
internal static class PolicyTables
{
    /// <summary>Every job at every state would be millions of rows, so the employed are shown in this many.</summary>
    private const int WagesShown = 3;

    private static readonly string[] StateColumns = ["group", "type", "quarter", "period_length", "wealth"];

    /// <summary>Types are solved only as their rows are read, so one policy is held at a time.</summary>
    public static IEnumerable<Table> Of(JobSearchModel model, ParameterSet parameters, RunOptions run)
    {
        var states = States(model, parameters, run);
        yield return new(
            "policy_unemployed",
            "Rules of the unemployed",
            [.. StateColumns, "next_wealth", "consumption", "reservation_wage"],
            states.Select(UnemployedRow)
        );
        yield return new(
            "policy_employed",
            "Rules of the employed",
            [.. StateColumns, "wage", "next_wealth", "consumption"],
            states.SelectMany(EmployedRows)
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

    private static IEnumerable<State> States(JobSearchModel model, ParameterSet parameters, RunOptions run)
    {
        foreach (string group in model.Selected)
        {
            foreach (var type in model.TypesOf(new(parameters, group)))
            {
                var policy = model.Solver.SolveWholeLife([type], run.Threads)[0].Policy;
                foreach (var (p, _) in policy.Life.Periods.Index())
                {
                    for (int point = 0; point < policy.Life.Grids[p].Count; point++)
                        yield return new(group, type.Label, policy, p, point);
                }
                policy.Release();
            }
        }
    }

    private static Cell[] UnemployedRow(State state)
    {
        double? reservationWage = ReservationWage(state.Policy, state.Period, state.Point);
        return [.. CellsOf(state), .. Choice(state, LifeCycle.UnemployedColumn), reservationWage];
    }

    private static IEnumerable<Cell[]> EmployedRows(State state)
    {
        var life = state.Policy.Life;
        foreach (int column in ShownColumns(life))
            yield return [.. CellsOf(state), life.GrossWage(state.Period, column), .. Choice(state, column)];
    }

    /// <summary>Jobs that are evenly spaced inside the wage grid.</summary>
    private static IEnumerable<int> ShownColumns(LifeCycle life) =>
        Enumerable.Range(1, WagesShown).Select(k => 1 + k * life.Wages.Count / (WagesShown + 1)).Distinct();

    private static Cell[] CellsOf(State state)
    {
        var life = state.Policy.Life;
        var period = life.Periods[state.Period];
        return [state.Group, state.Type, period.First, period.Length, life.Grids[state.Period][state.Point]];
    }

    /// <summary>Next wealth and consumption; empty where a wage cannot service the debt.</summary>
    private static Cell[] Choice(State state, int column)
    {
        double consumption = Consumption(state.Policy, state.Period, column, state.Point);
        double nextWealth = state.Policy.Savings(state.Period, column)[state.Point];
        return consumption > 0 ? [nextWealth, consumption] : [default, default];
    }

    /// <summary>
    /// A type at one period and wealth point. Its policy is good only until the next type is reached.
    /// </summary>
    private readonly record struct State(string Group, string Type, Policy Policy, int Period, int Point);
}
