using Emax.Native;

namespace Emax.Models.JobSearch;

/// <summary>
/// Tallies a type, and others a very small step from it, in one pass of the kernel that carries tangents.
/// </summary>
/// <param name="solver">Of the continuous method, with exact moments.</param>
/// <param name="kernel">The managed twin has no tangents.</param>
/// <param name="known">Types that need not be solved again.</param>
internal sealed class NearbyTypes(TypeSolver solver, Kernel kernel, IReadOnlyList<SolvedType> known)
{
    /// <summary>
    /// With more, the poorest states swamp the differences between jobs in single precision: the tangents are off by
    /// about 1e-4 here, and by 1e-3 at 10.
    /// </summary>
    public const double HighestRiskAversion = 6;

    /// <summary>
    /// A pass with tangents costs about three solves, and so pays only for more new policies than this.
    /// </summary>
    private const int MostPoliciesToSolve = 2;

    /// <summary>
    /// On very fine grids the tangents of the savings would crowd the memory, and plain solves take over.
    /// </summary>
    private const double MostWorkspaceBytes = 256e6;

    /// <summary>Whether a centre and its neighbours are better tallied by tangents than by solves.</summary>
    public static bool PayForTangents(WorkerType[] types) =>
        types.DistinctBy(type => type.Circumstances).Count() - 1 > MostPoliciesToSolve;

    /// <summary>The centre comes first, in the argument and in the result. Each keeps its own share.</summary>
    public TalliedType[] Tally(WorkerType[] types, RunOptions run)
    {
        WorkerType[] distinct = [.. types.DistinctBy(ButForShare)];
        var tallied = (PayForTangents(distinct) ? ByTangents(distinct) : null) ?? BySolves(distinct, run);
        var byType = tallied.ToDictionary(each => ButForShare(each.Type));
        return Array.ConvertAll(types, type => byType[ButForShare(type)] with { Type = type });
    }

    /// <summary>Null where the tangents need too much memory, or exceed single precision.</summary>
    public TalliedType[]? ByTangents(WorkerType[] types)
    {
        if (types[0].Circumstances.Taste.RiskAversion > HighestRiskAversion)
            return null;
        var policy = solver.NewPolicy(solver.LifeOf(types[0]));
        LifeCycle[] lives = [policy.Life, .. types.Skip(1).Select(type => solver.LifeOf(type, [policy.Life]))];
        Marginals[] marginals = [.. InitialMasses(types, lives).Select(mass => Marginals.ForMoments(policy, mass))];
        try
        {
            JobSearchTask[] tasks =
            [
                .. lives.Zip(marginals, (life, own) => KernelTasks.For(life, policy, own, solve: true)),
            ];
            if (JobSearchTask.TangentWorkspaceBytes(tasks) > MostWorkspaceBytes)
                return null;
            JobSearchTask.RunTangents(kernel, tasks);
            if (!marginals.All(own => own.IsFinite))
                return null;
            foreach (var changes in marginals[1..])
                changes.Add(marginals[0]);
            int periods = solver.Settings.ObservedQuarters;
            return [.. types.Select((type, i) => solver.ExactlyTallied(type, lives[i], marginals[i], periods))];
        }
        finally
        {
            Array.ForEach(marginals, own => own.Release());
            policy.Release();
        }
    }

    private static WorkerType ButForShare(WorkerType type) => type with { Share = 0 };

    private TalliedType[] BySolves(WorkerType[] types, RunOptions run)
    {
        TalliedType[] Solve(WorkerType[] alike)
        {
            var solved = solver.Solve(alike, known, run);
            Array.ForEach(solved, each => each.HeldPolicy?.Release());
            return solved;
        }

        // One policy at a time, so that no more of them are alive than in an evaluation.
        return [.. types.GroupBy(type => type.Circumstances).SelectMany(alike => Solve([.. alike]))];
    }

    private static IEnumerable<double[]> InitialMasses(WorkerType[] types, LifeCycle[] lives)
    {
        InitialWealth[] starts = [.. lives.Zip(types, (life, type) => new InitialWealth(life, type.Endowment))];
        double[] atCentre = starts[0].Masses();
        return starts.Select(start => start.Key == starts[0].Key ? atCentre : start.Masses());
    }
}
