namespace Emax.Models.JobSearch;

/// <summary>A solved group of the job-search model.</summary>
internal sealed class JobSearchSolution : Solution
{
    private const double NoticeableMass = 0.01;

    private readonly Lazy<double[]> discountedWork;
    private bool released;

    private JobSearchSolution(string group, TypeSolver solver, SolvedType[] types, Tally pooled, MomentSet moments)
        : base(moments)
    {
        (Group, Solver, Types, Pooled) = (group, solver, types, pooled);
        discountedWork = new(() => Welfare.DiscountedWork(solver, [.. types.Select(type => type.Type)]));
    }

    public string Group { get; }

    public TypeSolver Solver { get; }

    public SolvedType[] Types { get; }

    public Tally Pooled { get; }

    public override IReadOnlyList<string> Warnings
    {
        get
        {
            double atTop = Enumerable.Range(0, Pooled.Periods).Max(period => Pooled.AtTop(period));
            string warning =
                $"{Group}: up to {Text.Percent(atTop)} of people sit at the top of the wealth grid ({Text.Number(Solver.Settings.WealthMax, "N0")}), "
                + "which caps their savings. Raise solver.wealth_max.";
            var (low, high) = (Math.Log(Solver.Settings.WageMin), Math.Log(Solver.Settings.WageMax));
            var cut = Types
                .Select(type => type.Type.Circumstances.Labor)
                .Select(labor =>
                    (
                        labor.LogWageMean,
                        Inside: Math.Exp(
                            NormalTail.LogMass(
                                (low - labor.LogWageMean) / labor.LogWageSd,
                                (high - labor.LogWageMean) / labor.LogWageSd
                            )
                        )
                    )
                )
                .MinBy(offers => offers.Inside);
            string truncated =
                $"{Group}: at log_wage_mean = {Text.Number(cut.LogWageMean, "G3")}, only {Text.Percent(cut.Inside)} of the offer distribution lies between solver.wage_min and wage_max, "
                + "and the rest is cut off. Wages are in dollars a quarter.";
            return
            [
                .. new[]
                {
                    Solver.Engine.Notice,
                    atTop >= NoticeableMass ? warning : null,
                    cut.Inside < 0.1 ? truncated : null,
                }.OfType<string>(),
            ];
        }
    }

    public static JobSearchSolution Of(
        string group,
        TypeSolver solver,
        SolvedType[] types,
        QuarterWeights? weights = null
    )
    {
        var pooled = new Tally(solver.Settings, solver.Settings.ObservedQuarters);
        foreach (var type in types)
        {
            if (!double.IsFinite(type.Tally.Wealth(pooled.Periods - 1)))
                throw new SolveException(
                    $"{group}, type {type.Type.Label}: the distribution of wealth is not a number by quarter {pooled.Periods}."
                );
            pooled.Add(type.Tally, type.Type.Share);
        }
        // Equal samples of unequally common types are worth this many people drawn at random.
        double? people = solver.Settings.SimulatedCareers / types.Sum(type => type.Type.Share * type.Type.Share);
        return new(group, solver, types, pooled, YearlyMoments.From(group, pooled, solver.Settings, people, weights));
    }

    public override IEnumerable<Outcome> Outcomes(bool byType)
    {
        var parts = Array.ConvertAll(Types, type => (Solved: type, Spell: FirstSpell.Of(type)));
        var all = JobSearchOutcomes.Of(
            OutcomeKey.AllTypes,
            Pooled,
            [.. parts.Select(part => (part.Solved.Type.Share, part.Solved, part.Spell))]
        );
        return byType
            ? all.Concat(
                parts.SelectMany(part =>
                    JobSearchOutcomes.Of(part.Solved.Type.Label, part.Solved.Tally, [(1, part.Solved, part.Spell)])
                )
            )
            : all;
    }

    public override IEnumerable<Outcome> OutcomesAgainst(Solution baseline, bool byType) =>
        baseline is JobSearchSolution before
            ? Welfare
                .ConsumptionEquivalents(before.Types, before.discountedWork.Value, Types)
                .Where(outcome => byType || outcome.Key.Type == OutcomeKey.AllTypes)
            : [];

    internal override IEnumerable<string> WarningsAgainst(Solution baseline) =>
        baseline is JobSearchSolution before
        && Types
            .Zip(before.Types)
            .Any(pair =>
                pair.First.Type.Endowment with { Grant = 0 } == pair.Second.Type.Endowment with { Grant = 0 }
                && pair.First.Policy.Life.BorrowingLimit(1) != pair.Second.Policy.Life.BorrowingLimit(1)
            )
            ?
            [
                "it moves the borrowing limit, and with it wealth at graduation, which the model measures from that limit. Set keep_initial_state = true to hold that wealth.",
            ]
            : [];

    protected override void Dispose(bool disposing)
    {
        if (!Interlocked.Exchange(ref released, true))
            Array.ForEach(Types, type => type.Policy.Release());
        base.Dispose(disposing);
    }
}
