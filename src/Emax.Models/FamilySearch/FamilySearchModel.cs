namespace Emax.Models.FamilySearch;

/// <summary>Couples' job search with shared wealth (García-Pérez and Rendon 2020).</summary>
internal sealed partial class FamilySearchModel
    : Model,
        IFollowsObservation,
        IUsesRandomDraws,
        IHasPolicyRules,
        IDescribesItself,
        IHasAlternativeSolver
{
    public const string Kind = "family-search";

    private readonly IReadOnlyDictionary<string, StartingCouple[]> couples;

    /// <summary><paramref name="couples"/> holds the starting couples of the groups that do not draw them from their <c>start</c> block.</summary>
    public FamilySearchModel(
        (ParameterSet Parameters, string[] Groups) sheet,
        FamilySettings settings,
        IReadOnlyDictionary<string, StartingCouple[]> couples,
        Engine engine
    )
    {
        settings.Check();
        (Parameters, Groups, this.couples, Solver) = (sheet.Parameters, sheet.Groups, couples, new(settings, engine));
        foreach (string group in Groups)
            Check(new(Parameters, group));
    }

    public override string Name => Kind;

    public override ParameterSet Parameters { get; }

    public override IReadOnlyList<string> Groups { get; }

    public override IReadOnlyList<string> Blocks => FamilyParameters.Blocks;

    public override string? Roughness =>
        Settings.SimulatedCopies is not null
            ? "simulated couples jump from one choice to another (solver.moments = \"exact\" is smooth)"
        : Selected.Any(group => Parameters[$"{group}.couple.has_wealth"] == 0)
            ? "without wealth, reservation wages jump from cell to cell"
        : null;

    public CoupleSolver Solver { get; private set; }

    public FamilySettings Settings => Solver.Settings;

    /// <summary>Choices flip one grid point at a time, so a derivative must span some hundreds of flips.</summary>
    internal override double MinimumDerivativeStep => 0.02;

    internal override Vocabulary Vocabulary => FamilyDescription.Vocabulary(this);

    public (string Name, Model Model)? Alternative =>
        Groups.Any(group => Parameters[$"{group}.couple.risk_aversion"] == 0) ? null
        : Settings.Mode == FamilyMode.Converged
            ? ($"Ours, {Settings.ReplicationSteps} steps", With(Settings with { Mode = FamilyMode.Replication }))
        : ("Ours, converged", With(Settings with { Mode = FamilyMode.Converged }));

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
        string[] labels = [.. FamilyParameters.TypesOf(scenario).Select(type => type.Label)];
        long firstId = FirstId(scenario.Group, people);
        foreach (var batch in Draw(scenario, people, seed, run.Threads).Index().Chunk(1024))
        {
            var rows = batch
                .SelectMany(couple =>
                    couple.Item.Months.Select(month =>
                        (Id: firstId + couple.Index, couple.Item.Type, couple.Item.Rules, Seen: month)
                    )
                )
                .ToArray();
            Column Of(string name, Func<CoupleMonth, double> value, string[]? names = null) =>
                new(name, Array.ConvertAll(rows, row => value(row.Seen)), names);
            static double Flag(bool? laidOff) =>
                laidOff is null ? double.NaN
                : laidOff.Value ? 1
                : 0;
            yield return new(
                rows.Length,
                [
                    new("person", Array.ConvertAll(rows, row => (double)row.Id)),
                    Of("group", _ => 0, [scenario.Group]),
                    new("type", Array.ConvertAll(rows, row => (double)row.Type), labels),
                    Of("month", seen => seen.Month),
                    Of("status", seen => seen.Status, CoupleMoments.Statuses),
                    Of("wage_husband", seen => seen.Husband.Wage),
                    Of("wage_wife", seen => seen.Wife.Wage),
                    Of("wealth", seen => seen.Wealth),
                    new(
                        "consumption",
                        Array.ConvertAll(rows, row =>
                            row.Rules.Consumption(
                                row.Rules.PositionOf(row.Seen.Wealth),
                                row.Seen.Husband.Job,
                                row.Seen.Wife.Job
                            )
                        )
                    ),
                    Of("layoff_husband", seen => Flag(seen.Husband.LaidOff)),
                    Of("layoff_wife", seen => Flag(seen.Wife.LaidOff)),
                ]
            );
        }
    }

    public override Targets Sample(Scenario scenario, int people, long seed)
    {
        string group = GroupNamed(scenario.Group);
        var timings = CoupleTiming.In(Data, group);
        var random = new KeyedRandom((ulong)seed).For(group).For("interviews");
        var seen = Draw(scenario, people, seed, 1)
            .Select(
                (couple, i) =>
                    timings.Count == 0 ? couple.Months : CoupleTiming.Seen(couple.Months, timings, random.For(i))
            );
        return CoupleHistory.ToTargets([(group, [.. seen])], Settings, new() { Threads = 1 }, Data);
    }

    public FamilySearchModel With(FamilySettings settings) => With(settings, couples);

    public FamilySearchModel StartingFrom(IReadOnlyDictionary<string, StartingCouple[]> given) =>
        With(Settings, given.UnionBy(couples, pair => pair.Key).ToDictionary());

    public bool HasCouples(string group) => couples.ContainsKey(group);

    public (CoupleType Type, CoupleRules Rules)[] SolveTypes(
        Scenario scenario,
        int threads,
        FamilySolution? near = null
    )
    {
        Check(scenario);
        var solved = (near?.Types ?? [])
            .DistinctBy(known => known.Type.Household)
            .ToDictionary(known => known.Type.Household, known => known.Rules);
        return
        [
            .. FamilyParameters
                .TypesOf(scenario)
                .Select(type =>
                    (
                        type,
                        solved.GetValueOrDefault(type.Household)
                            ?? (
                                solved[type.Household] = Solver.Solve(
                                    type.Household,
                                    threads,
                                    near?.Types.FirstOrDefault(known => known.Type.Label == type.Label)?.Rules
                                )
                            )
                    )
                ),
        ];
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
        [FamilyDescription.Rules(this, parameters, run)];

    public Description Describe(ParameterSet parameters, RunOptions run) => FamilyDescription.Of(this, parameters, run);

    private FamilySearchModel With(FamilySettings settings, IReadOnlyDictionary<string, StartingCouple[]> starts) =>
        new((Parameters, [.. Groups]), settings, starts, Solver.Engine) { Selected = Selected, Data = Data };

    private FamilySolution Solve(Scenario scenario, SolveOptions options, Dictionary<string, Timing> timings)
    {
        string group = GroupNamed(scenario.Group);
        var (start, run) = (StartOf(scenario), new RunOptions { Threads = options.Threads });
        var layout = new CoupleMoments(group, Settings, spreads: true, timings);
        var near = options.Near is FamilySolution solution && solution.Solver == Solver ? solution : null;
        var types = SolveTypes(scenario, options.Threads, near);
        bool sameMonths =
            near is not null
            && near.Start.AsSpan().SequenceEqual(start)
            && near.Layout.Timings.SequenceEqual(layout.Timings);
        // There are about twenty times as many drawn couples as a survey has.
        int? times = HasCouples(scenario.SourceOf("start"))
            ? Settings.SimulatedCopies
            : (Settings.SimulatedCopies + 19) / 20;
        var random = new KeyedRandom((ulong)Settings.Seed);
        ClusteredRatios.Sums Tally(CoupleRules rules) =>
            times is { } copies
                ? new CoupleSimulator(rules, Settings.Wages()).Tally(start, copies, random, layout, run)
                : new ExactCouples(Solver, rules, layout).Tally(start);
        var solved = (times is null ? run : run.Inner).Map(types.Length, i =>
        {
            var (type, rules) = types[i];
            var known = near?.Types.FirstOrDefault(other => sameMonths && other.Rules == rules);
            return new SolvedCouples(type, rules, known?.Sums ?? Tally(rules));
        });
        return new(group, Solver, layout, start, times, solved)
        {
            Untimed = timings.Count == 0 ? null : timed => Solve(scenario, options with { Near = timed }, []),
        };
    }

    private StartingCouple[] StartOf(Scenario scenario)
    {
        string source = scenario.SourceOf("start");
        var start = couples.GetValueOrDefault(source)
            ?? (
                Parameters.Has($"{source}.start.ee.share")
                    ? StartingDistribution.Of(scenario.InitialState ?? scenario.Parameters, source, Settings.Months)
                    : throw new InputException(
                        $"{source} has no starting couples. Give it a [groups.NAME.start] table, or name a file of couples in settings.couples."
                    )
            );
        return FamilyParameters.Switch(scenario, "equal_markets")
            ? Array.ConvertAll(start, couple => couple with { HerWage = couple.HisWage })
            : start;
    }

    /// <summary>Couples drawn from the starting ones by weight, each with a type drawn by share.</summary>
    private IEnumerable<(int Type, CoupleRules Rules, CoupleMonth[] Months)> Draw(
        Scenario scenario,
        int people,
        long seed,
        int threads
    )
    {
        var (start, types, random) = (
            StartOf(scenario),
            SolveTypes(scenario, threads),
            new KeyedRandom((ulong)seed).For(scenario.Group)
        );
        var simulators = Array.ConvertAll(types, type => new CoupleSimulator(type.Rules, Settings.Wages()));
        double[] weights = CoupleSimulator.Cumulative(start.Select(couple => couple.Weight)),
            shares = CoupleSimulator.Cumulative(types.Select(type => type.Type.Share));
        for (int person = 0; person < people; person++)
        {
            var own = random.For(person);
            int type = CoupleSimulator.Pick(shares, own.Uniform(-1));
            yield return (
                type,
                simulators[type].Rules,
                simulators[type].Follow(start[CoupleSimulator.Pick(weights, own.Uniform(-2))] with { Weight = 1 }, own)
            );
        }
    }
}
