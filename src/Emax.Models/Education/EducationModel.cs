using static Emax.Models.Education.Schooling;

namespace Emax.Models.Education;

/// <summary>Schooling, work, marriage and children over the life cycle (Eckstein, Keane and Lifshitz 2024). A group is a race and a birth cohort.</summary>
internal sealed class EducationModel
    : Model,
        IFollowsObservation,
        IUsesRandomDraws,
        IDescribesItself,
        IDescribesGaps,
        IHasMomentScales
{
    public const string Kind = "education-and-marriage";

    /// <summary>The first parts of the paths that all cells share.</summary>
    public static readonly string[] SharedKeys = ["preferences", "terminal", "welfare", "settings"];

    private const int PerChunk = 250;
    private static readonly string[] AllBlocks = ["background", "labor", "marriage", "other"];

    private readonly IReadOnlyList<TaxYear> taxes;
    private readonly Engine engine;
    private readonly HashSet<object> solving = [];
    private readonly BufferPool<float> pool = new(keeps: true);

    public EducationModel(
        IEnumerable<KeyValuePair<string, double>> values,
        EducationSettings settings,
        IReadOnlyList<TaxYear> taxes,
        Engine engine
    )
    {
        settings.Check();
        var (sheet, declared) = (new ParameterSheet(values), new HashSet<string>());
        (Settings, this.taxes, this.engine, Groups) = (
            settings,
            taxes,
            engine,
            CheckGroups(sheet.PartsAfter("").Except(SharedKeys, StringComparer.OrdinalIgnoreCase))
        );
        foreach (string group in Groups)
        {
            _ = new Society(
                (name, scale, domain, usual) =>
                {
                    string path = PathOf(name, _ => group);
                    if (declared.Add(path))
                        sheet.Take(
                            "",
                            new(path, usual)
                            {
                                Domain = domain ?? Domain.Real,
                                Scale = scale,
                                Calibrated =
                                    name.Split('.')[0] is "settings" or "welfare" or "other" || !double.IsNaN(usual),
                            }
                        );
                    return 0.5;
                }
            );
            bool explicitShares = Education.Backgrounds.Names.Any(name => sheet.Has($"{group}.background.{name}"));
            foreach (string name in explicitShares ? Education.Backgrounds.Names : [])
                sheet.Take(
                    $"{group}.background.",
                    ParameterSheet.Required(name, Domain.Probability, 0.3) with
                    {
                        ShareOf = $"{group}'s backgrounds",
                        Calibrated = true,
                    }
                );
            if (!explicitShares)
                sheet.Take(
                    $"{group}.background.",
                    new("cohort", sheet.Peek($"{group}.other.cohort") ?? double.NaN) { Calibrated = true }
                );
        }
        Parameters = sheet.Finish();
        foreach (string group in Groups)
            Check(new(Parameters, group));
    }

    public EducationSettings Settings { get; private set; }

    public override string Name => Kind;

    public override ParameterSet Parameters { get; }

    public override IReadOnlyList<string> Groups { get; }

    public override IReadOnlyList<string> Blocks => AllBlocks;

    public override string? Roughness => "simulated lives jump from one choice to another";

    internal override Vocabulary Vocabulary => EducationDescription.Vocabulary(Settings);

    /// <summary>The data that the model is set to be compared with.</summary>
    private MomentSet? Data { get; set; }

    public double ScaleOf(Moment moment) => EducationDescription.ScaleOf(moment, Settings);

    public override void Check(Scenario scenario) => SocietyOf(scenario);

    public Society SocietyOf(Scenario scenario)
    {
        var society = new Society((name, _, _, _) => scenario.Parameters[PathOf(name, scenario.SourceOf)])
        {
            Backgrounds = Education.Backgrounds.Of(scenario.Parameters, scenario.SourceOf("background")),
            Taxes = taxes,
        };
        Checks.That(
            double.IsInteger(society.Cohort),
            $"{scenario.SourceOf("other")}.other.cohort",
            $"is {Text.Number(society.Cohort)}, but must be a year of birth."
        );
        Checks.That(
            society.JointTaxes is 0 or 1,
            "settings.joint_taxation",
            $"is {Text.Number(society.JointTaxes)}, but must be 0 or 1."
        );
        Checks.That(
            Math.Abs(society.Substitution) >= 0.01,
            "preferences.ces_rho",
            $"is {Text.Number(society.Substitution)}, but must be at least 0.01 away from 0."
        );
        Checks.That(
            society.Sexes.Sum(sex => sex.TimeWeight) <= 1,
            "preferences.women.ces_time_weight",
            "and the men's must sum to at most 1."
        );
        return society;
    }

    public SolvedCell SolveCell(Scenario scenario, int threads, int? lastAge = null)
    {
        var society = SocietyOf(scenario);
        return new(society, Settings, lastAge ?? Settings.LastAgeOf(society.Cohort), engine, pool, threads);
    }

    public override Solution Solve(Scenario scenario, SolveOptions options)
    {
        var (group, run) = (GroupNamed(scenario.Group), new RunOptions { Threads = options.Threads });
        var moments = WithCell(scenario, options.Threads, cell => MomentsOf(cell, group, Settings.People, run, Data));
        return new CellSolution(moments.Observed, moments.Population, engine.Notice);
    }

    /// <summary>The moments of the whole population.</summary>
    public MomentSet MomentsOf(SolvedCell cell, string group, int peopleOfEachSex, RunOptions run) =>
        MomentsOf(cell, group, peopleOfEachSex, run, null).Population;

    public override IEnumerable<Frame> Simulate(Scenario scenario, int people, long seed, RunOptions run)
    {
        using var cell = SolveCell(scenario, run.Threads, Settings.RetirementAge);
        var (lives, firstId) = (new Lives(cell), FirstId(scenario.Group, people));
        foreach (int[] batch in Enumerable.Range(0, people).Chunk(1024))
        {
            var rows = run.Map(batch.Length, i => Follow(lives, batch[i], SampleOf(scenario, seed)))
                .SelectMany((life, i) => life.Select(year => (Id: firstId + batch[i], Year: year)))
                .ToArray();
            Column Of(string name, Func<LifeYear, double> value, string[]? labels = null) =>
                new(name, Array.ConvertAll(rows, row => value(row.Year)), labels);
            yield return new(
                rows.Length,
                [
                    new("person", Array.ConvertAll(rows, row => (double)row.Id)),
                    Of("group", _ => 0, [scenario.Group]),
                    Of("year", year => cell.Society.Cohort + year.Age),
                    Of("age", year => year.Age),
                    Of("sex", year => year.Sex, Sexes),
                    Of("education", year => year.Level, Levels),
                    Of("in_school", year => year.InSchool ? 1 : 0),
                    Of(
                        "marital",
                        year => (int)year.Marital,
                        [.. Enum.GetValues<LifeYear.Standing>().Select(standing => Text.Name(standing))]
                    ),
                    Of("hours", year => year.Hours, EducationDescription.Hours),
                    Of("wage", year => year.Wage),
                    Of("children", year => year.Children),
                    Of("pregnant", year => year.Pregnant ? 1 : 0),
                    Of("poor_health", year => year.Health),
                    Of("welfare", year => year.Welfare),
                    Of("spouse_education", year => year.SpouseLevel < 0 ? double.NaN : year.SpouseLevel, Levels),
                ]
            );
        }
    }

    public override Targets Sample(Scenario scenario, int people, long seed) => WithCell(scenario, 1, cell =>
        {
            string group = GroupNamed(scenario.Group);
            Moment[] own = [.. Data?.Where(moment => moment.Key.Group == group && moment.Value is not null) ?? []];
            var survey = own.Length > 0 ? new LifeSurvey(own) : null;
            var (lives, random) = (new Lives(cell), SampleOf(scenario, seed));
            var places = random.For("interviews");
            LifeYear[] Seen(int person)
            {
                var life = Follow(lives, person, random);
                return survey?.Seen(life, places.Uniform(person)) ?? life;
            }

            LifeYear[][] sample = [.. Enumerable.Range(0, people).Select(Seen).Where(life => life.Length > 0)];
            return EducationMoments.ToTargets([(group, cell.LastAge, sample)], new() { Threads = 1 }, Data);
        });

    public Model ObservedLike(MomentSet data)
    {
        foreach (var moment in data)
        {
            bool known = EducationMoments.Bands.TryGetValue(moment.Key with { Group = "" }, out var band);
            if (known && moment.Timing is { Count: var count } && count != band.Ages)
            {
                throw new InputException(
                    $"The timing of {moment.Key} has {Text.Count(count, "number")}, "
                        + $"but its band has {Text.Count(band.Ages, "age")}."
                );
            }
        }
        var copy = Copy<EducationModel>();
        copy.Data = data;
        return copy;
    }

    public Model Reseeded(long seed)
    {
        var copy = Copy<EducationModel>();
        copy.Settings = Settings with { Seed = seed };
        return copy;
    }

    public Description Describe(ParameterSet parameters, RunOptions run) => EducationDescription.Of(this, parameters);

    public Description Describe(IReadOnlyList<Decomposition> decompositions, ParameterSet parameters, RunOptions run) =>
        EducationDescription.Steps(this, decompositions, parameters, run);

    /// <summary>
    /// The same lives in full, and with the ages of each band weighted as in <paramref name="data"/>. Every cell has
    /// the same random numbers, so that a swap of blocks changes nothing else.
    /// </summary>
    private (MomentSet Population, MomentSet Observed) MomentsOf(
        SolvedCell cell,
        string group,
        int peopleOfEachSex,
        RunOptions run,
        MomentSet? data
    )
    {
        var (moments, lives, people) = (
            new EducationMoments(group, cell.LastAge),
            new Lives(cell),
            2 * peopleOfEachSex
        );
        double[][]? factors = moments.FactorsUnder(data);
        ClusteredRatios.Sums Empty() => new(moments.Ratios);
        (ClusteredRatios.Sums Whole, ClusteredRatios.Sums Timed) Tally(int chunk)
        {
            var (whole, timed) = (Empty(), Empty());
            for (int person = chunk * PerChunk; person < Math.Min(people, (chunk + 1) * PerChunk); person++)
            {
                var life = Follow(lives, person, new((ulong)Settings.Seed));
                moments.Observe(whole, life);
                if (factors is not null)
                    moments.Observe(timed, life, factors);
            }
            return (whole, timed);
        }

        var (total, observed) = (Empty(), Empty());
        foreach (int[] round in Enumerable.Range(0, (people + PerChunk - 1) / PerChunk).Chunk(1024))
        {
            foreach (var part in run.Map(round.Length, i => Tally(round[i])))
            {
                total.Add(part.Whole);
                observed.Add(part.Timed);
            }
        }
        var population = new MomentSet(moments.Ratios.Of(total, 1));
        Moment WithTiming(Moment moment) => moment with { Timing = data?.Find(moment.Key)?.Timing };
        return (population, factors is null ? population : new(moments.Ratios.Of(observed, 1).Select(WithTiming)));
    }

    /// <summary>Threads wait their turn where the memory holds fewer solves than there are threads.</summary>
    private T WithCell<T>(Scenario scenario, int threads, Func<SolvedCell, T> use)
    {
        int places = (int)
            Math.Clamp(0.8 * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Settings.BytesPerSolve, 1, int.MaxValue);
        var turn = new object();
        lock (solving)
        {
            while (solving.Count >= places)
                Monitor.Wait(solving);
            solving.Add(turn);
        }
        try
        {
            using var cell = SolveCell(scenario, threads);
            return use(cell);
        }
        finally
        {
            lock (solving)
            {
                solving.Remove(turn);
                Monitor.Pulse(solving);
            }
        }
    }

    /// <summary>Women and men alternate.</summary>
    private static LifeYear[] Follow(Lives lives, int person, KeyedRandom random) =>
        lives.Follow(person % 2, random.For(person % 2).For(person / 2));

    /// <summary>A sample's draws are never those behind the model's own moments.</summary>
    private static KeyedRandom SampleOf(Scenario scenario, long seed) =>
        new KeyedRandom((ulong)seed).For(scenario.Group);

    private static string PathOf(string name, Func<string, string> groupOf) =>
        name[..name.IndexOf('.', StringComparison.Ordinal)] is var block && AllBlocks.Contains(block)
            ? $"{groupOf(block)}.{name}"
            : name;

    private sealed class CellSolution(MomentSet observed, MomentSet population, string? notice) : Solution(observed)
    {
        public override IReadOnlyList<string> Warnings => notice is null ? [] : [notice];

        public override IEnumerable<Outcome> Outcomes(bool byType)
        {
            using var whole = new Solution(population);
            return whole.Outcomes(byType);
        }
    }
}
