using System.Runtime.InteropServices;
using Emax.Models;
using Emax.Models.JobSearch;
using Emax.Native;

namespace Emax.Benchmarks;

/// <summary>Calls the textbook programs in <c>benchmarks/textbook</c>. The tests use them too, as oracles.</summary>
internal static unsafe partial class Textbook
{
    private const string Library = "emax_textbook";

    /// <summary>
    /// One criterion evaluation: every type of a group, by exhaustive search on the paper's grid, and by scalar
    /// endogenous grid points otherwise.
    /// </summary>
    public static (Policy Policy, Tally Tally)[] JobSearch(JobSearchModel model, string group)
    {
        var types = model.TypesOf(new(model.Parameters, group));
        return Array.ConvertAll(types, type =>
        {
            var policy = new Policy(model.Solver.LifeOf(type), model.Settings.NeededQuarters, new BufferPool<double>());
            double[] initialMass = new InitialWealth(policy.Life, type.Endowment).Masses();
            return (policy, SolveAndTally(policy, initialMass, model.Settings.ObservedQuarters));
        });
    }

    private static Tally SolveAndTally(Policy policy, double[] initialMass, int quarters)
    {
        var marginals = new Marginals(policy, initialMass, quarters);
        using var pins = new Pins();
        var task = KernelTasks.For(policy, marginals, solve: true).Pin(pins);
        int status = policy.Life.IsContinuous ? textbook_endogenous_grid(&task) : textbook_job_search(&task);
        if (status != 0)
            throw new InsufficientMemoryException();
        return ExactTally.From(policy.Life, marginals, marginals.Periods);
    }

    [LibraryImport(Library)]
    private static partial int textbook_job_search(emax_job_task* task);

    [LibraryImport(Library)]
    private static partial int textbook_endogenous_grid(emax_job_task* task);
}
