using Emax.Models.JobSearch.Managed;
using Emax.Native;

namespace Emax.Models.JobSearch;

/// <summary>A type with its decision rules and its tally by period. It holds one reference to the policy.</summary>
internal sealed record SolvedType(
    WorkerType Type,
    Policy Policy,
    InitialWealth Start,
    double[] InitialMass,
    Tally Tally
)
{
    /// <summary>Null unless the solver keeps them.</summary>
    public GridMasses? Masses { get; init; }

    /// <summary>
    /// The exact tally of every period until retirement. It is made when first asked for, which must be before the
    /// policy is released.
    /// </summary>
    public required Lazy<Tally> WholeLife { get; init; }
}

/// <summary>Solves types on the kernel or its twin, and only those that are not solved already.</summary>
internal sealed class TypeSolver(JobSearchSettings settings, Engine engine)
{
    private readonly BufferPool<double> pool = new();
    private readonly WageGrid wages = new(settings.WageMin, settings.WageMax, settings.WagePoints);

    public JobSearchSettings Settings => settings;

    public Engine Engine => engine;

    /// <summary>Whether solved types keep their whole distributions, for quantiles and for errors in reports.</summary>
    public bool KeepsMasses { get; init; }

    /// <summary>The same solver under other settings.</summary>
    public TypeSolver With(JobSearchSettings other) => new(other, engine) { KeepsMasses = KeepsMasses };

    public LifeCycle LifeOf(WorkerType type) => LifeOf(type, []);

    /// <summary>
    /// Rules and tallies for the observed years. A type that is in <paramref name="known"/> but for its share costs
    /// nothing, and one with other initial wealth only a forward pass. With <paramref name="keepLaterRules"/>, so does
    /// a type's <see cref="SolvedType.WholeLife"/>.
    /// </summary>
    public SolvedType[] Solve(
        WorkerType[] types,
        IReadOnlyList<SolvedType> known,
        RunOptions run,
        bool keepLaterRules
    ) => Solve(types, known, run, keepLaterRules ? Extent.LaterRules : Extent.ObservedYears);

    /// <summary>Rules for every state and exact tallies for every period until retirement.</summary>
    public SolvedType[] SolveWholeLife(WorkerType[] types, int threads) =>
        Solve(types, [], new() { Threads = threads }, Extent.WholeLife);

    /// <summary>
    /// The same solution for another share of the group; null if no known type is the same but for that.
    /// </summary>
    private static SolvedType? Reuse(WorkerType type, IReadOnlyList<SolvedType> known)
    {
        var same = known.FirstOrDefault(other => other.Type with { Share = type.Share } == type);
        return same is null ? null : same with { Type = type, Policy = same.Policy.Share() };
    }

    private SolvedType[] Solve(WorkerType[] types, IReadOnlyList<SolvedType> known, RunOptions run, Extent extent)
    {
        var solved = Array.ConvertAll(types, type => Reuse(type, known));
        int[] unsolved = [.. Enumerable.Range(0, types.Length).Where(i => solved[i] is null)];
        var work = Prepare([.. unsolved.Select(i => types[i])], known, extent);

        // A type that shares another's rules can be carried forward only once those are found.
        Run(work.FindAll(item => item.NeedsRules), run.Threads);
        Run(work.FindAll(item => !item.NeedsRules), run.Threads);

        var tallying = settings.SimulatedCareers is null ? run.Inner : run;
        var tallied = tallying.Map(work.Count, i => Tallied(work[i], extent == Extent.WholeLife, run));
        foreach (var (index, item, type) in unsolved.Zip(work, tallied))
        {
            solved[index] = type;
            item.Marginals?.Release();
        }
        return solved!;
    }

