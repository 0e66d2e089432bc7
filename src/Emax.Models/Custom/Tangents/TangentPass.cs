using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// Carries a centre's distribution forward once, with tangents. Its crowds are good until it is disposed of.
/// </summary>
internal sealed class TangentPass : IDisposable
{
    private readonly TangentSolver solver;
    private readonly long? originMask;
    private readonly Tables tables;
    private readonly Dual entering;

    /// <summary>The masses of every period in turn, where no moment reads them.</summary>
    private readonly Dual? passing;

    /// <param name="solver">Has the lives.</param>
    /// <param name="survey">Says what the crowds must hold.</param>
    public TangentPass(TangentSolver solver, TangentSurvey survey)
    {
        this.solver = solver;
        originMask = survey.OriginMask;
        tables = solver.NewTables();
        entering = tables.BorrowDual(solver.TableLength);
        passing = survey.ReadsMasses ? null : tables.BorrowDual(solver.TableLength);
        PlaceAtStart();
    }

    private RowShape Shape => solver.Centre.Shape;

    public DualCrowd[] Through(IEnumerable<DualRules> periods) => [.. periods.Select(Step)];

    /// <summary>The same with each person weighted as in a <see cref="DiscountedPass"/>.</summary>
    public DualCrowd[] Discounted(IEnumerable<DualRules> periods, ModelFormula? discount)
    {
        var crowds = new List<DualCrowd>();
        foreach (var rules in periods)
        {
            crowds.Add(Step(rules));
            Discount(rules.Stage, discount);
        }
        return [.. crowds];
    }

    public void Dispose() => tables.Dispose();

    private void PlaceAtStart()
    {
        var own = new double[Shape.Stride];
        entering.Slice(0, own.Length).Clear();
        ForwardPass.PlaceAtStart(solver.Centre, entering.Entries);
        foreach (var (direction, life) in solver.Nearby.Index())
        {
            ForwardPass.PlaceAtStart(life, own);
            entering.SetNeighbour(direction, own);
        }
    }

    private DualCrowd Step(DualRules rules)
    {
        var stage = solver.Centre.Stages[rules.Stage];
        var traced = originMask is { } mask && stage.Period != 1 ? stage.Layer.Traced(mask) : null;
        var lived = passing ?? tables.BorrowDual(Shape.LengthFor(stage.States.Length));
        var totals = tables.BorrowDual(CustomTangentKernel.TotalsPerState * stage.States.Length);
        var flows = tables.BorrowDual(traced?.Origins.Length ?? 0);
        solver.Choose(rules, entering, lived, traced, flows);
        solver.Move(rules, lived, entering, totals);
        return new(rules, lived, totals, traced, flows);
    }

    /// <summary>Weighs those who have just lived a stage.</summary>
    private void Discount(int stage, ModelFormula? formula)
    {
        double[] In(Life life) => DiscountedPass.DiscountsIn(life, life.Stages[stage], formula);
        double[][] nearby = Array.ConvertAll(solver.Nearby, In);
        var changes = new float[Dual.Directions];
        foreach (var (state, discount) in In(solver.Centre).Index())
        {
            for (int direction = 0; direction < nearby.Length; direction++)
                changes[direction] = (float)(nearby[direction][state] - discount);
            entering.Slice(Shape.LengthFor(state), Shape.Points).Multiply(discount, changes);
        }
    }
}
