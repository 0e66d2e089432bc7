using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>The decision rules of every type, by period, state and wealth.</summary>
internal sealed class RuleTables(CustomModel model, ParameterSet parameters, RunOptions run)
{
    /// <summary>A table that would have more rows shows evenly spaced periods, and if need be states.</summary>
    private const int MostRows = 50_000;

    private readonly ModelDefinition definition = model.Definition;

    private readonly (string Group, PersonType Type)[] types =
    [
        .. model.Selected.SelectMany(group => model.TypesOf(new(parameters, group)).Select(type => (group, type))),
    ];

    private RowShape Shape => definition.Shape;

    private bool HasWealth => definition.Wealth is not null;

    /// <summary>The model's own names cannot be those of the columns around them.</summary>
    private IEnumerable<string> StateColumns =>
        definition.States.Variables.Select(state =>
            state.Name is "type" or "next_wealth" ? $"state_{state.Name}" : state.Name
        );

    public IEnumerable<Table> All()
    {
        var choices = new List<Cell[]>();
        var savings = new List<Cell[]>();
        double rowsPerPeriod = (double)types.Length * model.Space.MostStates * Shape.Points;
        int stateStep = (int)Math.Ceiling(rowsPerPeriod / MostRows);
        var isShown = ShownPeriods(rowsPerPeriod);
        foreach (var (group, type) in types)
        {
            using var policy = Policy.Solve(model.SolverOf(type, model.Space, run), isShown);
            foreach (var rules in policy.InOrder(model.Space.Layers.Length).Where(rules => isShown(rules.Stage.Period)))
            {
                int period = definition.Horizon.IsInfinite ? 0 : rules.Stage.Period;
                Cell[] Whole(RuleRow row) =>
                    [group, type.Label, period, .. KeyCells(rules, row.State, row.Point), .. row.Cells];
                choices.AddRange(ChoiceRows(policy, rules, stateStep).Select(Whole));
                savings.AddRange(HasWealth ? SavingsRows(policy, rules, stateStep).Select(Whole) : []);
            }
        }

        string[] keys =
        [
            "group",
            "type",
            Slots.PeriodName,
            .. StateColumns,
            .. HasWealth ? [Slots.WealthName] : (string[])[],
        ];
        string[] chances = [.. definition.Choices.Select(choice => $"chance_{choice.Name}")];
        yield return new(
            "policy_choices",
            "The chances of the choices, by entering state",
            [.. keys, .. chances],
            choices
        );
        if (HasWealth)
            yield return new(
                "policy_savings",
                "Savings, by lived state",
                [.. keys, "next_wealth", Slots.ConsumptionName],
                savings
            );
    }

    /// <summary>The middle one of each run of periods. Without an end, the one that repeats.</summary>
    private Predicate<int> ShownPeriods(double rowsPerPeriod)
    {
        if (definition.Horizon.Periods is not { } periods)
            return period => period > 1;
        int step = (int)Math.Ceiling(periods / Math.Max(1, MostRows / rowsPerPeriod));
        return period => (period - 1) % step == step / 2;
    }

    private IEnumerable<Cell> KeyCells(Rules rules, long state, int point)
    {
        for (int v = 0; v < definition.States.Variables.Count; v++)
            yield return definition.States.ValueIn(state, v);
        if (HasWealth)
            yield return rules.Stage.Now[point];
    }

    /// <summary>Empty where nothing could be consumed.</summary>
    private IEnumerable<RuleRow> SavingsRows(Policy policy, Rules rules, int stateStep)
    {
        for (int s = 0; s < rules.Stage.States.Length; s += stateStep)
        {
            var state = rules.Stage.States[s];
            for (int point = 0; point < Shape.Points; point++)
            {
                double saved = Shape.Row(rules.Savings, s)[point];
                double consumption = rules.Stage.Now[point] + state.income - saved / policy.Life.Tastes.GrossInterest;
                yield return new(
                    rules.Stage.Layer.Lived[s],
                    point,
                    point >= state.first_point ? [saved, consumption] : [default, default]
                );
            }
        }
    }

    private IEnumerable<RuleRow> ChoiceRows(Policy policy, Rules rules, int stateStep)
    {
        var (values, chances) = ChoiceChances(policy.Solver, rules);
        for (int s = 0; s < rules.Stage.Layer.Entering.Length; s += stateStep)
        {
            for (int point = 0; point < Shape.Points; point++)
            {
                int at = s * Shape.Stride + point;
                bool isFeasible = values[at] > Rules.Infeasible;
                yield return new(
                    rules.Stage.Layer.Entering[s],
                    point,
                    [.. chances.Select(table => isFeasible ? new Cell(table[at]) : default)]
                );
            }
        }
    }

    /// <summary>
    /// The expected values, and by choice a table of its chances. Slopes are averaged by the chances of the options, so
    /// each menu gets a row of its own, whose slope is 1 if its option is of the choice in hand.
    /// </summary>
    private (double[] Values, double[][] Chances) ChoiceChances(PeriodSolver solver, Rules rules)
    {
        var (layer, graph) = (rules.Stage.Layer, rules.Stage.Layer.Graph);
        var apart = graph with
        {
            Menus = [.. graph.Menus.Select((menu, m) => menu with { state = m })],
            LivedCount = graph.Menus.Length,
        };
        var stage = rules.Stage with { Choices = rules.Stage.Choices with { Graph = apart } };
        var byMenu = new Curves(
            new double[Shape.LengthFor(apart.LivedCount)],
            new double[Shape.LengthFor(apart.LivedCount)]
        );
        foreach (var (m, menu) in graph.Menus.Index())
            Shape.Row(rules.Values, menu.state).CopyTo(Shape.Row(byMenu.Values, m));

        var values = new double[Shape.LengthFor(graph.EnteringCount)];
        double[] ChancesOf(int choice)
        {
            foreach (var (m, own) in layer.ChoiceOfMenu.Index())
                Shape.Row(byMenu.Slopes, m).Fill(own == choice ? 1 : 0);
            var chances = new double[values.Length];
            solver.Expect(stage, byMenu, new(values, chances));
            return chances;
        }
        return (values, [.. definition.Choices.Select((_, choice) => ChancesOf(choice))]);
    }

    private readonly record struct RuleRow(long State, int Point, Cell[] Cells);
}
