namespace Emax.Models.Education;

/// <summary>
/// Schooling, work, marriage and children over the life cycle (Eckstein, Keane and Lifshitz 2024). A group is a race
/// and a birth cohort.
/// </summary>
internal sealed class EducationModel
    : Model,
        IFollowsObservation,
        IUsesRandomDraws,
        IDescribesItself,
        IDescribesGaps,
        IHasFinerGrids,
        IHasCoarseGrids,
        IHasMomentScales
{
    public const string Kind = "education-and-marriage";

    /// <summary>The first parts of the paths that all cells share.</summary>
    public static readonly string[] SharedKeys = ["preferences", "terminal", "welfare", "settings"];

    private const int PeoplePerFrame = 1024;

    private readonly IReadOnlyList<TaxYear> taxes;
    private readonly Engine engine;
    private readonly MemoryGate memory = new();
    private readonly BufferPool<float> pool = new(mostKept: long.MaxValue);
    private readonly BufferPool<ByChildren> smoothPool = new(mostKept: long.MaxValue);

    public EducationModel(
        IEnumerable<KeyValuePair<string, double>> values,
        EducationSettings settings,
        IReadOnlyList<TaxYear> taxes,
        Engine engine
    )
    {
        settings.Check();
        Settings = settings;
        this.taxes = taxes;
        this.engine = engine;

        var sheet = new ParameterSheet(values);
        Groups = CheckGroups(sheet.PartsAfter("").Except(SharedKeys, StringComparer.OrdinalIgnoreCase));
        Parameters = EducationParameters.Declare(sheet, Groups, settings.Choices);
        foreach (string group in Groups)
            Check(new(Parameters, group));
    }

    public EducationSettings Settings { get; private set; }

    public override string Name => Kind;

    public override ParameterSet Parameters { get; }

    public override IReadOnlyList<string> Groups { get; }

    public override IReadOnlyList<string> Blocks => EducationParameters.Blocks;

    public override string? Roughness => IsSmooth ? null : "simulated lives jump from one choice to another";

    internal override bool SolvesInParallel => !IsSmooth;

    internal override Vocabulary Vocabulary => EducationVocabulary.Of(Settings);

    /// <summary>The data that the model is set to be compared with.</summary>
    private MomentSet? Data { get; set; }

    private bool IsSmooth => Settings.Choices == ChoiceRule.Smooth;

    public double ScaleOf(Moment moment) => MomentDefinitions.ScaleOf(moment, Settings);

    public override void Check(Scenario scenario) => SocietyOf(scenario);

    public Society SocietyOf(Scenario scenario) => EducationParameters.Read(scenario, taxes, Settings.Choices);

    public ISolvedCell SolveCell(Scenario scenario, int threads, int? lastAge = null)
    {
        var society = SocietyOf(scenario);
        int last = lastAge ?? Settings.LastAgeOf(society.Cohort);
        return IsSmooth
            ? new SmoothCell(new(society, Settings), Settings.RetirementAge, last, smoothPool)
            : new SolvedCell(society, Settings, last, engine, pool, threads);
    }

    public override Solution Solve(Scenario scenario, SolveOptions options)
    {
        string group = GroupNamed(scenario.Group);
        string? notice = IsSmooth ? null : engine.Notice;

        // In a search over several cells, most trials change only one of them.
        if (
            options.Near is CellSolution near
            && near.Model == this
            && EducationParameters.AreSame(near.Scenario, scenario, path => Affects(path, group))
        )
            return new CellSolution(this, scenario, near.Both, notice);

        var moments = WithCell(scenario, options.Threads, cell =>
            cell is SmoothCell smooth
                ? ExpectedMoments.Of(smooth, group, Data)
                : SimulatedMoments.Of(cell, group, 2 * Settings.People, Settings.Seed, Data, options.Run)
        );
        return new CellSolution(this, scenario, moments, notice);
    }

    /// <summary>The moments of simulated lives, over all ages alike.</summary>
    public MomentSet MomentsOf(ISolvedCell cell, string group, int peopleOfEachSex, RunOptions run) =>
        SimulatedMoments.Of(cell, group, 2 * peopleOfEachSex, Settings.Seed, data: null, run).Population;

    public override IEnumerable<Frame> Simulate(Scenario scenario, int people, long seed, RunOptions run)
    {
        using var cell = SolveCell(scenario, run.Threads, Settings.RetirementAge);
        var simulator = cell.Simulator();
        var random = SampleDraws(scenario, seed);
        long firstId = FirstId(scenario.Group, people);
        var everyone = run.Counting(Enumerable.Range(0, people), people, $"Simulating {scenario.Group}");
        foreach (int[] batch in everyone.Chunk(PeoplePerFrame))
        {
            var lives = run.Map(batch.Length, i => simulator.Follow(batch[i], random));
            yield return LifeColumns.Of(lives, firstId + batch[0], scenario.Group, cell.Society.Cohort);
        }
    }

    public override Targets Sample(Scenario scenario, int people, long seed) =>
        WithCell(scenario, threads: 1, cell => Sample(cell, scenario, people, seed));

    public Model ObservedLike(MomentSet data)
    {
        foreach (var moment in data)
            CheckTiming(moment);
        var copy = Copy<EducationModel>();
        copy.Data = data;
        return copy;
    }

    /// <summary>The same people are simulated, so that the solver alone makes any difference.</summary>
    public Model OnFinerGrids()
    {
        var copy = Copy<EducationModel>();
        copy.Settings = Settings with
        {
            Knots = Settings.Knots + 1,
            Draws = 2 * Settings.Draws,
            WageNodes = Settings.WageNodes + 1,
        };
        copy.Settings.Check();
        return copy;
    }

    public Model OnCoarseGrids()
    {
        var copy = Copy<EducationModel>();
        copy.Settings = Settings with { Knots = EducationSettings.FewestKnots };
        return copy;
    }

    public Model Reseeded(long seed)
    {
        var copy = Copy<EducationModel>();
        copy.Settings = Settings with { Seed = seed };
        return copy;
    }

    public Description Describe(ParameterSet parameters, RunOptions run) => MarketFigures.Describe(this, parameters);

    public Description Describe(IReadOnlyList<Decomposition> decompositions, ParameterSet parameters, RunOptions run) =>
        CumulativeSteps.Describe(this, decompositions, parameters, run);

    /// <summary>A sample's draws are never those behind the model's own moments.</summary>
    private static KeyedRandom SampleDraws(Scenario scenario, long seed) =>
        new KeyedRandom((ulong)seed).For(scenario.Group);

    private static void CheckTiming(Moment moment)
    {
        int? ages = MomentDefinitions.Find(moment.Key)?.Band.Length;
        if (ages is null || moment.Timing is null || moment.Timing.Count == ages)
            return;
        throw new InputException(
            $"The timing of {moment.Key} has {Text.Count(moment.Timing.Count, "number")}, "
                + $"but its band has {Text.Count(ages.Value, "age")}."
        );
    }

    /// <summary>The moments of fresh lives, seen as the data's survey would see them.</summary>
    private Targets Sample(ISolvedCell cell, Scenario scenario, int people, long seed)
    {
        string group = GroupNamed(scenario.Group);
        Moment[] groupData = [.. Data?.Where(moment => moment.Key.Group == group && moment.Value is not null) ?? []];
        var survey = groupData.Length > 0 ? new LifeSurvey(groupData) : null;
        var simulator = cell.Simulator();
        var random = SampleDraws(scenario, seed);
        var places = random.For("interviews");

        var lives = new List<LifeYear[]>();
        for (int person = 0; person < people; person++)
        {
            var life = simulator.Follow(person, random);
            var seen = survey?.Seen(life, places.Uniform(person)) ?? life;
            if (seen.Length > 0)
                lives.Add(seen);
        }
        return EducationMoments.ToTargets([new(group, cell.LastAge, lives)], new() { Threads = 1 }, Data);
    }

    private T WithCell<T>(Scenario scenario, int threads, Func<ISolvedCell, T> use)
    {
        T SolveAndUse()
        {
            using var cell = SolveCell(scenario, threads);
            return use(cell);
        }

        return memory.Run(BytesToSolve(scenario), SolveAndUse);
    }

    private double BytesToSolve(Scenario scenario)
    {
        if (!IsSmooth)
            return Settings.BytesPerSolve;
        var society = SocietyOf(scenario);
        return SmoothCell.Bytes(Couples.Of(society, Settings.Knots), Settings.LastAgeOf(society.Cohort));
    }

    /// <summary>Its moments are timed like the data's, and its outcomes are the whole population's.</summary>
    private sealed class CellSolution(Model model, Scenario scenario, CellMoments moments, string? notice)
        : Solution(moments.Observed)
    {
        public Model Model => model;

        public Scenario Scenario => scenario;

        public CellMoments Both => moments;

        public override IReadOnlyList<string> Warnings => notice is null ? [] : [notice];

        public override IEnumerable<Outcome> Outcomes(bool byType)
        {
            using var whole = new Solution(moments.Population);
            return whole.Outcomes(byType);
        }
    }
}
