namespace Emax.Models.Custom;

/// <summary>How large a custom model is, and how well its savings are solved.</summary>
internal sealed class SolverSection(CustomModel model, ParameterSet parameters, RunOptions run)
{
    private const string EulerNote =
        "The size of the gap between consumption and what the Euler equation asks, in percent of consumption, among "
        + "simulated people who are at no limit. More solver.wealth_points lower it.";

    public Section Build() =>
        new("The solution")
        {
            Paragraphs = [Size(), .. Roughness()],
            Tables = model.Definition.Wealth is null ? [] : [EulerTable()],
        };

    private string Size()
    {
        var (space, definition) = (model.Space, model.Definition);
        string combinations = Text.Number(definition.States.Combinations, "N0");
        string reached = definition.Horizon.Periods is { } periods
            ? $"at most {Text.Count(space.MostStates, "state")} in a period, of {combinations} combinations, and "
                + $"{Text.Number(space.StatePeriods, "N0")} over all {Text.Count(periods, "period")}"
            : $"{Text.Count(space.MostStates, "state")}, of {combinations} combinations";
        string points = definition.Wealth is { } wealth ? $" Each has {wealth.Points} wealth points." : "";
        return $"The reachable state space has {reached}.{points}";
    }

    private string[] Roughness() =>
        model.Roughness is { } reason ? [$"The moments can jump as the parameters move: {reason}."] : [];

    private Table EulerTable()
    {
        Cell[] Row(string group)
        {
            var errors = new EulerErrors(model, new(parameters, group), run);
            double?[] figures = [errors.Mean, errors.Quantile(0.5), errors.Quantile(0.95), errors.Quantile(1)];
            return [group, .. figures.Select(error => new Cell(100 * error, "G2")), errors.Count];
        }
        string[] columns = ["Group", "Mean", "Median", "95th percentile", "Largest", "Periods measured"];
        return new("euler_errors", "Euler-equation errors (%)", columns, [.. model.Selected.Select(Row)]) { Note = EulerNote };
    }
}
