namespace Emax.Models.JobSearch;

/// <summary>A solved group of the job-search model.</summary>
internal sealed class JobSearchSolution : Solution
{
    /// <summary>This much mass at the top of the wealth grid gets a warning.</summary>
    private const double NoticeableMass = 0.01;

    /// <summary>An offer distribution with less than this inside the wage grid gets a warning.</summary>
    private const double LeastOffersInside = 0.1;

    private readonly Lazy<double[]> discountedWork;
    private readonly Lazy<List<Outcome>> outcomesOfAll;
    private readonly Surplus surplus;
    private bool released;

    private JobSearchSolution(
        string group,
        TypeSolver solver,
        SolvedType[] types,
        Tally pooled,
        Surplus surplus,
        MomentSet moments
    )
        : base(moments)
    {
        Group = group;
        Solver = solver;
        Types = types;
        Pooled = pooled;
        discountedWork = new(() => Welfare.DiscountedWork(types));
        outcomesOfAll = new(OutcomesOfAll);
        this.surplus = surplus;
    }

    public string Group { get; }

    public TypeSolver Solver { get; }

    public SolvedType[] Types { get; }

    public Tally Pooled { get; }

    public ReportingErrors Errors { get; private init; }

    /// <summary>The rates in <c>[settings]</c>, which a type may replace with its own.</summary>
    private (double Interest, double Discount) CommonRates { get; init; }

    public override IReadOnlyList<string> Warnings => [.. FindWarnings()];

    public static JobSearchSolution Of(
        string group,
        TypeSolver solver,
        SolvedType[] types,
        QuarterWeights? weights,
        ReportingErrors errors,
        (double Interest, double Discount) commonRates,
        Surplus surplus,
        bool withMoments
    )
    {
        var mix = new PooledTypes(group, solver.Settings, types);
        var moments = withMoments ? mix.Moments(weights, errors) : new();
        return new(group, solver, types, mix.Tally, surplus, moments) { Errors = errors, CommonRates = commonRates };
    }

    public override IEnumerable<Outcome> Outcomes(bool byType)
    {
        static List<Outcome> OfType(SolvedType solved) =>
            JobSearchOutcomes.Of(solved.Type.Label, solved.Tally, solved.Quantiles.Value, [(1, solved)]);
        return byType ? outcomesOfAll.Value.Concat(Types.SelectMany(OfType)) : outcomesOfAll.Value;
    }

    public override IEnumerable<Outcome> OutcomesAgainst(Solution baseline, bool byType)
    {
        if (baseline is not JobSearchSolution before)
            return [];
        var equivalents = Welfare.ConsumptionEquivalents(before.Types, before.discountedWork.Value, Types);
        return equivalents.Where(outcome => byType || outcome.Key.Type == OutcomeKey.AllTypes);
    }

    internal override IEnumerable<Outcome> PolicyOutcomes(bool byType) => surplus.Outcomes(byType);

    internal override double? WithoutResponse(OutcomeKey outcome, Scenario reform) =>
        outcome == Surplus.KeyOf(OutcomeKey.AllTypes) ? surplus.WithoutResponse(reform) : null;

    internal override IEnumerable<string> WarningsAgainst(Solution baseline)
    {
        if (baseline is not JobSearchSolution before)
            yield break;
        if (Types.Zip(before.Types).Any(pair => IgnoresChangedRate(pair.First, pair.Second, before)))
        {
            yield return "it changes a rate in [settings], but some types have their own, which stays. "
                + "To change theirs too, name it as *.interest_rate or *.discount_factor.";
        }
        if (Types.Zip(before.Types, StartMovesWithLimit).Contains(true))
        {
            yield return "it moves the borrowing limit, and with it wealth at graduation, which the model measures "
                + "from that limit. Set keep_initial_state = true to hold that wealth.";
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (!Interlocked.Exchange(ref released, true))
            Array.ForEach(Types, solved => solved.HeldPolicy?.Release());
        base.Dispose(disposing);
    }

    private static bool StartMovesWithLimit(SolvedType after, SolvedType before)
    {
        bool sameEndowment = after.Type.Endowment with { Grant = 0 } == before.Type.Endowment with { Grant = 0 };
        return sameEndowment && after.Life.BorrowingLimit(1) != before.Life.BorrowingLimit(1);
    }

    private static double MostAtTop(Tally tally) =>
        Enumerable.Range(0, tally.Periods).Max(period => tally.AtTop(period));

    private List<Outcome> OutcomesOfAll()
    {
        var quantiles = new TrueQuantiles(
            Solver.Settings,
            Types.Select(solved => (solved.Type.Share, (TalliedType)solved))
        );
        var mix = Array.ConvertAll(Types, solved => (solved.Type.Share, solved));
        return JobSearchOutcomes.Of(OutcomeKey.AllTypes, Pooled, quantiles, mix);
    }

    private bool IgnoresChangedRate(SolvedType after, SolvedType before, JobSearchSolution baseline)
    {
        var now = after.Type.Circumstances;
        var then = before.Type.Circumstances;
        bool keepsReturn =
            CommonRates.Interest != baseline.CommonRates.Interest && now.InterestRate == then.InterestRate;
        bool keepsPatience =
            CommonRates.Discount != baseline.CommonRates.Discount && now.DiscountFactor == then.DiscountFactor;
        return keepsReturn || keepsPatience;
    }

    private IEnumerable<string> FindWarnings()
    {
        if (Solver.Engine.Notice is { } notice)
            yield return notice;

        double atTop = MostAtTop(Pooled);
        if (atTop >= NoticeableMass)
        {
            var fullest = Types.MaxBy(solved => solved.Type.Share * MostAtTop(solved.Tally))!.Life;
            yield return CeilingWarningOf(atTop, fullest);
        }

        var mostCut = Types.Select(solved => solved.Type.Circumstances.Labor).MinBy(OffersInsideGrid);
        if (OffersInsideGrid(mostCut) < LeastOffersInside)
        {
            yield return $"{Group}: at log_wage_mean = {Text.Number(mostCut.LogWageMean, "G3")}, "
                + $"only {Text.Percent(OffersInsideGrid(mostCut))} of the offer distribution lies between "
                + "solver.wage_min and wage_max, and the rest is cut off. Wages are in dollars a quarter.";
        }
    }

    private double OffersInsideGrid(Labor labor)
    {
        double Score(double wage) => (Math.Log(wage) - labor.LogWageMean) / labor.LogWageSd;
        return Math.Exp(NormalTail.LogMass(Score(Solver.Settings.WageMin), Score(Solver.Settings.WageMax)));
    }

    private string CeilingWarningOf(double share, LifeCycle fullest)
    {
        bool isPapers = fullest.WealthMax == new JobSearchSettings().WealthMax;
        string top = Text.Number(fullest.WealthMax, "N0") + (isPapers ? ", the paper's ceiling" : "");
        string key = fullest.Circumstances.WealthMax is null ? "solver.wealth_max" : "the wealth variant's wealth_max";
        return CeilingWarning.Of(Group, share, top, key);
    }
}
