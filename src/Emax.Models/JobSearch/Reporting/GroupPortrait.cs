namespace Emax.Models.JobSearch;

/// <summary>All that the report shows of one group, taken while its solution is alive.</summary>
internal sealed record GroupPortrait(
    string Group,
    WorkerType[] Types,
    Outcome[] Outcomes,
    Series Hazard,
    Series[] LifeWages,
    Chart[] Rules
)
{
    public static GroupPortrait Of(JobSearchModel model, ParameterSet parameters, string group)
    {
        using var solution = model.SolveTypes(new(parameters, group), new());
        var outcomes = CareerStatistics.Of(solution).ToList();
        var (wages, rules, largest) = (
            new List<Series>(),
            Array.Empty<Chart>(),
            solution.Types.MaxBy(type => type.Type.Share)!
        );
        foreach (var type in solution.Types)
        {
            string label = type.Type.Label;
            outcomes.AddRange(
                YearlyMoments
                    .From(group, type.Tally, model.Settings, null)
                    .Select(moment => new Outcome(
                        new($"{moment.Key.Variable}.{moment.Key.Cell}", moment.Key.Period, label),
                        moment.Value
                    ))
            );

            var life = model.Solver.SolveWholeLife([type.Type], threads: 1)[0];
            wages.Add(
                Series.Through(
                    $"type {label}",
                    life.Policy.Life.Periods.Select(
                        (period, p) => ((double)period.Last, (double?)(life.Tally.Earnings(p) / life.Tally.Employed(p)))
                    )
                )
            );
            Point? peak = wages[^1].Points.Count > 0 ? wages[^1].Points.MaxBy(point => point.Y) : null;
            outcomes.AddRange([
                new(new("wage_peak", 0, label), peak?.Y),
                new(new("wage_peak_quarter", 0, label), peak?.X),
            ]);
            if (type == largest)
                rules = RulesOf(life.Policy, $"{group}, type {label}");
            life.Policy.Release();
        }

        var spells = Array.ConvertAll(solution.Types, type => (type.Type.Share, Spell: FirstSpell.Of(type)));
        var hazard = Series.Through(
            group,
            Enumerable
                .Range(0, Math.Min(16, model.Settings.ObservedQuarters))
                .Select(p =>
                    (
                        p + 1.0,
                        (double?)(
                            100
                            * spells.Sum(part => part.Share * part.Spell.Ending[p])
                            / spells.Sum(part => part.Share * part.Spell.Searching[p])
                        )
                    )
                )
        );
        return new(group, [.. solution.Types.Select(type => type.Type)], [.. outcomes], hazard, [.. wages], rules);
    }

    public double? this[string name, int period = 0, string type = OutcomeKey.AllTypes] =>
        Outcomes.FirstOrDefault(outcome => outcome.Key == new OutcomeKey(name, period, type)).Value;

    private static Chart[] RulesOf(Policy policy, string whose)
    {
        var life = policy.Life;
        int last = life.Settings.ObservedQuarters,
            middle = life.Columns / 2;
        Chart ChartOf(string title, Func<int, int, double?> rule) =>
            new(
                $"{title}: {whose}",
                "Wealth ($)",
                "$ a quarter",
                [
                    .. new[] { 1, last / 2, last }
                        .Distinct()
                        .Select(quarter =>
                            Series.Through(
                                $"quarter {quarter}",
                                Enumerable
                                    .Range(0, life.Grids[quarter - 1].Count)
                                    .Select(point => (life.Grids[quarter - 1][point], rule(quarter - 1, point)))
                            )
                        ),
                ]
            );
        return
        [
            ChartOf("Reservation wage", (p, point) => PolicyTables.ReservationWage(policy, p, point)),
            ChartOf("Consumption out of work", (p, point) => PolicyTables.Consumption(policy, p, 0, point)),
            ChartOf("Saving in a middling job", (p, point) => policy.Savings(p, middle)[point] - life.Grids[p][point]),
        ];
    }
}
