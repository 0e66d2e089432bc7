namespace Emax.Models.JobSearch;

/// <summary>Solves types for experiments and decompositions, and remembers them.</summary>
internal sealed class OutcomeSolver(TypeSolver forMoments)
{
    private readonly TypeMemory memory = new(forMoments.Settings, forMoments.KeepsMasses);

    /// <summary>Follows no cohorts, which only moments need.</summary>
    public TypeSolver Solver { get; } =
        forMoments.Settings.LongestSpan == 0
            ? forMoments
            : forMoments.With(forMoments.Settings with { TransitionGaps = [], WageLags = [] });

    /// <summary>
    /// Only a baseline's types keep their rules. One that is near no other takes none from memory, since a whole search
    /// for a grant may rest on its rules.
    /// </summary>
    public SolvedType[] Solve(WorkerType[] types, SolveOptions options)
    {
        var known = Solver.KnownFrom(options.Near);
        if (!options.IsBaseline)
            return WithoutRules(types, known, options.Run);
        return options.Near is null
            ? SolveAndRemember(types, [], options.Run)
            : RecallOrSolve(types, known, options.Run);
    }

    private static SolvedType DropRules(SolvedType solved)
    {
        var small = solved.WithoutPolicy();
        solved.HeldPolicy?.Release();
        return small;
    }

    /// <summary>A known type goes before a remembered one, since it may still have its rules.</summary>
    private SolvedType[] RecallOrSolve(WorkerType[] types, SolvedType[] known, RunOptions run)
    {
        bool IsKnown(WorkerType type) => known.Any(other => other.Type.IsAlike(type));
        var all = Array.ConvertAll(types, type => IsKnown(type) ? null : memory.Find(type));
        int[] missing = [.. Enumerable.Range(0, types.Length).Where(i => all[i] is null)];
        foreach (var (i, solved) in missing.Zip(SolveAndRemember([.. missing.Select(i => types[i])], known, run)))
            all[i] = solved;
        return all!;
    }

    private SolvedType[] SolveAndRemember(WorkerType[] types, SolvedType[] known, RunOptions run)
    {
        var solved = Solver.SolveUntilRetirement(types, known, run);

        // A type that came from a solve for moments would need another backward pass first.
        foreach (var whole in solved.Where(each => each.WholeLife.IsValueCreated))
            memory.Remember(whole);
        return solved;
    }

    /// <summary>Each thread has one policy alive at a time, which stays in its cache.</summary>
    private SolvedType[] WithoutRules(WorkerType[] types, SolvedType[] known, RunOptions run)
    {
        WorkerType[][] byPolicy = [.. types.GroupBy(type => type.Circumstances, (_, sharing) => sharing.ToArray())];
        var inner = byPolicy.Length == 1 ? run : run.Inner;
        var solved = run.Map(byPolicy.Length, i =>
            Array.ConvertAll(RecallOrSolve(byPolicy[i], known, inner), DropRules)
        );
        var all = solved.SelectMany(sharing => sharing).ToList();
        return Array.ConvertAll(types, type => all.First(own => own.Type == type));
    }
}
