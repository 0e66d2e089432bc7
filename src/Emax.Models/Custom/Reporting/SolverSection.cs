namespace Emax.Models.Custom;

/// <summary>How large a custom model is, and how well its savings are solved.</summary>
internal sealed class SolverSection(CustomModel model, ParameterSet parameters, RunOptions run)
{
    /// <summary>A model with more states times wealth points is not solved again on a finer grid.</summary>
    private const double MostPointsSolvedAgain = 2e7;

    /// <summary>A moment that moves by more, as a share of the largest of its name, is among the findings.</summary>
    private const double NotableChange = 0.02;

    private const string EulerNote =
        "The size of the gap between consumption and what the Euler equation asks, in percent of consumption, among "
        + "simulated people who are at no limit.";

    private ModelDefinition Definition => model.Definition;

    public Section Build()
    {
        var section = new Section("The solution")
        {
            Paragraphs = model.Roughness is { } reason
                ? [$"The moments can jump as the parameters move: {reason}."]
                : [],
            Tables = [SizeTable()],
        };
        if (model is not IHasFinerGrids gridded)
            return section;

        section = section with { Tables = [.. section.Tables, EulerTable()] };
        if ((double)model.Space.StatePeriods * Definition.Shape.Points > MostPointsSolvedAgain)
            return section;
        GridChange[] changes = [.. ChangesOn(gridded.OnFinerGrids())];
        var largest = changes.Where(change => change.Share > NotableChange).MaxBy(change => change.Share);
        return section with
        {
            Tables = [.. section.Tables, GridTable(changes)],
            Findings = largest is null ? [] : [Coarse(largest)],
        };
    }

    private static Table GridTable(GridChange[] changes) =>
        new(
            "finer_grid",
            "Each moment's largest change on twice the wealth points",
            ["Moment", "Value", "On the finer grid", "Change (% of its largest value)"],
            [
                .. changes.Select(change =>
                    new Cell[] { $"{change.Key}", change.Value, change.Finer, new(100 * change.Share, "G2") }
                ),
            ]
        )
        {
            IsDetail = true,
        };

    private string Coarse(GridChange change) =>
        $"The wealth grid is too coarse to rely on: with twice the points, {change.Key} moves from "
        + $"{Text.Number(change.Value, "G4")} to {Text.Number(change.Finer, "G4")}. Raise solver.wealth_points "
        + $"from {Definition.Shape.Points}, or lower solver.wealth_max.";

    private Table SizeTable()
    {
        static Cell[] Row(string what, double count) => [what, new(count, "N0")];
        List<Cell[]> rows =
        [
            Row("Combinations of the states", Definition.States.Combinations),
            Row("Reachable states in a period, at most", model.Space.MostStates),
        ];
        if (Definition.Horizon.Periods is { } periods)
            rows.Add(Row($"Reachable states over all {Text.Count(periods, "period")}", model.Space.StatePeriods));
        if (Definition.Wealth is { } wealth)
            rows.Add(Row("Wealth points in each", wealth.Points));
        return new("state_space", "The size of the state space", ["What", "Count"], rows);
    }

    private Table EulerTable()
    {
        Cell[] Row(string group)
        {
            var errors = new EulerErrors(model, new(parameters, group), run);
            double?[] figures = [errors.Mean, errors.Quantile(0.5), errors.Quantile(0.95), errors.Quantile(1)];
            return [group, .. figures.Select(error => new Cell(100 * error, "G2")), errors.Count];
        }
        string[] columns = ["Group", "Mean", "Median", "95th percentile", "Largest", "Periods measured"];
        return new("euler_errors", "Euler-equation errors (%)", columns, [.. model.Selected.Select(Row)])
        {
            Note = EulerNote,
        };
    }

    private IEnumerable<GridChange> ChangesOn(Model finer)
    {
        var again = finer.Moments(parameters, model.Selected, run, []);
        var known = model
            .Moments(parameters, model.Selected, run, [])
            .Where(moment => (moment.Value + again.Find(moment.Key)?.Value) is not null);
        foreach (var named in known.GroupBy(moment => moment.Key.Variable))
        {
            double size = named.Max(moment => Math.Abs(moment.Value!.Value));
            GridChange ChangeOf(Moment moment) =>
                new(moment.Key, moment.Value!.Value, again.Find(moment.Key)!.Value!.Value, size);
            yield return named.Select(ChangeOf).MaxBy(change => change.Share)!;
        }
    }

    private sealed record GridChange(MomentKey Key, double Value, double Finer, double Size)
    {
        public double Share => Size > 0 ? Math.Abs(Finer - Value) / Size : 0;
    }
}
