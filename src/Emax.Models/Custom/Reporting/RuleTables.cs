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
        definition.States.Variables.Select(state => state.Name is "type" or "next_wealth" ? $"state_{state.Name}" : state.Name);

    /// <summary>Types are solved only as their rows are read, so one policy is held at a time.</summary>
    public IEnumerable<Table> All()
    {
        string[] keys = ["group", "type", Slots.PeriodName, .. StateColumns, .. HasWealth ? [Slots.WealthName] : (string[])[]];
        string[] chances = [.. definition.Choices.Select(choice => $"chance_{choice.Name}")];
        yield return new("policy_choices", "The chances of the choices, by entering state", [.. keys, .. chances], Rows(ChoiceRows));
        if (HasWealth)
            yield return new("policy_savings", "Savings, by lived state", [.. keys, "next_wealth", Slots.ConsumptionName], Rows(SavingsRows));
    }

    private IEnumerable<Cell[]> Rows(Func<Policy, Rules, int, IEnumerable<(long State, int Point, Cell[] Cells)>> rowsOf)
    {
        int stages = model.Space.Layers.Length;
        double rowsPerPeriod = (double)types.Length * model.Space.MostStates * Shape.Points;
        int periodStep = definition.Horizon.IsInfinite ? 1 : (int)Math.Ceiling(stages / Math.Max(1, MostRows / rowsPerPeriod));
        int stateStep = (int)Math.Ceiling(rowsPerPeriod / MostRows);

        // The first period has one entering state, so a single one shown is from the middle.
        int first = definition.Horizon.IsInfinite ? 1 : periodStep / 2;
        int last = first + (stages - 1 - first) / periodStep * periodStep;
        foreach (var (group, type) in types)
        {
            using var policy = model.PolicyOf(type, last + 1, run);
            foreach (var rules in policy.InOrder(last + 1).Where((_, stage) => stage >= first && (stage - first) % periodStep == 0))
            {
                int period = definition.Horizon.IsInfinite ? 0 : rules.Stage.Period;
                foreach (var (state, point, cells) in rowsOf(policy, rules, stateStep))
                    yield return [group, type.Label, period, .. KeyCells(rules, state, point), .. cells];
            }
        }
    }

    private IEnumerable<Cell> KeyCells(Rules rules, long state, int point)
    {
        for (int v = 0; v < definition.States.Variables.Count; v++)
            yield return definition.States.ValueIn(state, v);
        if (HasWealth)
            yield return rules.Stage.Now[point];
    }

    /// <summary>Empty where nothing could be consumed.</summary>
    private IEnumerable<(long, int, Cell[])> SavingsRows(Policy policy, Rules rules, int stateStep)
    {
        for (int s = 0; s < rules.Stage.States.Length; s += stateStep)
        {
            var state = rules.Stage.States[s];
            for (int point = 0; point < Shape.Points; point++)
            {
                double saved = Shape.Row(rules.Savings, s)[point];
                double consumption = rules.Stage.Now[point] + state.income - saved / policy.Life.Tastes.GrossInterest;
                yield return (rules.Stage.Layer.Lived[s], point, point >= state.first_point ? [saved, consumption] : [default, default]);
            }
        }
    }

    private IEnumerable<(long, int, Cell[])> ChoiceRows(Policy policy, Rules rules, int stateStep)
    {
        var (values, chances) = ChoiceChances(policy.Solver, rules);
        for (int s = 0; s < rules.Stage.Layer.Entering.Length; s += stateStep)
        {
            for (int point = 0; point < Shape.Points; point++)
            {
                int at = s * Shape.Stride + point;
                bool isFeasible = values[at] > Rules.Infeasible;
                yield return (rules.Stage.Layer.Entering[s], point, [.. chances.Select(table => isFeasible ? new Cell(table[at]) : default)]);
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
        var apart = graph with { Menus = [.. graph.Menus.Select((menu, m) => menu with { state = m })], LivedCount = graph.Menus.Length };
        var stage = rules.Stage with { Choices = rules.Stage.Choices with { Graph = apart } };
        var byMenu = new Curves(new double[Shape.LengthFor(apart.LivedCount)], new double[Shape.LengthFor(apart.LivedCount)]);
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
}
