using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>Where one type's people are in one period.</summary>
/// <param name="Period">0 for the long run.</param>
/// <param name="Rules">How they live it.</param>
/// <param name="Mass">By lived state and wealth point.</param>
/// <param name="Totals">By lived state.</param>
/// <param name="Traced">The menus by origin, if flows were asked for and there is a period before.</param>
/// <param name="Flows">The mass that takes each of those menus' own option.</param>
internal sealed record Crowd(
    int Period,
    Rules Rules,
    Memory<double> Mass,
    emax_custom_totals[] Totals,
    TracedGraph? Traced,
    double[] Flows
);

/// <summary>Carries one type's distribution forward exactly. Each crowd is good only until the next is made.</summary>
internal sealed class ForwardPass : IDisposable
{
    private readonly Policy policy;
    private readonly PeriodSolver solver;
    private readonly Tables tables;
    private readonly Memory<double> lived;
    private readonly emax_custom_totals[] totals;

    public ForwardPass(Policy policy)
    {
        this.policy = policy;
        solver = policy.Solver;
        tables = solver.NewTables();
        Entering = tables.Borrow(solver.TableLength);
        lived = tables.Borrow(solver.TableLength);
        totals = new emax_custom_totals[policy.Life.Space.MostStates];
        PlaceAtStart(policy.Life, Entering);
    }

    /// <summary>The mass that enters the next period, by state and wealth point.</summary>
    public Memory<double> Entering { get; }

    /// <summary>The bits of the states by which flows are told apart; null if no flows are wanted.</summary>
    public long? OriginMask { get; init; }

    /// <summary>Fills the row of the one state in which the first period is entered.</summary>
    public static void PlaceAtStart(Life life, Memory<double> table)
    {
        table.Span[..life.Shape.Stride].Clear();
        var masses = life.Shape.Row(table, 0);
        masses[0] = 1;
        life.Start?.Place(masses);

        int first = Math.Min(life.Stages[0].Now.CountUpTo(life.Stages[0].LeastAtEntry), masses.Length - 1);
        for (int point = 0; point < first; point++)
        {
            masses[first] += masses[point];
            masses[point] = 0;
        }
    }

    /// <summary>The periods that have moments. Take a step with each before asking for the next.</summary>
    public IEnumerable<(Rules Rules, int Period)> Observed() =>
        policy.Life.Model.Horizon.Observed is { } periods
            ? policy.InOrder(periods).Select((rules, i) => (rules, i + 1))
            : [(Settle(), 0)];

    /// <summary>Of those who are about to enter, the mass that takes each menu's own option.</summary>
    public double[] Flows(Rules rules, TracedGraph traced) => solver.Choose(rules, Entering, lived, traced);

    /// <summary>Makes <see cref="Entering"/> the long-run distribution, and returns the rules that keep it.</summary>
    public Rules Settle()
    {
        Rules[] rules = [.. policy.InOrder(2)];
        Step(rules[0], period: 1);
        new LongRun(policy.Life, Entering, () => Advance(rules[1], traced: null)).Settle();
        return rules[1];
    }

    public Crowd Step(Rules rules, int period)
    {
        var traced = OriginMask is { } mask && period != 1 ? rules.Stage.Layer.Traced(mask) : null;
        return new(period, rules, lived, totals, traced, Advance(rules, traced));
    }

    public void Dispose() => tables.Dispose();

    private double[] Advance(Rules rules, TracedGraph? traced)
    {
        double[] flows = solver.Choose(rules, Entering, lived, traced);
        solver.Move(rules, lived, Entering, totals);
        return flows;
    }
}
