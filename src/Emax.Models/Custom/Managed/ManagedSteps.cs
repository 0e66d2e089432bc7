using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>The kernel's twin.</summary>
internal sealed class ManagedSteps : ICustomSteps
{
    /// <summary>Less is dropped, before it becomes a subnormal number, on which arithmetic is slow.</summary>
    private const double LeastMass = 1e-250;

    public void Expect(CustomChoices choices, Curves lived, Curves entering) =>
        new ChoiceStep(choices, lived.Values).Expect(lived.Slopes, entering);

    public void Choose(
        CustomChoices choices,
        Memory<double> livedValues,
        Memory<double> enteringMass,
        Memory<double> livedMass,
        double[]? flows
    ) => new ChoiceStep(choices, livedValues).Choose(enteringMass, livedMass, flows);

    public void Save(CustomBudget budget, Curves next, Curves lived, Memory<double> savings)
    {
        var shape = budget.Shape;
        foreach (var (s, state) in budget.States.Index())
        {
            var step = new SavingsStep(budget, state, shape.Row(next.Values, s), shape.Row(next.Slopes, s));
            foreach (var (point, saved) in step.Solve().Index())
            {
                bool isFeasible = point >= state.first_point;
                shape.Row(savings, s)[point] = saved.Savings;
                shape.Row(lived.Values, s)[point] = isFeasible ? saved.Value : ICustomSteps.Hopeless;
                shape.Row(lived.Slopes, s)[point] = isFeasible ? saved.Slope : 0;
            }
        }
    }

    /// <summary>Whoever saves less than the first feasible point is taken to that point.</summary>
    public void Move(
        CustomBudget budget,
        Memory<double> savings,
        Memory<double> livedMass,
        Memory<double> nextMass,
        emax_custom_totals[] totals
    )
    {
        var shape = budget.Shape;
        var now = SquareGrid.Of(budget.Now, shape);
        var next = SquareGrid.Of(budget.Next, shape);
        nextMass.Span[..shape.LengthFor(budget.States.Length)].Clear();
        foreach (var (s, state) in budget.States.Index())
        {
            totals[s] = default;
            for (int i = 0; i < shape.Points; i++)
            {
                double mass = shape.Row(livedMass, s)[i];
                if (Math.Abs(mass) <= LeastMass)
                    continue;
                double saved = shape.Row(savings, s)[i];
                var (point, weight) = next.Locate(Math.Max(saved, next[state.first_choice]));
                shape.Row(nextMass, s)[point] += mass * (1 - weight);
                shape.Row(nextMass, s)[point + 1] += mass * weight;
                totals[s].mass += mass;
                totals[s].wealth += mass * now[i];
                totals[s].savings += mass * saved;
            }
        }
    }
}
