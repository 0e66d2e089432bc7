namespace Emax.Models.FamilySearch;

/// <summary>Couples' job search with shared wealth (García-Pérez and Rendon 2020).</summary>
internal sealed class FamilySearchModel
    : Model,
        IFollowsObservation,
        IUsesRandomDraws,
        IHasPolicyRules,
        IDescribesItself,
        IHasAlternativeSolver,
        IHasFinerGrids,
        INeedsMemoryPerThread,
        IPairsVariants,
        IStartsFromPeople
{
    public const string Kind = "family-search";

    /// <summary>There are about this many times as many drawn couples as a survey has.</summary>
    private const int DrawnCouplesPerSurveyed = 20;

    /// <summary>The starting couples of the groups that do not draw them from their <c>start</c> block.</summary>
    private readonly IReadOnlyDictionary<string, StartingCouple[]> couples;

    public FamilySearchModel(
        (ParameterSet Parameters, string[] Groups) sheet,
        FamilySettings settings,
        IReadOnlyDictionary<string, StartingCouple[]> couples,
        Engine engine
    )
    {
        settings.Check();
        Parameters = sheet.Parameters;
        Groups = sheet.Groups;
        Solver = new(settings, engine);
        this.couples = couples;
        foreach (string group in Groups)
            Check(new(Parameters, group));
    }

    public override string Name => Kind;

    public override ParameterSet Parameters { get; }

    public override IReadOnlyList<string> Groups { get; }

    public override IReadOnlyList<string> Blocks => FamilyParameters.Blocks;

    public override string? Roughness
    {
        get
        {
            if (Settings.SimulatedCopies is not null)
                return "simulated couples jump from one choice to another (solver.moments = \"exact\" is smooth)";
            if (!Settings.IsContinuous && Selected.Any(group => Parameters[$"{group}.couple.has_wealth"] == 0))
                return "without wealth, reservation wages jump from cell to cell";
            return null;
        }
    }

    public CoupleSolver Solver { get; private set; }

    public FamilySettings Settings => Solver.Settings;

    /// <summary>The other mode. The replication mode cannot solve risk-neutral couples or continuous wages.</summary>
    public (string Name, Model Model)? Alternative
    {
        get
        {
            if (Settings.IsContinuous || Groups.Any(group => Parameters[$"{group}.couple.risk_aversion"] == 0))
                return null;
            if (Settings.Mode == FamilyMode.Converged)
                return ($"Ours, {Settings.ReplicationSteps} steps", InMode(FamilyMode.Replication));
            return ("Ours, converged", InMode(FamilyMode.Converged));
        }
    }

    /// <summary>A group that was estimated on another panel keeps that panel's couples.</summary>
    public Table StartingPeople => CoupleHistory.StartFrom(couples.ToDictionary()).Table;

    /// <summary>
    /// On the grid, choices flip a point at a time, so a derivative must span some hundreds of flips.
    /// </summary>
    internal override double MinimumDerivativeStep => Settings.IsContinuous ? 0 : 0.02;

    internal override Vocabulary Vocabulary => FamilyVocabulary.Of(Settings);

    /// <summary>The data that the model is set to be compared with.</summary>
    private MomentSet? Data { get; set; }

    public override void Check(Scenario scenario)
    {
        foreach (var type in FamilyParameters.TypesOf(scenario))
            type.Household.Check(Settings, scenario.Group);
    }

    public override Solution Solve(Scenario scenario, SolveOptions options) =>
        Solve(scenario, options, CoupleTiming.In(Data, GroupNamed(scenario.Group)));

    public override IEnumerable<Frame> Simulate(Scenario scenario, int people, long seed, RunOptions run)
    {
        long firstId = FirstId(scenario.Group, people);
        foreach (var frame in PanelOf(scenario, run.Threads).Frames(people, seed, firstId, run))
            yield return frame;
    }

    public override Targets Sample(Scenario scenario, int people, long seed)
    {
        string group = GroupNamed(scenario.Group);
        var survey = new SimulatedSurvey(CoupleTiming.In(Data, group));
        var interviews = new KeyedRandom((ulong)seed).For(group).For("interviews");
        var drawn = PanelOf(scenario, threads: 1).Draw(people, seed);
        var seen = drawn.Select(couple => survey.Observe(couple.History, interviews.For(couple.Number)));
        return CoupleHistory.ToTargets([new(group, [.. seen])], Settings, new() { Threads = 1 }, Data);
    }

    /// <summary>Groups that are not given keep the starting couples that they have.</summary>
    public FamilySearchModel StartingFrom(IReadOnlyDictionary<string, StartingCouple[]> given) =>
        With(Settings, given.UnionBy(couples, pair => pair.Key).ToDictionary());

    /// <summary>By half in each of three dimensions, which is over three times the work.</summary>
    public Model OnFinerGrids() =>
        With(
            Settings with
            {
                WealthPoints = Settings.WealthPoints * 3 / 2,
                WagePoints = Settings.WagePoints * 3 / 2,
            },
            couples
        );

    public void RequireMemory(int threads) => Settings.RequireMemory(threads);

    public bool HasCouples(string group) => couples.ContainsKey(group);

    /// <summary>
    /// Each distinct household is solved once. One that <paramref name="near"/> has is not solved at all, and the
    /// others start from the same type's solution there.
    /// </summary>
    public SolvedType[] SolveTypes(Scenario scenario, int threads, FamilySolution? near = null)
    {
        Check(scenario);
        var nearTypes = near?.Types ?? [];
        var rulesByHousehold = new Dictionary<Household, CoupleRules>();
        foreach (var known in nearTypes)
            rulesByHousehold.TryAdd(known.Type.Household, known.Rules);

        var solved = new List<SolvedType>();
        foreach (var type in FamilyParameters.TypesOf(scenario))
        {
            if (!rulesByHousehold.TryGetValue(type.Household, out var rules))
            {
                var sameType = Array.Find(nearTypes, known => known.Type.Label == type.Label);
                rules = Solver.Solve(type.Household, threads, sameType?.Rules);
                rulesByHousehold.Add(type.Household, rules);
            }
            solved.Add(new(type, rules));
        }
        return [.. solved];
    }

    public Model ObservedLike(MomentSet data)
    {
        var copy = Copy<FamilySearchModel>();
        copy.Data = data;
        return copy;
    }

    public Model Reseeded(long seed)
    {
        if (Settings.SimulatedCopies is null)
            return this;
        var copy = Copy<FamilySearchModel>();
        copy.Solver = new(Settings with { Seed = seed }, Solver.Engine);
        return copy;
    }

    public IEnumerable<Table> PolicyRules(ParameterSet parameters, RunOptions run) =>
        [CouplePolicyTable.Of(this, parameters, run)];

    public Description Describe(ParameterSet parameters, RunOptions run) => FamilyDescription.Of(this, parameters, run);

    /// <summary>A type pairs a husband's level with a wife's.</summary>
    public bool HasDependentVariants(ParameterSet parameters, string group) =>
        !SpousePairing.TableOf(parameters, group).IsIndependent;

    public Scenario Paired(Scenario scenario, VariantPairing pairing) => SpousePairing.Paired(scenario, pairing.Group);

    /// <summary>The shares of types are a block of their own, which a swap takes whole or leaves whole.</summary>
    public bool BreaksPairing(Scenario scenario) => false;

    private FamilySearchModel InMode(FamilyMode mode) => With(Settings with { Mode = mode }, couples);

    private FamilySearchModel With(FamilySettings settings, IReadOnlyDictionary<string, StartingCouple[]> starts) =>
        new((Parameters, [.. Groups]), settings, starts, Solver.Engine) { Selected = Selected, Data = Data };

    /// <summary>Solves each type's rules, and then follows the starting couples under them.</summary>
    private FamilySolution Solve(Scenario scenario, SolveOptions options, Dictionary<string, Timing> timings)
    {
        string group = GroupNamed(scenario.Group);
        var starts = StartsOf(scenario);
        var layout = new CoupleMoments(group, Settings, withStandardDeviations: true, timings);
        var near = options.Near is FamilySolution solution && solution.Solver == Solver ? solution : null;
        var types = SolveTypes(scenario, options.Threads, near);

        var cohort = new Cohort(starts, layout, CopiesOf(scenario));
        var tallied = cohort.Tally(Solver, types, near, options.Run);

        Solution WithoutTimings(FamilySolution timed) => Solve(scenario, options with { Near = timed }, []);
        return new(group, Solver, cohort, tallied, options.Run)
        {
            Untimed = timings.Count == 0 ? null : WithoutTimings,
        };
    }

    /// <summary>How often each starting couple is simulated; null for exact moments.</summary>
    private int? CopiesOf(Scenario scenario)
    {
        if (Settings.SimulatedCopies is not { } copies)
            return null;
        if (HasCouples(scenario.SourceOf("start")))
            return copies;
        return (copies + DrawnCouplesPerSurveyed - 1) / DrawnCouplesPerSurveyed;
    }

    private StartingCouple[] StartsOf(Scenario scenario)
    {
        string source = scenario.SourceOf("start");
        var starts = couples.GetValueOrDefault(source) ?? DrawStarts(scenario, source);
        if (FamilyParameters.HasEqualMarkets(scenario))
            return Array.ConvertAll(starts, couple => couple with { HerWage = couple.HisWage });
        return starts;
    }

    private StartingCouple[] DrawStarts(Scenario scenario, string source)
    {
        if (!Parameters.Has($"{source}.start.ee.share"))
        {
            throw new InputException(
                $"{source} has no starting couples. Give it a [groups.NAME.start] table, "
                    + "or name a file of couples in settings.couples."
            );
        }
        return StartingDistribution.Of(scenario.InitialState ?? scenario.Parameters, source, Settings.Months);
    }

    private SimulatedPanel PanelOf(Scenario scenario, int threads) =>
        new(scenario.Group, StartsOf(scenario), SolveTypes(scenario, threads), Settings.Wages());
}
