using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>A solved life: the rules of its periods.</summary>
internal abstract class Policy(PeriodSolver solver) : IDisposable
{
    /// <summary>The tables of one period that a solve and a forward pass work in, at most.</summary>
    private const int WorkingTables = 10;

    public PeriodSolver Solver => solver;

    public Life Life => solver.Life;

    /// <summary>The expected value of entering the first period, by its wealth points.</summary>
    public double[] StartValues { get; private set; } = [];

    /// <summary>The expected values of entering the second period. They do not depend on how people start.</summary>
    public Curves AfterFirst { get; private set; }

    protected Tables Tables { get; } = solver.NewTables();

    /// <param name="solver">Has the life.</param>
    /// <param name="isWanted">Picks the periods whose rules are wanted.</param>
    /// <param name="sharing">How many policies share the memory for rules.</param>
    public static Policy Solve(PeriodSolver solver, Predicate<int> isWanted, int sharing = 1) =>
        solver.Life.Model.Horizon.IsInfinite
            ? new StationaryPolicy(solver)
            : new LifePolicy(solver, isWanted, LifePolicy.MostEntriesKept / sharing);

    public static double BytesOfTables(ModelDefinition model, int mostStates, long statePeriods)
    {
        double table = (double)mostStates * model.Shape.Stride;
        if (model.Horizon.IsInfinite)
            return sizeof(double) * (2 * WorkingTables * table + Gmres.EntriesFor(table));

        double all = (double)statePeriods * model.Shape.Stride;
        double kept = Math.Min(all, Math.Max(table, LifePolicy.MostEntriesKept));
        double checkpoints = Math.Min(2 * all / kept, model.Horizon.Periods!.Value);
        return sizeof(double) * (WorkingTables * table + 2 * kept + 2 * checkpoints * table);
    }

    /// <summary>The numbers that it works in, if it holds the rules of its first periods all at once.</summary>
    public static double EntriesFor(ModelDefinition model, StateSpace space, int periods)
    {
        double statePeriods = space.Layers.Take(periods).Sum(layer => (double)layer.Lived.Length);
        return model.Shape.Stride * (2 * statePeriods + (double)WorkingTables * space.MostStates);
    }

    /// <summary>
    /// The wanted rules among the first periods, in order. Each is good only until the next is asked for.
    /// </summary>
    public abstract IEnumerable<Rules> InOrder(int periods);

    public void Dispose() => Tables.Dispose();

    protected static Curves Copy(Curves from, Curves to)
    {
        from.Values.CopyTo(to.Values);
        from.Slopes.CopyTo(to.Slopes);
        return to;
    }

    /// <summary>The last step back, from the expected values of entering the second period.</summary>
    protected void SolveFirstPeriod(Rules first, Curves expected, Memory<double> slopes)
    {
        AfterFirst = Copy(expected, AfterFirst == default ? Tables.BorrowCurves(solver.TableLength) : AfterFirst);
        solver.StepBack(first, expected, slopes);
        StartValues = [.. Life.Shape.Row(expected.Values, 0)];
    }
}
