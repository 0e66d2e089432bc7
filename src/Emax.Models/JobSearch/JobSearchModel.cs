namespace Emax.Models.JobSearch;

/// <summary>Job search with savings and a borrowing limit (Rendon 2006, 2007).</summary>
public sealed class JobSearchModel
    : Model,
        IFollowsObservation,
        IUsesRandomDraws,
        IHasFinerGrids,
        IHasPolicyRules,
        IHasTangents,
        IDescribesItself,
        INeedsMemoryPerThread,
        IPairsVariants
{
    internal const string Kind = "job-search";
    internal const string InterestRate = "settings.interest_rate";
    internal const string DiscountFactor = "settings.discount_factor";

    private const double HighestInterestRate = 0.5;

    internal static readonly Domain InterestRates = new(0, HighestInterestRate);
    internal static readonly Domain DiscountFactors = new(0.5, 1);

    private readonly Dictionary<string, GroupLayout> layouts;

    /// <summary>
    /// A model from values by path, such as <c>black.labor.1.layoff_rate</c>. The paths give its groups and variants.
    /// </summary>
    public JobSearchModel(
        IEnumerable<KeyValuePair<string, double>> parameters,
        JobSearchSettings? settings = null,
        Backend backend = Backend.Automatic
    )
        : this(parameters, settings ?? new(), Engine.For(backend)) { }

    internal JobSearchModel(
        IEnumerable<KeyValuePair<string, double>> parameters,
        JobSearchSettings settings,
        Engine engine
    )
    {
        settings.Check();
        var sheet = new ParameterSheet(parameters);
        Groups = CheckGroups(sheet.PartsAfter("").Except(["settings"], StringComparer.OrdinalIgnoreCase));
        layouts = Groups.ToDictionary(group => group, group => new GroupLayout(group, sheet));
        TakeRates(sheet);
        Parameters = sheet.Finish("share");
        RequireMemory(settings, threads: 1);
        bool hasSurveyBlock = layouts.Values.Any(layout => layout.Survey.IsGiven);
        Solver = new(settings, engine) { KeepsMasses = hasSurveyBlock || settings.NeedsDistributions };
        foreach (string group in Groups)
            Check(new(Parameters, group));
    }

    /// <summary>Everything that is not a parameter.</summary>
    public JobSearchSettings Settings => Solver.Settings;

    /// <inheritdoc/>
    public override string Name => Kind;

    /// <inheritdoc/>
    public override ParameterSet Parameters { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Groups { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Blocks => GroupLayout.Blocks;

    /// <inheritdoc/>
    public override string? Roughness =>
        Settings switch
        {
            { Method: JobSearchMethod.Grid } =>
                "on the paper's grid, choices jump from point to point (solver.method = \"continuous\" is smooth)",
            { SimulatedCareers: not null } =>
                "simulated careers jump from one choice to another (solver.moments = \"exact\" is smooth)",
            _ => null,
        };

    internal TypeSolver Solver
    {
        get;
        private set
        {
            field = value;
            ForOutcomes = new(value);
        }
    }

    private OutcomeSolver? ForOutcomes { get; set; }

    /// <summary>How samples are observed in a group that has no data; null sees everything in every quarter.</summary>
    internal Func<JobSearchSettings, Interviews?>? Survey { get; init; }

    /// <summary>The data that the model is set to be compared with.</summary>
    private (MomentSet Moments, QuarterWeights Weights)? Data { get; set; }

    internal override Vocabulary Vocabulary => field ??= JobSearchVocabulary.For(Settings);

    /// <summary>Whether the model file sets the results beside a paper's, whose grid is then of interest.</summary>
    internal bool ReplicatesPaper { get; init; }

    /// <inheritdoc/>
    public override Solution Solve(Scenario scenario, SolveOptions options) => SolveTypes(scenario, options);

    /// <inheritdoc/>
    public override void Check(Scenario scenario) =>
        InputException.At(scenario.Group, () => Array.ConvertAll(TypesOf(scenario), Solver.LifeOf));

    /// <inheritdoc/>
    public override IEnumerable<Frame> Simulate(Scenario scenario, int people, long seed, RunOptions run)
    {
        using var solution = SolveTypes(scenario, run.ForSolve);
        foreach (var frame in new SimulatedPeople(solution, seed).Frames(people, FirstId(solution.Group, people), run))
            yield return frame;
    }

    /// <inheritdoc/>
    public override Targets Sample(Scenario scenario, int people, long seed)
    {
        string group = GroupNamed(scenario.Group);
        Moment[] own = [.. Data?.Moments.Where(moment => moment.Key.Group == group && moment.Value is not null) ?? []];
        var survey = own.Length > 0 ? Interviews.Like(own, Settings) : Survey?.Invoke(Settings);
        var design = survey?.Design ?? PanelDesign.Complete;

        // A move out of the last year needs the decision rules up to its end.
        using var solution = WithGaps(design.Gaps.Where(gap => gap > 1)).SolveTypes(scenario, new());
        var panel = new SimulatedPeople(solution, seed).Panel(people, survey);
        var like = own.Length > 0 ? Data?.Moments : null;
        return CareerMoments.From([panel], Settings, design, new() { Threads = 1 }, like);
    }

    internal JobSearchSolution SolveTypes(Scenario scenario, SolveOptions options)
    {
        string group = GroupNamed(scenario.Group);
        var solver = options.OutcomesOnly ? ForOutcomes!.Solver : Solver;
        var types = options.OutcomesOnly
            ? ForOutcomes!.Solve(TypesOf(scenario), options)
            : solver.Solve(TypesOf(scenario), solver.KnownFrom(options.Near), options.Run);
        var errors = layouts[group].Survey.Errors(scenario.Parameters);
        var rates = (scenario.Parameters[InterestRate], scenario.Parameters[DiscountFactor]);
        var surplus = new Surplus(types, scenario.Parameters[InterestRate], TypesOf, options.Run);
        return JobSearchSolution.Of(
            group,
            solver,
            types,
            Data?.Weights,
            errors,
            rates,
            surplus,
            withMoments: !options.OutcomesOnly
        );
    }

    internal override bool AffectsOutcomes(string path) => !SurveyBlock.Holds(path);

    internal WorkerType[] TypesOf(Scenario scenario)
    {
        var types = TypeMix.Of(scenario, group => layouts[GroupNamed(group)]);
        if (scenario.InitialState is not { } baseline)
            return types;
        var atBaseline = TypesOf(scenario with { Parameters = baseline, InitialState = null });
        return [.. types.Zip(atBaseline, StartingAs)];
    }

    internal JobSearchModel With(JobSearchSettings settings, ParameterSet? parameters = null) =>
        new(
            (parameters ?? Parameters).Select(parameter => KeyValuePair.Create(parameter.Path, parameter.Value)),
            settings,
            Solver.Engine
        )
        {
            Selected = Selected,
            Survey = Survey,
            ReplicatesPaper = ReplicatesPaper,
            Data = Data,
        };

    /// <summary>The moments of a scenario whose types are tallied already.</summary>
    internal MomentSet MomentsOf(Scenario scenario, IReadOnlyList<TalliedType> types)
    {
        string group = GroupNamed(scenario.Group);
        var errors = layouts[group].Survey.Errors(scenario.Parameters);
        return new PooledTypes(group, Settings, types).Moments(Data?.Weights, errors);
    }

    Tangents? IHasTangents.TangentsAt(Scenario centre, IReadOnlyList<ParameterSet> nearby, SolveOptions options) =>
        JobSearchTangents.At(this, centre, nearby, options);

    Model IFollowsObservation.ObservedLike(MomentSet data)
    {
        BinEdges.RequireSame(data, Settings);
        var weights = new QuarterWeights(data);
        var settings = Settings.WithMomentsFor([.. data.Select(moment => moment.Key)]) with
        {
            FollowedQuarters = weights.FollowedQuarters(),
        };
        var copy = settings == Settings ? Copy<JobSearchModel>() : With(settings);
        copy.Data = (data, weights);
        return copy;
    }

    Model IUsesRandomDraws.Reseeded(long seed)
    {
        if (Settings.SimulatedCareers is null)
            return this;
        var copy = Copy<JobSearchModel>();
        copy.Solver = Solver.With(Settings with { Seed = seed });
        return copy;
    }

    Model IHasFinerGrids.OnFinerGrids() =>
        With(Settings with { WealthPoints = 2 * Settings.WealthPointCount - 1, WagePoints = 2 * Settings.WagePoints });

    IEnumerable<Table> IHasPolicyRules.PolicyRules(ParameterSet parameters, RunOptions run) =>
        PolicyTables.Of(this, parameters, run);

    Description IDescribesItself.Describe(ParameterSet parameters, RunOptions run) =>
        new JobSearchDescription(this, parameters, run).Build();

    void INeedsMemoryPerThread.RequireMemory(int threads) => RequireMemory(Settings, threads);

    bool IPairsVariants.HasDependentVariants(ParameterSet parameters, string group) =>
        TypeMix.HasDependentVariants(layouts[group], parameters);

    Scenario IPairsVariants.Paired(Scenario scenario, VariantPairing pairing) => scenario with { PairedAs = pairing };

    bool IPairsVariants.BreaksPairing(Scenario scenario) => TypeMix.BreaksPairing(scenario, layouts[scenario.Group]);

    private static void TakeRates(ParameterSheet sheet)
    {
        double given = sheet.Peek(InterestRate) ?? 0;
        Checks.That(
            !(given > HighestInterestRate),
            InterestRate,
            $"is {Text.Number(given)}, but must be a quarterly fraction of at most 0.5: 6% a year is 0.015."
        );
        sheet.Take(
            "",
            new(InterestRate, 0.015)
            {
                Domain = InterestRates,
                Scale = 0.01,
                Calibrated = true,
            }
        );
        sheet.Take(
            "",
            new(DiscountFactor, 0.98)
            {
                Domain = DiscountFactors,
                Scale = 0.02,
                Calibrated = true,
            }
        );
    }

    /// <summary>
    /// Two solutions are alive during a derivative, and each thread has a workspace of two more tables.
    /// </summary>
    private void RequireMemory(JobSearchSettings settings, int threads)
    {
        const double Padding = 8;
        double table = (settings.WagePoints + 1.0) * (settings.WealthPointCount + Padding);
        double policy = table * settings.Calendar().Length;
        int mostTypes = Groups.Max(group => TypesOf(new(Parameters, group)).Length);
        MemoryLimit.RequireForGrid(
            bytes: sizeof(double) * (2 * policy * mostTypes + 2 * table * threads),
            longestArray: policy,
            $"A grid of {settings.WealthPointCount} wealth points by {settings.WagePoints} wage cells",
            threads,
            "solver.wealth_points"
        );
    }

    /// <summary>
    /// Measures a type's wealth at graduation from the borrowing limit that it had before an experiment.
    /// </summary>
    private WorkerType StartingAs(WorkerType type, WorkerType before)
    {
        double limitBefore = Solver.LifeOf(before).BorrowingLimit(1);
        if (limitBefore == Solver.LifeOf(type).BorrowingLimit(1))
            return type;
        return type with { Endowment = type.Endowment with { Floor = limitBefore } };
    }

    private JobSearchModel WithGaps(IEnumerable<int> wanted)
    {
        int[] gaps = [.. wanted.Union(Settings.TransitionGaps).Order()];
        return gaps.Except(Settings.TransitionGaps).Any() ? With(Settings with { TransitionGaps = gaps }) : this;
    }
}
