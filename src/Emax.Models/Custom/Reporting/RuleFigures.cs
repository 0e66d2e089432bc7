namespace Emax.Models.Custom;

/// <summary>Figures of each group's choices and savings, along the states that the model file declares.</summary>
internal sealed class RuleFigures(CustomModel model, ParameterSet parameters, RunOptions run)
{
    private const int MostGroups = 4;
    private const int MostStatesDrawn = 6;
    private const int MostValuesOfState = 500;
    private const int MostLines = 4;

    /// <summary>Savings are drawn up to the wealth below which this share of people are.</summary>
    private const double ShareCovered = 0.995;
    private const int FewestPointsDrawn = 15;

    private readonly ModelDefinition definition = model.Definition;

    private IReadOnlyList<StateVariable> Variables => definition.States.Variables;

    private int[] DrawnStates =>
        [
            .. Enumerable
                .Range(0, Variables.Count)
                .Where(v => Variables[v].Count is > 1 and <= MostValuesOfState)
                .Take(MostStatesDrawn),
        ];

    public Section Build()
    {
        var choices = new List<Chart>();
        var savings = new List<Chart>();
        foreach (string group in model.Selected.Take(MostGroups))
            Draw(group, choices, savings);

        Figure[] figures =
        [
            new(
                "choices",
                "Choice probabilities",
                [.. choices.Where(chart => chart.Series.Any(line => line.Points.Count > 1))]
            )
            {
                Note = "Among all who enter an observed period, over types, wealth and the other states.",
            },
            new("savings_rules", "Savings rules of each group's commonest type", savings)
            {
                Note = "In the middle of the observed periods. Each line is of the commonest state that has its value.",
            },
        ];
        return new("Policy rules") { Figures = Array.FindAll(figures, figure => figure.Charts.Count > 0) };
    }

    private void Draw(string group, List<Chart> choices, List<Chart> savings)
    {
        var types = model.TypesOf(new(parameters, group));
        var byPeriod = new ChoiceShares(definition);
        var byState = DrawnStates.ToDictionary(v => v, _ => new ChoiceShares(definition));
        foreach (var type in types)
        {
            using var policy = model.PolicyOf(type, definition.Horizon.Observed ?? 1, run);
            using var pass = new ForwardPass(policy);
            foreach (var (rules, period) in pass.Observed())
            {
                byPeriod.Add(pass, rules, mask: 0, _ => period, type.Share);
                foreach (var (v, shares) in byState)
                    shares.Add(
                        pass,
                        rules,
                        definition.States.MaskOf([v]),
                        origin => definition.States.ValueIn(origin, v),
                        type.Share
                    );

                var crowd = pass.Step(rules, period);
                bool isMiddle = period == ((definition.Horizon.Observed ?? 0) + 1) / 2;
                if (definition.Wealth is not null && isMiddle && type == types.MaxBy(each => each.Share))
                    savings.AddRange(SavingsCharts(group, crowd));
            }
        }

        if (definition.Choices.Length == 1)
            return;
        string periodName = definition.Horizon.PeriodName;
        choices.Add(byPeriod.ToChart($"By {periodName}: {group}", CustomVocabulary.Label(periodName)));
        foreach (var (v, shares) in byState)
            choices.Add(shares.ToChart($"By {Variables[v].Name}: {group}", $"{Variables[v].Name}, on entering"));
    }

    private List<Chart> SavingsCharts(string group, Crowd crowd)
    {
        var (stage, shape) = (crowd.Rules.Stage, definition.Shape);
        int[] commonestFirst =
        [
            .. Enumerable
                .Range(0, stage.States.Length)
                .Where(s => crowd.Totals[s].mass > 0)
                .OrderByDescending(s => crowd.Totals[s].mass),
        ];
        int points = 0;
        for (
            double covered = 0;
            points < shape.Points && (covered < ShareCovered || points < FewestPointsDrawn);
            points++
        )
            covered += commonestFirst.Sum(s => shape.Row(crowd.Mass, s)[points]);

        Series LineOf(int s, string name)
        {
            var feasible = Enumerable.Range(0, points).Skip(stage.States[s].first_point);
            return new(
                name,
                [.. feasible.Select(i => new Point(stage.Now[i], shape.Row(crowd.Rules.Savings, s)[i] - stage.Now[i]))]
            );
        }
        Chart ChartOf(string title, IEnumerable<Series> lines) =>
            new(title, "Wealth", "Next wealth less wealth", [.. lines]);

        var charts = new List<Chart>();
        foreach (int v in DrawnStates)
        {
            double ValueIn(int s) => definition.States.ValueIn(stage.Layer.Lived[s], v);
            int[] states = [.. commonestFirst.DistinctBy(ValueIn).OrderBy(ValueIn)];
            var spaced = Enumerable
                .Range(0, MostLines)
                .Select(k => states[k * (states.Length - 1) / (MostLines - 1)])
                .Distinct();
            if (states.Length > 1)
                charts.Add(
                    ChartOf(
                        $"By {Variables[v].Name}: {group}",
                        spaced.Select(s => LineOf(s, $"{Variables[v].Name} = {Text.Number(ValueIn(s), "G5")}"))
                    )
                );
        }
        return charts.Count > 0 ? charts : [ChartOf(group, [LineOf(commonestFirst[0], group)])];
    }

    /// <summary>The mass that makes each choice, by some number.</summary>
    private sealed class ChoiceShares(ModelDefinition model)
    {
        private readonly SortedDictionary<double, double[]> masses = [];

        public void Add(ForwardPass pass, Rules rules, long mask, Func<long, double> numberOf, double weight)
        {
            var traced = rules.Stage.Layer.Traced(mask);
            foreach (var (menu, flow) in pass.Flows(rules, traced).Index().Where(entry => weight * entry.Item > 0))
            {
                double number = numberOf(traced.Origins[menu]);
                if (!masses.TryGetValue(number, out double[]? byChoice))
                    masses[number] = byChoice = new double[model.Choices.Length];
                byChoice[traced.Choices[menu]] += weight * flow;
            }
        }

        public Chart ToChart(string title, string axis)
        {
            Series LineOf(Choice choice, int k) =>
                new(
                    choice.Name,
                    [.. masses.Select(entry => new Point(entry.Key, 100 * entry.Value[k] / entry.Value.Sum()))]
                );
            return new(title, axis, "%", [.. model.Choices.Select(LineOf)]);
        }
    }
}
