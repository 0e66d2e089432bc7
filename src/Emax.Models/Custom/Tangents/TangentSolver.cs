using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>How a stage is lived at the centre, with the changes towards its neighbours.</summary>
/// <param name="Stage">Its position among a life's stages.</param>
/// <param name="Values">By state and wealth point.</param>
/// <param name="Savings">The same.</param>
internal sealed record DualRules(int Stage, Dual Values, Dual Savings);

/// <summary>What a <see cref="PeriodSolver"/> does, for a centre and at once for its neighbours.</summary>
/// <param name="solvers">The centre's, and then one for each direction.</param>
/// <param name="kernel">Does the steps.</param>
/// <param name="cancellation">Heeded in every period.</param>
internal sealed class TangentSolver(PeriodSolver[] solvers, CustomTangentKernel kernel, CancellationToken cancellation)
{
    /// <summary>The centre, and then its neighbours.</summary>
    public Life[] Lives { get; } = Array.ConvertAll(solvers, solver => solver.Life);

    public Life Centre => Lives[0];

    /// <summary>By direction.</summary>
    public Life[] Nearby { get; } = [.. solvers.Skip(1).Select(solver => solver.Life)];

    public int TableLength => solvers[0].TableLength;

    private bool HasWealth => Centre.Model.Wealth is not null;

    public Tables NewTables() => solvers[0].NewTables();

    public void SetBequests(DualCurves expected)
    {
        using var tables = NewTables();
        var own = tables.BorrowCurves(TableLength);
        int length = Centre.Shape.LengthFor(Centre.Stages[^1].States.Length);
        solvers[0].SetBequests(new(expected.Values.Entries, expected.Slopes.Entries));
        expected.Values.Tangents.Clear();
        expected.Slopes.Tangents.Clear();
        for (int direction = 0; direction < Nearby.Length; direction++)
        {
            solvers[1 + direction].SetBequests(own);
            expected.Values.SetNeighbour(direction, own.Values.Span[..length]);
            expected.Slopes.SetNeighbour(direction, own.Slopes.Span[..length]);
        }
    }

    public void StepBack(DualRules rules, DualCurves expected, Dual slopes)
    {
        cancellation.ThrowIfCancellationRequested();
        var lived = new DualCurves(rules.Values, slopes);
        if (HasWealth)
            kernel.Save(BudgetsIn(rules.Stage), expected, lived, rules.Savings);
        else
            AddFlows(rules.Stage, expected.Values, lived);
        kernel.Expect(ChoicesIn(rules.Stage), lived, expected);
    }

    /// <summary>With a traced graph, it fills the flows through its menus too.</summary>
    public void Choose(DualRules rules, Dual enteringMass, Dual livedMass, TracedGraph? traced, Dual flows)
    {
        cancellation.ThrowIfCancellationRequested();
        var choices = ChoicesIn(rules.Stage);
        if (traced is not null)
            choices[0] = choices[0] with { Graph = traced.Graph };
        kernel.Choose(choices, rules.Values, enteringMass, livedMass, traced is null ? null : flows);
    }

    public void Move(DualRules rules, Dual livedMass, Dual nextMass, Dual totals)
    {
        if (HasWealth)
        {
            kernel.Move(BudgetsIn(rules.Stage), rules.Savings, livedMass, nextMass, totals);
            return;
        }
        int count = Centre.Stages[rules.Stage].States.Length;
        livedMass.Slice(0, count).CopyTo(nextMass);
        totals.Clear();
        for (int s = 0; s < count; s++)
            livedMass.Slice(s, 1).CopyTo(totals.Slice(s * CustomTangentKernel.TotalsPerState, 1));
    }

    private CustomChoices[] ChoicesIn(int stage) => Array.ConvertAll(Lives, life => life.Stages[stage].Choices);

    private CustomBudget[] BudgetsIn(int stage) => Array.ConvertAll(Lives, life => life.BudgetOf(life.Stages[stage]));

    private void AddFlows(int stage, Dual expected, DualCurves lived)
    {
        var states = Centre.Stages[stage].States;
        PeriodSolver.AddFlows(states, expected.Entries.Span, new(lived.Values.Entries, lived.Slopes.Entries));
        lived.Slopes.Slice(0, states.Length).Clear();

        var later = expected.Entries.Span;
        var ofLater = expected.Tangents;
        var ofValues = lived.Values.Slice(0, states.Length).Tangents;
        ofValues.Clear();
        for (int direction = 0; direction < Nearby.Length; direction++)
        {
            var nearby = Nearby[direction].Stages[stage].States;
            for (int s = 0, at = direction; s < states.Length; s++, at += Dual.Directions)
            {
                double ofUtility = nearby[s].utility - states[s].utility;
                double ofDiscount = nearby[s].discount - states[s].discount;
                if (states[s].first_point == 0)
                    ofValues[at] = (float)(ofUtility + ofDiscount * later[s] + states[s].discount * ofLater[at]);
            }
        }
    }
}
