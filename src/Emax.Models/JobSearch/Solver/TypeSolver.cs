using Emax.Models.JobSearch.Managed;
using Emax.Native;

namespace Emax.Models.JobSearch;

/// <summary>Solves types on the kernel or its twin, and only those that are not solved already.</summary>
internal sealed class TypeSolver(JobSearchSettings settings, Engine engine)
{
    /// <summary>
    /// About the policies that a derivative has alive. Making them anew would set off one collection after another.
    /// </summary>
    private const long SpareNumbers = 5_000_000;

    private readonly BufferPool<double> pool = new(SpareNumbers);
    private readonly WageGrid wages = new(settings.WageMin, settings.WageMax, settings.WagePoints);

    public JobSearchSettings Settings => settings;

    public Engine Engine => engine;

    /// <summary>Whether solved types keep their whole distributions, for quantiles and for errors in reports.</summary>
    public bool KeepsMasses { get; init; }

    /// <summary>The same solver under other settings.</summary>
    public TypeSolver With(JobSearchSettings other) => new(other, engine) { KeepsMasses = KeepsMasses };

    public LifeCycle LifeOf(WorkerType type) => LifeOf(type, []);

    /// <summary>It takes what it can from the <paramref name="others"/>.</summary>
    public LifeCycle LifeOf(WorkerType type, IEnumerable<LifeCycle> others) =>
        InputException.At($"Type {type.Label}", () => new LifeCycle(settings, wages, type.Circumstances, others));

    /// <summary>A policy for the observed years, whose rules are still to be found.</summary>
    public Policy NewPolicy(LifeCycle life) => NewPolicy(life, Extent.ObservedYears);

    /// <summary>
    /// Rules and tallies for the observed years. A type that is in <paramref name="known"/> but for its share costs
    /// nothing, and one with other initial wealth only a forward pass.
    /// </summary>
    public SolvedType[] Solve(WorkerType[] types, IReadOnlyList<SolvedType> known, RunOptions run) =>
        Solve(types, known, run, Extent.ObservedYears);

    /// <summary>
    /// The same, with rules until retirement and with each type's <see cref="SolvedType.WholeLife"/>.
    /// </summary>
    public SolvedType[] SolveUntilRetirement(WorkerType[] types, IReadOnlyList<SolvedType> known, RunOptions run) =>
        Solve(types, known, run, Extent.LaterRules);

    /// <summary>Rules for every state and exact tallies for every period until retirement.</summary>
    public SolvedType[] SolveWholeLife(WorkerType[] types, int threads) =>
        Solve(types, [], new() { Threads = threads }, Extent.WholeLife);

    /// <summary>The types of a solution, if this solver found it.</summary>
    public SolvedType[] KnownFrom(Solution? near) =>
        near is JobSearchSolution own && own.Solver == this ? own.Types : [];

    public TalliedType ExactlyTallied(WorkerType type, LifeCycle life, Marginals marginals, int periods) =>
        new(type, ExactTally.From(life, marginals, periods), KeepsMasses ? GridMasses.Of(life, marginals) : null);

    /// <summary>
    /// The same solution for another share of the group; null if no known type is the same but for that.
    /// </summary>
    private static SolvedType? Reuse(WorkerType type, IReadOnlyList<SolvedType> known)
    {
        var same = known.FirstOrDefault(other => other.Type.IsAlike(type));
        return same is null ? null : same with { Type = type, HeldPolicy = same.HeldPolicy?.Share() };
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
        var tallied = tallying.Map(work.Count, i => Tallied(work[i], extent, run));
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
        foreach (var other in known.Where(other => other.HeldPolicy is not null))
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
            var marginals = NewMarginals(policy, mass, extent);
            work.Add(new(type, policy, start, mass, marginals, NeedsRules: shared is null));
        }
        return work;
    }

    private Policy NewPolicy(LifeCycle life, Extent extent)
    {
        int periods = extent == Extent.ObservedYears ? settings.NeededQuarters : life.Periods.Length;
        return new(life, periods, pool, everyColumn: extent == Extent.WholeLife);
    }

    /// <summary>Null where simulated careers take their place.</summary>
    private Marginals? NewMarginals(Policy policy, double[] initialMass, Extent extent)
    {
        if (extent != Extent.ObservedYears && policy.IsWholeLife)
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

    private SolvedType Tallied(Work item, Extent extent, RunOptions run)
    {
        var life = item.Policy.Life;
        bool isExact = extent == Extent.WholeLife || settings.SimulatedCareers is null;
        int periods = extent == Extent.WholeLife ? life.Periods.Length : settings.ObservedQuarters;
        var tallied = isExact ? ExactlyTallied(item.Type, life, item.Marginals!, periods) : Simulated(item, run);
        return new(tallied.Type, tallied.Tally, tallied.Masses)
        {
            Start = item.Start,
            InitialMass = item.InitialMass,
            Life = life,
            StartValue = item.Policy.StartValue,
            HeldPolicy = item.Policy,
            Quantiles = QuantilesOf(tallied),
            FirstSpell = new(() => FirstSpell.Of(item.Policy, item.InitialMass)),
            WholeLife = item.IsWholeLife
                ? new(ExactTally.From(life, item.Marginals!, life.Periods.Length))
                : new(() => TallyWholeLife(item)),
        };
    }

    /// <summary>Apart from the other parts of a type, so that it keeps none of them alive while it waits.</summary>
    private Lazy<TrueQuantiles> QuantilesOf(TalliedType tallied) => new(() => new(settings, [(1, tallied)]));

    private TalliedType Simulated(Work item, RunOptions run)
    {
        var random = new KeyedRandom((ulong)settings.Seed).For(item.Type.Label);
        GridMasses? masses = KeepsMasses ? new(item.Policy.Life) : null;
        var tally = SimulatedTally.From(
            new(item.Policy, item.Start),
            random,
            settings.SimulatedCareers!.Value,
            masses,
            run
        );
        return new(item.Type, tally, masses);
    }

    /// <summary>A forward pass, after a backward one only if the rules of the later periods were not kept.</summary>
    private Tally TallyWholeLife(Work solved)
    {
        var life = solved.Policy.Life;
        bool needsRules = !solved.Policy.IsWholeLife;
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

        /// <summary>Tallies of the observed years, and beside them rules and tallies until retirement.</summary>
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
    )
    {
        public bool IsWholeLife => Marginals?.Periods == Policy.Life.Periods.Length;
    }
}