    /// <summary>
    /// Types in equal circumstances share one policy, and those with equal endowments their initial masses.
    /// </summary>
    private List<Work> Prepare(WorkerType[] types, IReadOnlyList<SolvedType> known, Extent extent)
    {
        var policies = new Dictionary<Circumstances, Policy>();
        foreach (var other in known)
            policies.TryAdd(other.Type.Circumstances, other.Policy);
        var masses = new Dictionary<(Endowment, double, double, double), double[]>();

        var work = new List<Work>();
        foreach (var type in types)
        {
            var shared = policies.GetValueOrDefault(type.Circumstances)?.Share();
            var policy = shared ?? NewPolicy(LifeOf(type, policies.Values.Select(other => other.Life)), extent);
            policies[type.Circumstances] = policy;

            var start = new InitialWealth(policy.Life, type.Endowment);
            double[] mass = masses.GetValueOrDefault(start.Key) ?? start.Masses();
            masses[start.Key] = mass;
            var marginals = NewMarginals(policy, mass, extent == Extent.WholeLife);
            work.Add(new(type, policy, start, mass, marginals, NeedsRules: shared is null));
        }
        return work;
    }

    private LifeCycle LifeOf(WorkerType type, IEnumerable<LifeCycle> others) =>
        InputException.At($"Type {type.Label}", () => new LifeCycle(settings, wages, type.Circumstances, others));

    private Policy NewPolicy(LifeCycle life, Extent extent)
    {
        int periods = extent == Extent.ObservedYears ? settings.NeededQuarters : life.Periods.Length;
        return new(life, periods, pool, everyColumn: extent == Extent.WholeLife);
    }

    /// <summary>Null where careers are simulated instead.</summary>
    private Marginals? NewMarginals(Policy policy, double[] initialMass, bool wholeLife)
    {
        if (wholeLife)
            return new(policy, initialMass, policy.Periods);
        return settings.SimulatedCareers is null ? Marginals.ForMoments(policy, initialMass) : null;
    }

    private void Run(List<Work> work, int threads)
    {
        if (engine.Kernel is { } kernel)
        {
            var tasks = work.ConvertAll(item => KernelTasks.For(item.Policy, item.Marginals, item.NeedsRules));
            JobSearchTask.Run(kernel, tasks, threads);
            return;
        }
        Parallel.ForEach(work, new() { MaxDegreeOfParallelism = threads }, RunOnTwin);
    }

    private static void RunOnTwin(Work item)
    {
        if (item.NeedsRules)
            BackwardInduction.Solve(item.Policy);
        if (item.Marginals is not null)
            new ForwardPass(item.Policy, item.Marginals).Run();
    }

    private SolvedType Tallied(Work item, bool wholeLife, RunOptions run)
    {
        var life = item.Policy.Life;
        GridMasses? masses;
        Tally tally;
        if (item.Marginals is { } marginals)
        {
            masses = KeepsMasses ? GridMasses.Of(life, marginals) : null;
            tally = ExactTally.From(life, marginals, wholeLife ? marginals.Periods : settings.ObservedQuarters);
        }
        else
        {
            var random = new KeyedRandom((ulong)settings.Seed).For(item.Type.Label);
            masses = KeepsMasses ? new(life) : null;
            tally = SimulatedTally.From(
                new(item.Policy, item.Start),
                random,
                settings.SimulatedCareers!.Value,
                masses,
                run
            );
        }
        return new(item.Type, item.Policy, item.Start, item.InitialMass, tally)
        {
            Masses = masses,
            WholeLife = wholeLife ? new(tally) : new(() => TallyWholeLife(item)),
        };
    }

    /// <summary>A forward pass, after a backward one only if the rules of the later periods were not kept.</summary>
    private Tally TallyWholeLife(Work solved)
    {
        var life = solved.Policy.Life;
        bool needsRules = solved.Policy.Periods < life.Periods.Length;
        var policy = needsRules ? NewPolicy(life, Extent.LaterRules) : solved.Policy.Share();
        var marginals = new Marginals(policy, solved.InitialMass, policy.Periods);
        Run([solved with { Policy = policy, Marginals = marginals, NeedsRules = needsRules }], threads: 1);
        var tally = ExactTally.From(life, marginals, marginals.Periods);
        marginals.Release();
        policy.Release();
        return tally;
    }

    /// <summary>How much of a life a solve keeps.</summary>
    private enum Extent
    {
        ObservedYears,

        /// <summary>Tallies of the observed years, and rules until retirement.</summary>
        LaterRules,

        WholeLife,
    }

    private sealed record Work(
        WorkerType Type,
        Policy Policy,
        InitialWealth Start,
        double[] InitialMass,
        Marginals? Marginals,
        bool NeedsRules
    );
}
