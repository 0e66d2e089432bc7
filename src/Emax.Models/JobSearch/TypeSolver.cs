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
);

/// <summary>Solves types on the kernel or its twin, and only those that are not solved already.</summary>
internal sealed class TypeSolver(JobSearchSettings settings, Engine engine)
{
    private readonly BufferPool<double> pool = new();
    private readonly WageGrid wages = new(settings.WageMin, settings.WageMax, settings.WagePoints);

    public JobSearchSettings Settings => settings;

    public Engine Engine => engine;

    public LifeCycle LifeOf(WorkerType type) => LifeOf(type, []);

    /// <summary>Rules and tallies for the observed years. A type that is in <paramref name="known"/> but for its share costs nothing, and one with other initial wealth only a forward pass.</summary>
    public SolvedType[] Solve(WorkerType[] types, IReadOnlyList<SolvedType> known, int threads) =>
        Solve(types, known, threads, wholeLife: false);

    /// <summary>Rules for every state and exact tallies for every period until retirement.</summary>
    public SolvedType[] SolveWholeLife(WorkerType[] types, int threads) => Solve(types, [], threads, wholeLife: true);

    public static JobSearchTask TaskFor(Policy policy, Marginals? marginals, bool solve)
    {
        var life = policy.Life;
        emax_job_period[] periods = Array.ConvertAll(life.Periods, period => new emax_job_period
        {
            annuity = period.Annuity,
            savings_price = period.SavingsPrice,
            utility_weight = period.UtilityWeight,
            discount = period.Discount,
            wage_factor = period.WageFactor,
            offer_unemployed = period.OfferUnemployed,
            offer_employed = period.OfferEmployed,
            layoff = period.Layoff,
        });
        emax_job_grid[] grids = Array.ConvertAll(life.Grids, grid => new emax_job_grid
        {
            lowest = grid[0],
            step = grid.Step,
            count = grid.Count,
        });
        return new(
            new(
                !life.IsContinuous,
                policy.Stride,
                periods,
                grids,
                life.Wages.Midpoints,
                life.Offers,
                life.Circumstances.Taste.Transfers,
                life.Utility.RiskAversion,
                life.WorkDisutility,
                life.Utility.MoneyUnit,
                life.RetirementAnnuity
            ),
            new(policy.Periods, policy.EveryColumn, policy.AllSavings, policy.AllReservations, policy.StartValue),
            marginals is null
                ? null
                : new(
                    marginals.Periods,
                    marginals.LongestGap,
                    marginals.InitialMass,
                    marginals.AllWealth,
                    marginals.AllWages,
                    marginals.AllTotals,
                    marginals.UnemployedAgain,
                    marginals.SameJob
                ),
            solve
        );
    }

    private SolvedType[] Solve(WorkerType[] types, IReadOnlyList<SolvedType> known, int threads, bool wholeLife)
    {
        var solved = new SolvedType[types.Length];
        var policies = known
            .DistinctBy(other => other.Type.Circumstances)
            .ToDictionary(other => other.Type.Circumstances, other => other.Policy);
        var (work, masses) = (new List<Work>(), new Dictionary<(Endowment, double, double), double[]>());
        foreach (var (index, type) in types.Index())
        {
            if (known.FirstOrDefault(other => other.Type with { Share = type.Share } == type) is { } same)
            {
                solved[index] = same with { Type = type, Policy = same.Policy.Share() };
                continue;
            }
            bool isNew = !policies.TryGetValue(type.Circumstances, out var policy);
            policy = policies[type.Circumstances] = policy?.Share()
                ?? NewPolicy(LifeOf(type, policies.Values.Select(other => other.Life)), wholeLife);
            var start = new InitialWealth(policy.Life, type.Endowment);
            double[] mass = masses[start.Key] = masses.GetValueOrDefault(start.Key) ?? start.Masses();
            var marginals =
                wholeLife ? new Marginals(policy, mass, policy.Periods, 0)
                : settings.SimulatedCareers is null
                    ? new Marginals(policy, mass, settings.ObservedQuarters + settings.LongestGap, settings.LongestGap)
                : null;
            work.Add(new(index, policy, start, mass, marginals, isNew));
        }

        Run([.. work.Where(item => item.Solve)], threads);
        Run([.. work.Where(item => !item.Solve)], threads);
        Tally TallyOf(Work item) =>
            item.Marginals is { } marginals
                ? ExactTally.From(
                    item.Policy.Life,
                    marginals,
                    wholeLife ? marginals.Periods : settings.ObservedQuarters
                )
                : SimulatedTally.From(
                    new(item.Policy, item.Start),
                    new KeyedRandom((ulong)settings.Seed).For(types[item.Index].Label),
                    settings.SimulatedCareers!.Value
                );
        var tallies = new RunOptions { Threads = settings.SimulatedCareers is null ? 1 : threads }.Map(work.Count, i =>
            TallyOf(work[i])
        );
        foreach (var (item, tally) in work.Zip(tallies))
            solved[item.Index] = new(types[item.Index], item.Policy, item.Start, item.InitialMass, tally);
        work.ForEach(item => item.Marginals?.Release());
        return solved;
    }

    private LifeCycle LifeOf(WorkerType type, IEnumerable<LifeCycle> others) =>
        InputException.At($"Type {type.Label}", () => new LifeCycle(settings, wages, type.Circumstances, others));

    private Policy NewPolicy(LifeCycle life, bool wholeLife) =>
        new(life, wholeLife ? life.Periods.Length : settings.NeededQuarters, pool, everyColumn: wholeLife);

    private void Run(Work[] work, int threads)
    {
        if (engine.Kernel is { } kernel)
        {
            JobSearchTask.Run(
                kernel,
                [.. work.Select(item => TaskFor(item.Policy, item.Marginals, item.Solve))],
                threads
            );
            return;
        }
        Parallel.ForEach(work, new() { MaxDegreeOfParallelism = threads }, item =>
        {
            if (item.Solve)
                BackwardInduction.Solve(item.Policy);
            if (item.Marginals is not null)
                new ForwardPass(item.Policy, item.Marginals).Run();
        });
    }

    private sealed record Work(
        int Index,
        Policy Policy,
        InitialWealth Start,
        double[] InitialMass,
        Marginals? Marginals,
        bool Solve
    );
}
