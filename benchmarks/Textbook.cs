using System.Runtime.InteropServices;
using Emax.Models;
using Emax.Models.JobSearch;
using Emax.Native;

namespace Emax.Benchmarks;

/// <summary>Calls the textbook programs in <c>benchmarks/textbook</c>. The tests use them too, as oracles.</summary>
internal static unsafe partial class Textbook
{
    private const string Library = "emax_textbook";

    /// <summary>One criterion evaluation: every type of a group, on the paper's grid.</summary>
    public static (Policy Policy, Tally Tally)[] JobSearch(JobSearchModel model, string group)
    {
        var settings = model.Settings;
        return Array.ConvertAll(model.TypesOf(new(model.Parameters, group)), type =>
        {
            var policy = new Policy(model.Solver.LifeOf(type), settings.NeededQuarters, new BufferPool<double>());
            var marginals = new Marginals(
                policy,
                new InitialWealth(policy.Life, type.Endowment).Masses(),
                settings.ObservedQuarters,
                0
            );
            using var pins = new Pins();
            var task = KernelTasks.For(policy, marginals, solve: true).Pin(pins);
            return textbook_job_search(&task) == 0
                ? (policy, ExactTally.From(policy.Life, marginals, marginals.Periods))
                : throw new InsufficientMemoryException();
        });
    }

    [LibraryImport(Library)]
    private static partial int textbook_job_search(emax_job_task* task);
}
