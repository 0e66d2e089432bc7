using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>A model whose states, shocks, choices, budget and moments are formulas in the model file.</summary>
internal class CustomModel
    : Model,
        IFollowsObservation,
        IHasLikelihood,
        IHasPolicyRules,
        IHasTangents,
        IDescribesItself,
        IJudgesItsSolver,
        INeedsMemoryPerThread
{
    public const string Kind = "custom";

    private readonly Lazy<StateSpace> space;
    private readonly BufferPool<double> pool = new();

    protected CustomModel(ModelDefinition definition, TypeLayout types, Engine engine)
    {
        Definition = definition;
        Types = types;
        Engine = engine;
        space = new(() => new(definition, seeds: []));
        foreach (string group in Groups)
            Check(new(Parameters, group));
    }

    public ModelDefinition Definition { get; }

    public TypeLayout Types { get; }

    public StateSpace Space => space.Value;

    public override string Name => Kind;

    public override ParameterSet Parameters => Types.Parameters;

    public override IReadOnlyList<string> Groups => Types.Groups;

    public override IReadOnlyList<string> Blocks => Types.Blocks;

    public override string? Roughness
    {
        get
        {
            var types = Groups.SelectMany(group => Types.TypesOf(new(Parameters, group)));
            bool hasSharpChoices = types.Any(type => TastesOf(type).TasteShock == 0) && Space.HasChoice;
            if (hasSharpChoices)
                return "without taste shocks, all who are alike switch their choice at once (economy.taste_shock above 0 is smooth)";
            bool hasLinearSavings =
                Definition.Wealth is not null && types.Any(type => TastesOf(type).Utility.RiskAversion == 0);
            return hasLinearSavings ? "without risk aversion, savings jump from nothing to all" : null;
        }
    }

    internal override Vocabulary Vocabulary => field ??= CustomVocabulary.For(Definition);

    protected Engine Engine { get; }

    /// <summary>The data that the model is set to be compared with.</summary>
    protected MomentSet? Data { get; set; }

    public static CustomModel Of(ModelDefinition definition, TypeLayout types, Engine engine) =>
        definition.Wealth is null
            ? new CustomModel(definition, types, engine)
            : new WithWealth(definition, types, engine);

    public override Solution Solve(Scenario scenario, SolveOptions options)
    {
        var types = TypesOf(scenario);
        var (results, policies) = new GroupSolver(this, options, NeedsSums(options)).Solve(types);
        return new CustomSolution(this, GroupNamed(scenario.Group), [.. types.Zip(results)], Data, options.Run.Inner)
        {
            Policies = policies,
        };
    }

    /// <summary>Solves one type, and measures its moments with the parameters of another.</summary>
    public TypeResult ResultOf(PersonType type, PersonType measured, bool makesSums, RunOptions run)
    {
        using var policy = PolicyOf(type, Definition.Horizon.PeriodsMeasured(makesSums), run);
        return ResultOf(policy, measured, makesSums, run);
    }

    public TypeResult ResultOf(Policy policy, PersonType measured, bool makesSums, RunOptions run)
    {
        var type = policy.Life.Type;
        double StakeInConsumption()
        {
            using var whole = PolicyOf(type, Definition.Horizon.Periods ?? 1, run.Inner);
            return LifetimeUtility.StakeInConsumption(whole);
        }
        return TypeResult.Of(policy, makesSums, measured) with { Stake = new(StakeInConsumption) };
    }

    /// <summary>Null where they do not apply. They are written in C alone, so the twin has none.</summary>
    public GroupTangents? TangentsOf(Scenario centre, IReadOnlyList<ParameterSet> nearby, SolveOptions options)
    {
        if (Engine.Kernel is not { } kernel || Definition.Horizon.IsInfinite)
            return null;
        var types = nearby.Select(parameters => TypesOf(centre with { Parameters = parameters }));
        var pooling = new PooledMoments(Definition, GroupNamed(centre.Group), Data);
        return new(new(this, kernel, NeedsSums(options)), TypesOf(centre), [.. types], pooling, options);
    }

    public override void Check(Scenario scenario) => Array.ForEach(TypesOf(scenario), type => TastesOf(type));

    public override IEnumerable<Frame> Simulate(Scenario scenario, int people, long seed, RunOptions run)
    {
        var panel = new SimulatedPanel(this, GroupNamed(scenario.Group), TypesOf(scenario));
        return panel.Frames(people, seed, FirstId(scenario.Group, people), run);
    }

    public override Targets Sample(Scenario scenario, int people, long seed)
    {
        var panel = new SimulatedPanel(this, GroupNamed(scenario.Group), TypesOf(scenario));
        return new SurveyMoments(Definition, panel.AsSurvey(people, seed)) { Like = Data }.Measure(
            new() { Threads = 1 }
        );
    }

    public PersonType[] TypesOf(Scenario scenario) =>
        Types.TypesOf(scenario with { Group = GroupNamed(scenario.Group) });

    public Tastes TastesOf(PersonType type) => new(Definition, new(Definition, type));

    /// <summary>Solves a type, with the rules of its first periods.</summary>
    public Policy PolicyOf(PersonType type, int periods, RunOptions run, int sharing = 1) =>
        Policy.Solve(SolverOf(type, Space, run), period => period <= periods, sharing);

    public PeriodSolver SolverOf(PersonType type, StateSpace states, RunOptions run) =>
        SolverOf(new(Definition, states, type), run);

    public PeriodSolver SolverOf(Life life, RunOptions run)
    {
        ICustomSteps steps = Engine.Kernel is { } kernel ? new CustomKernel(kernel, run.Threads) : new ManagedSteps();
        return new(life, steps, pool, run.Cancellation);
    }

    Model IFollowsObservation.ObservedLike(MomentSet data)
    {
        var copy = Copy<CustomModel>();
        copy.Data = data;
        return copy;
    }

    ILikelihood IHasLikelihood.LikelihoodOf(ObservedHistories data, Unobserved unobserved) =>
        new MoveLikelihood(this, data, unobserved);

    Tangents? IHasTangents.TangentsAt(Scenario centre, IReadOnlyList<ParameterSet> nearby, SolveOptions options) =>
        TangentsOf(centre, nearby, options) is { BeatDifferences: true } tangents ? tangents.Find() : null;

    IEnumerable<Table> IHasPolicyRules.PolicyRules(ParameterSet parameters, RunOptions run) =>
        new RuleTables(this, parameters, run).All();

    Description IDescribesItself.Describe(ParameterSet parameters, RunOptions run) =>
        new([new RuleFigures(this, parameters, run).Build(), new SolverSection(this, parameters, run).Build()], []);

    Section IJudgesItsSolver.JudgeSolver(ParameterSet parameters, RunOptions run) =>
        new SolverSection(this, parameters, run).Build();

    void INeedsMemoryPerThread.RequireMemory(int threads) => Space.RequireMemory(threads);

    /// <summary>
    /// An estimation goes without the sums that its data lacks, since each takes a pass over the whole life.
    /// </summary>
    private bool NeedsSums(SolveOptions options)
    {
        bool IsWanted(MomentDefinition sum) =>
            options.OutcomesOnly || Data is null || Data.Any(moment => moment.Key.Variable == sum.Name);
        return Definition.Moments.Any(moment => moment.IsSum && IsWanted(moment));
    }

    private sealed class WithWealth(ModelDefinition definition, TypeLayout types, Engine engine)
        : CustomModel(definition, types, engine),
            IHasFinerGrids
    {
        public Model OnFinerGrids()
        {
            var wealth = Definition.Wealth! with { Points = 2 * Definition.Wealth.Points - 1 };
            return new WithWealth(Definition with { Wealth = wealth }, Types, Engine)
            {
                Selected = Selected,
                Data = Data,
            };
        }
    }
}
