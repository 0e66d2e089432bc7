using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>The steps of one type's periods, with or without wealth.</summary>
internal sealed class PeriodSolver(
    Life life,
    ICustomSteps steps,
    BufferPool<double> pool,
    CancellationToken cancellation
)
{
    public Life Life => life;

    /// <summary>Of a table that holds any period's states.</summary>
    public int TableLength { get; } = life.Shape.LengthFor(life.Space.MostStates);

    private bool HasWealth => life.Model.Wealth is not null;

    public Tables NewTables() => new(pool);

    /// <summary>Finds a period's rules, and replaces next period's expected values by this one's.</summary>
    public void StepBack(Rules rules, Curves expected, Memory<double> slopes)
    {
        var lived = new Curves(rules.Values, slopes);
        if (HasWealth)
            steps.Save(life.BudgetOf(rules.Stage), expected, lived, rules.Savings);
        else
            AddFlows(rules.Stage.States, expected.Values.Span, lived);
        Expect(rules.Stage, lived, expected);
    }

    public void Expect(Stage stage, Curves lived, Curves entering)
    {
        cancellation.ThrowIfCancellationRequested();
        steps.Expect(stage.Choices, lived, entering);
    }

    /// <summary>With a traced graph, it returns the mass that takes each of its menus' own option.</summary>
    public double[] Choose(
        Rules rules,
        Memory<double> enteringMass,
        Memory<double> livedMass,
        TracedGraph? traced = null
    )
    {
        cancellation.ThrowIfCancellationRequested();
        var choices = traced is null ? rules.Stage.Choices : rules.Stage.Choices with { Graph = traced.Graph };
        double[]? flows = traced is null ? null : new double[traced.Origins.Length];
        steps.Choose(choices, rules.Values, enteringMass, livedMass, flows);
        return flows ?? [];
    }

    public void Move(Rules rules, Memory<double> livedMass, Memory<double> nextMass, emax_custom_totals[] totals)
    {
        if (HasWealth)
        {
            steps.Move(life.BudgetOf(rules.Stage), rules.Savings, livedMass, nextMass, totals);
            return;
        }
        var masses = livedMass.Span[..rules.Stage.States.Length];
        masses.CopyTo(nextMass.Span);
        for (int s = 0; s < masses.Length; s++)
            totals[s] = new() { mass = masses[s] };
    }

    /// <summary>What wealth is worth after the last period.</summary>
    public void SetBequests(Curves expected)
    {
        var (tastes, last, stride) = (life.Tastes, life.Stages[^1], life.Shape.Stride);
        var values = expected.Values.Span;
        var slopes = expected.Slopes.Span;
        values[..stride].Clear();
        slopes[..stride].Clear();
        double constant = life.KeepsUtilityConstant ? tastes.UtilityConstant : 0;
        for (
            int point = last.Next.CountUpTo(tastes.LeastBequest);
            tastes.Bequest > 0 && point < last.Next.Count;
            point++
        )
        {
            double left = last.Next[point] + tastes.BequestShift;
            double utility =
                tastes.Utility.RiskAversion > 0 ? tastes.Utility.Of(left) : left / tastes.Utility.MoneyUnit;
            values[point] = Math.Max(tastes.Bequest * (utility + constant), ICustomSteps.Hopeless);
            slopes[point] = Math.Min(tastes.Bequest * tastes.Utility.Marginal(left), -ICustomSteps.Hopeless);
        }
        for (int s = 1; s < last.States.Length; s++)
        {
            values[..stride].CopyTo(values[(s * stride)..]);
            slopes[..stride].CopyTo(slopes[(s * stride)..]);
        }
    }

    /// <summary>Without wealth, the values of the lived states.</summary>
    public static void AddFlows(emax_custom_state[] states, ReadOnlySpan<double> expected, Curves lived)
    {
        var values = lived.Values.Span;
        for (int s = 0; s < states.Length; s++)
        {
            bool isFeasible = states[s].first_point == 0;
            values[s] = isFeasible ? states[s].utility + states[s].discount * expected[s] : ICustomSteps.Hopeless;
        }
        lived.Slopes.Span[..states.Length].Clear();
    }
}
