using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>Backward induction with tangents, over a life that ends.</summary>
internal sealed class TangentPolicy : IDisposable
{
    private readonly Tables tables;

    /// <param name="solver">Has the lives.</param>
    /// <param name="periods">The first periods, whose rules are kept.</param>
    public TangentPolicy(TangentSolver solver, int periods)
    {
        Solver = solver;
        tables = solver.NewTables();
        var stages = solver.Centre.Stages;
        Dual Table() => tables.BorrowDual(solver.TableLength);
        DualRules Kept(Stage stage, int index)
        {
            int length = solver.Centre.Shape.LengthFor(stage.States.Length);
            return new(index, tables.BorrowDual(length), tables.BorrowDual(length));
        }
        Rules = [.. stages.Take(periods).Select(Kept)];

        var passing = new DualRules(0, Table(), Table());
        var expected = new DualCurves(Table(), Table());
        var slopes = Table();
        solver.SetBequests(expected);
        for (int stage = stages.Length - 1; stage >= 0; stage--)
            solver.StepBack(stage < periods ? Rules[stage] : passing with { Stage = stage }, expected, slopes);
    }

    public TangentSolver Solver { get; }

    /// <summary>By period.</summary>
    public DualRules[] Rules { get; }

    /// <summary>What it takes with its lives, a forward pass and the kernel's nodes.</summary>
    public static double BytesFor(ModelDefinition model, StateSpace space, int periods)
    {
        // A node has two rows of a few points, in the kernel's workspace.
        double ofNodes = 2.0 * Math.Min(model.Shape.Stride, (int)emax_constant.EMAX_ROW_MULTIPLE);
        ofNodes *= space.Layers.Max(layer => layer.Graph.NodeCount);

        // Beside values and savings, a pass may keep the masses.
        double ofTables = 1.5 * Policy.EntriesFor(model, space, periods);
        double ofLives = (1 + Dual.Directions) * SpaceLimits.BytesPerStatePeriod * space.StatePeriods;
        return ofLives + sizeof(double) * (1 + Dual.RoomPerEntry) * (ofTables + ofNodes);
    }

    public void Dispose() => tables.Dispose();
}
