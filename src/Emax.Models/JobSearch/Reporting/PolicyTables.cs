namespace Emax.Models.JobSearch;

/// <summary>The decision rules of every type, by age and wealth.</summary>
internal static class PolicyTables
{
    /// <summary>Every job at every age and wealth would be millions of rows, so the employed are shown in this many wage cells.</summary>
    private const int WagesShown = 3;

    public static IEnumerable<Table> Of(JobSearchModel model, ParameterSet parameters, RunOptions run)
    {
        IEnumerable<Cell[]> Rows(Func<Policy, int, int, IEnumerable<Cell[]>> rowsAt)
        {
            foreach (string group in model.Selected)
            {
                foreach (var type in model.TypesOf(new(parameters, group)))
                {
                    var policy = model.Solver.SolveWholeLife([type], run.Threads)[0].Policy;
                    foreach (var (p, period) in policy.Life.Periods.Index())
                    {
                        for (int point = 0; point < policy.Life.Grids[p].Count; point++)
                        {
                            foreach (var rest in rowsAt(policy, p, point))
                                yield return
                                [
                                    group,
                                    type.Label,
                                    period.First,
                                    period.Length,
                                    policy.Life.Grids[p][point],
                                    .. rest,
                                ];
                        }
                    }
                    policy.Release();
                }
            }
        }

        string[] state = ["group", "type", "quarter", "period_length", "wealth"];
        yield return new(
            "policy_unemployed",
            "Rules of the unemployed",
            [.. state, "next_wealth", "consumption", "reservation_wage"],
            Rows(
                (policy, p, point) =>
                    [
                        [.. Choice(policy, p, 0, point), ReservationWage(policy, p, point)],
                    ]
            )
        );
        yield return new(
            "policy_employed",
            "Rules of the employed",
            [.. state, "wage", "next_wealth", "consumption"],
            Rows(
                (policy, p, point) =>
                    ShownColumns(policy.Life)
                        .Select(column => (Cell[])[policy.Life.Income(p, column), .. Choice(policy, p, column, point)])
            )
        );
    }

    /// <summary>The lowest acceptable wage, at this age's level; null if no offer is acceptable.</summary>
    public static double? ReservationWage(Policy policy, int period, int point)
    {
        double position = policy.Reservation(period)[point];
        var life = policy.Life;
        return position >= life.Wages.Count
            ? null
            : life.Wages.At(life.IsContinuous ? position : position + 0.5) * life.Periods[period].WageFactor;
    }

    public static double Consumption(Policy policy, int period, int column, int point)
    {
        var life = policy.Life;
        return life.Periods[period].Annuity * life.Grids[period][point]
            + life.Income(period, column)
            - life.Periods[period].SavingsPrice * policy.Savings(period, column)[point];
    }

    private static IEnumerable<int> ShownColumns(LifeCycle life) =>
        Enumerable.Range(1, WagesShown).Select(k => 1 + k * life.Wages.Count / (WagesShown + 1)).Distinct();

    /// <summary>Empty where a wage cannot service the debt.</summary>
    private static Cell[] Choice(Policy policy, int period, int column, int point) =>
        Consumption(policy, period, column, point) is var consumption and > 0
            ? [policy.Savings(period, column)[point], consumption]
            : [default, default];
}
