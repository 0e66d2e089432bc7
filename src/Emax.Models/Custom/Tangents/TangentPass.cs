using System.Runtime.InteropServices;
using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// Carries a centre's distribution forward with tangents. To first order that gives each neighbour's crowd, whose
/// moments are measured as any other's, by their formulas at its own parameters.
/// </summary>
internal sealed class TangentPass : IDisposable
{
    /// <summary>A share of people that changes by more over so short a step has jumped, or is not a number.</summary>
    private const double LargestChange = 0.01;

    private readonly TangentSolver solver;
    private readonly Tables tables;
    private readonly Dual entering;
    private readonly Dual lived;
    private readonly Dual totals;
    private Dual flows;

    /// <summary>The centre's, and then one for each direction.</summary>
    private readonly CrowdSurvey[] surveys;

    // The crowd that is being measured.
    private readonly Memory<double> ownMass;
    private readonly Memory<double> ownSavings;
    private readonly emax_custom_totals[] ownTotals;
    private double[] ownFlows = [];

    public TangentPass(TangentSolver solver, MomentDefinition[] moments)
    {
        this.solver = solver;
        surveys = [.. solver.Nearby.Prepend(solver.Centre).Select(life => new CrowdSurvey(life, moments, life.Type))];
        tables = solver.NewTables();
        entering = tables.BorrowDual(solver.TableLength);
        lived = tables.BorrowDual(solver.TableLength);
        ownTotals = new emax_custom_totals[solver.Centre.Space.MostStates];
        totals = tables.BorrowDual(CustomTangentKernel.TotalsPerState * ownTotals.Length);
        ownMass = tables.Borrow(solver.TableLength);
        ownSavings = tables.Borrow(solver.TableLength);
        PlaceAtStart();
    }

    /// <summary>By moment: the centre's, and then those of each direction.</summary>
    public IEnumerable<List<CellTally>[]> Tallies => surveys.Select(survey => survey.Tallies);

    /// <summary>Lives the next period, and measures it. False if the tangents cannot be trusted.</summary>
    public bool Step(DualRules rules)
    {
        var stage = solver.Centre.Stages[rules.Stage];
        var traced = surveys[0].OriginMask is { } mask && stage.Period != 1 ? stage.Layer.Traced(mask) : null;
        MakeRoomForFlows(traced?.Origins.Length ?? 0);
        solver.Choose(rules, entering, lived, traced, flows);
        solver.Move(rules, lived, entering, totals);
        if (!AreTotalsSmooth(stage.States.Length))
            return false;

        var ofCentre = new Rules(stage, rules.Values.Entries, rules.Savings.Entries);
        totals.Entries.Span.CopyTo(NumbersOf(ownTotals));
        flows.Entries.CopyTo(ownFlows);
        var centre = new Crowd(stage.Period, ofCentre, lived.Entries, ownTotals, traced, ownFlows);
        surveys[0].Measure(centre);
        for (int direction = 0; direction < solver.Nearby.Length; direction++)
            surveys[1 + direction].Measure(CrowdBeside(centre, rules, direction));
        return true;
    }

    /// <summary>Weighs those who have just lived a period, as <see cref="DiscountedPass"/> does.</summary>
    public void Discount(DualRules rules, ModelFormula? formula)
    {
        double[] In(Life life) => DiscountedPass.DiscountsIn(life, life.Stages[rules.Stage], formula);
        double[][] nearby = Array.ConvertAll(solver.Nearby, In);
        var changes = new double[Dual.Directions];
        var shape = solver.Centre.Shape;
        foreach (var (state, discount) in In(solver.Centre).Index())
        {
            for (int direction = 0; direction < nearby.Length; direction++)
                changes[direction] = nearby[direction][state] - discount;
            entering.Slice(shape.LengthFor(state), shape.Points).Multiply(discount, changes);
        }
    }

    public void Dispose() => tables.Dispose();

    private static Span<double> NumbersOf(Span<emax_custom_totals> some) =>
        MemoryMarshal.Cast<emax_custom_totals, double>(some);

    private void PlaceAtStart()
    {
        int stride = solver.Centre.Shape.Stride;
        entering.Slice(0, stride).Clear();
        ForwardPass.PlaceAtStart(solver.Centre, entering.Entries);
        foreach (var (direction, life) in solver.Nearby.Index())
        {
            ForwardPass.PlaceAtStart(life, ownMass);
            entering.SetNeighbour(direction, ownMass.Span[..stride]);
        }
    }

    private void MakeRoomForFlows(int count)
    {
        if (count == ownFlows.Length)
            return;
        ownFlows = new double[count];
        flows = new(new double[count], new double[count * Dual.RoomPerEntry]);
    }

    private bool AreTotalsSmooth(int states)
    {
        var changes = totals.Slice(0, CustomTangentKernel.TotalsPerState * states).Tangents;
        for (int at = 0; at < changes.Length; at++)
        {
            bool isOfMass = at / Dual.Directions % CustomTangentKernel.TotalsPerState == 0;
            if (!double.IsFinite(changes[at]) || (isOfMass && Math.Abs(changes[at]) > LargestChange))
                return false;
        }
        return true;
    }

    /// <summary>The tables that no moment reads are left as the centre's.</summary>
    private Crowd CrowdBeside(Crowd centre, DualRules rules, int direction)
    {
        var stage = solver.Nearby[direction].Stages[rules.Stage];
        Memory<double> Beside(Dual table, Memory<double> own)
        {
            table.GetNeighbour(direction, own.Span[..solver.Centre.Shape.LengthFor(stage.States.Length)]);
            return own;
        }

        totals.GetNeighbour(direction, NumbersOf(ownTotals.AsSpan(0, stage.States.Length)));
        flows.GetNeighbour(direction, ownFlows);
        var savings = surveys[0].ReadsSavings ? Beside(rules.Savings, ownSavings) : centre.Rules.Savings;
        return centre with
        {
            Rules = centre.Rules with { Stage = stage, Savings = savings },
            Mass = surveys[0].ReadsMasses ? Beside(lived, ownMass) : centre.Mass,
        };
    }
}
