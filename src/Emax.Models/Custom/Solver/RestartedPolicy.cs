namespace Emax.Models.Custom;

/// <summary>
/// The rules of a life that differs from a solved one only in how people start or are measured. The first period's grid
/// begins at their starting wealth, so that period alone is solved again.
/// </summary>
internal sealed class RestartedPolicy : Policy
{
    private readonly Rules first;
    private readonly Policy solved;

    public RestartedPolicy(PeriodSolver solver, Policy solved)
        : base(solver)
    {
        this.solved = solved;
        int length = solver.TableLength;
        first = new(Life.Stages[0], Tables.Borrow(length), Tables.Borrow(length));
        SolveFirstPeriod(first, Copy(solved.AfterFirst, Tables.BorrowCurves(length)), Tables.Borrow(length));
    }

    public override IEnumerable<Rules> InOrder(int periods) => solved.InOrder(periods).Skip(1).Prepend(first);
}
