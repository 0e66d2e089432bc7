namespace Emax.Models.Matching;

/// <summary>
/// Search and matching over the life cycle, with human capital and three labor-force states (Córdoba, Isojärvi and Li).
/// </summary>
internal sealed class MatchingModel
    : Model,
        IHasPolicyRules,
        IDescribesItself,
        IDescribesGaps,
        IDescribesDraws,
        IRecalibrates
{
    public const string Kind = "life-cycle-matching";

    private const int MostPensionYears = 100;

    private readonly Economy choices;
    private readonly Dictionary<string, GroupLayout> layouts = [];

    /// <summary>It may have no groups, until a calibration gives it some.</summary>
    /// <param name="values">Parameters by path.</param>
    /// <param name="choices">The settings that are not parameters.</param>
    public MatchingModel(IEnumerable<KeyValuePair<string, double>> values, Economy choices)
    {
        var sheet = new ParameterSheet(values);
        Checks.Within("settings.pension_years", choices.PensionYears, 0, MostPensionYears);
        this.choices = choices;
        Groups = [.. sheet.PartsAfter("").Where(part => !part.Equals("settings", StringComparison.OrdinalIgnoreCase))];
        if (Groups.Count > 0)
            CheckGroups(Groups);

        foreach (string group in Groups)
            layouts[group] = new(sheet, group);
        foreach (var template in Economy.Templates)
            sheet.Take("settings.", template);
        Parameters = sheet.Finish();

        foreach (string group in Groups)
            Check(new(Parameters, group));
    }

    public override string Name => Kind;

    public override ParameterSet Parameters { get; }

    public override IReadOnlyList<string> Groups { get; }

    public override IReadOnlyList<string> Blocks => Workforce.Blocks;

    internal override Vocabulary Vocabulary => MatchingVocabulary.Of(choices);

    public override void Check(Scenario scenario) => WorkforceOf(scenario);

    public override Solution Solve(Scenario scenario, SolveOptions options) => Solve(scenario);

    public MatchingSolution Solve(Scenario scenario) =>
        new(scenario.Group, EconomyOf(scenario.Parameters), WorkforceOf(scenario));

    /// <summary>The model of just these groups, at the parameters that give each its profile exactly.</summary>
    public MatchingModel Calibrated(IReadOnlyList<Profile> profiles, ParameterSet parameters, RunOptions run)
    {
        CheckGroups(profiles.Select(profile => profile.Group));
        var economy = EconomyOf(parameters);
        var valuesByGroup = run.Map(profiles.Count, i =>
        {
            var workforce = Calibration.Of(economy, profiles[i]);
            return workforce.Values(profiles[i].Group).ToList();
        });
        var settingPaths = Economy.Templates.Select(template => Economy.PathOf(template.Path));
        var settings = settingPaths.Select(path => KeyValuePair.Create(path, parameters[path]));
        return new(valuesByGroup.SelectMany(values => values).Concat(settings), choices);
    }

    public override IEnumerable<Frame> Simulate(Scenario scenario, int people, long seed, RunOptions run)
    {
        var random = new KeyedRandom((ulong)seed).For(scenario.Group);
        var careers = new MatchingCareers(Solve(scenario), FirstId(scenario.Group, people), random);
        return careers.Simulate(people);
    }

    public IEnumerable<Table> PolicyRules(ParameterSet parameters, RunOptions run) => [CellTable.Of(this, parameters)];

    public Description Describe(ParameterSet parameters, RunOptions run) =>
        MatchingDescription.Of(this, parameters, draws: null);

    public Description Describe(ParameterDraws draws, RunOptions run) =>
        MatchingDescription.Of(this, Parameters, draws);

    public Description Describe(IReadOnlyList<Decomposition> decompositions, ParameterSet parameters, RunOptions run) =>
        FactorReport.Describe(this, decompositions, parameters, draws: null, run);

    public Description Describe(IReadOnlyList<Decomposition> decompositions, ParameterDraws draws, RunOptions run) =>
        FactorReport.Describe(this, decompositions, Parameters, draws, run);

    public Description Robustness(
        IReadOnlyList<(RobustnessCheck Check, Model Variant)> variants,
        IReadOnlyList<Decomposition> decompositions,
        ParameterSet parameters,
        RunOptions run
    )
    {
        var gaps = decompositions.Select(pair => new FactorDecomposition(this, parameters, pair.From, pair.To));
        var checks = new FactorRobustness(this, [.. gaps], parameters, variants, run);
        return new([checks.ToSection()], []) { Files = [checks.ToFile()] };
    }

    private static void CheckExitsFromWork(string name, Workforce group)
    {
        int t = Array.FindIndex(group.Flows, flows => flows.Stay < -Flows.RoundingSlack);
        if (t < 0)
            return;
        throw new InputException(
            $"{name}, age {group.FirstAge + t}: pi_eu and pi_en sum to {Text.Number(1 - group.Flows[t].Stay)}, "
                + "but a state's exits must sum to at most 1."
        );
    }

    private void CheckSameAges(string group, string donor)
    {
        var own = LayoutOf(group);
        var other = LayoutOf(donor);
        if (own.HasAgesOf(other))
            return;
        throw new InputException(
            $"{group} has ages {own.FirstAge} to {own.LastAge} and {donor} {other.FirstAge} to {other.LastAge}, "
                + "so neither can take the other's parameters."
        );
    }

    private GroupLayout LayoutOf(string group) => layouts[GroupNamed(group)];

    private Economy EconomyOf(ParameterSet parameters) => choices.With(name => parameters[Economy.PathOf(name)]);

    /// <summary>The group's parameters, with any blocks that the scenario has it take from another group.</summary>
    private Workforce WorkforceOf(Scenario scenario)
    {
        double[] ValuesOf(string block) => LayoutOf(scenario.SourceOf(block)).ValuesOf(block, scenario.Parameters);

        if (scenario.Swap is { } swap)
            CheckSameAges(scenario.Group, swap.Donor);
        var group = Workforce.FromBlocks(LayoutOf(scenario.Group).FirstAge, ValuesOf);
        CheckExitsFromWork(scenario.Group, group);
        return group;
    }
}
