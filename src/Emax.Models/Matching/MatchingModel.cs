namespace Emax.Models.Matching;

/// <summary>Search and matching over the life cycle, with human capital and three labor-force states (Córdoba, Isojärvi and Li).</summary>
internal sealed class MatchingModel : Model, IHasPolicyRules, IDescribesItself, IDescribesGaps
{
    public const string Kind = "life-cycle-matching";

    private readonly Economy choices;
    private readonly Dictionary<string, (int FirstAge, int LastAge, int[][] Blocks)> layouts = [];

    /// <summary>It may have no groups, until a calibration gives it some.</summary>
    /// <param name="values">Parameters by path.</param>
    /// <param name="choices">The settings that are not parameters.</param>
    /// <param name="robustness">By setting, other values at which to calibrate and decompose again.</param>
    public MatchingModel(
        IEnumerable<KeyValuePair<string, double>> values,
        Economy choices,
        IReadOnlyList<(string Setting, double Value)> robustness
    )
    {
        var sheet = new ParameterSheet(values);
        Checks.Within("settings.pension_years", choices.PensionYears, 0, 100);
        (this.choices, Robustness, Groups) = (
            choices,
            robustness,
            [.. sheet.PartsAfter("").Where(part => !part.Equals("settings", StringComparison.OrdinalIgnoreCase))]
        );
        foreach (string group in Groups.Count > 0 ? CheckGroups(Groups) : [])
        {
            int[] ages =
            [
                .. sheet
                    .PartsAfter($"{group}.{Workforce.ReturnsName}.")
                    .Select(age => int.TryParse(age, out int number) ? number : -1)
                    .Where(age => age >= 0)
                    .Order(),
            ];
            Checks.That(
                ages.Length > 1 && ages[^1] - ages[0] < Profile.MostAges,
                $"{group}.{Workforce.ReturnsName}",
                $"must have a value for each age, from 2 to {Profile.MostAges} of them."
            );
            layouts[group] = (
                ages[0],
                ages[^1],
                [
                    .. Workforce
                        .Paths(ages[0], ages[^1])
                        .Zip(Workforce.Blocks, (paths, block) =>
                            Array.ConvertAll(paths, path => sheet.Take($"{group}.", Template(group, block, path)))
                        ),
                ]
            );
        }
        foreach (var template in Economy.Templates)
            sheet.Take("settings.", template);
        Parameters = sheet.Finish();
        foreach (string group in Groups)
            Check(new(Parameters, group));
        foreach (var (setting, value) in robustness)
            Parameters.With($"settings.{setting}", value);
    }

    public override string Name => Kind;

    public override ParameterSet Parameters { get; }

    public override IReadOnlyList<string> Groups { get; }

    public override IReadOnlyList<string> Blocks => Workforce.Blocks;

    public IReadOnlyList<(string Setting, double Value)> Robustness { get; }

    internal override Vocabulary Vocabulary => MatchingDescription.Vocabulary(choices);

    public override void Check(Scenario scenario) => GroupOf(scenario);

    public override Solution Solve(Scenario scenario, SolveOptions options) => Solve(scenario);

    public MatchingSolution Solve(Scenario scenario) =>
        new(scenario.Group, EconomyOf(scenario.Parameters), GroupOf(scenario));

    public Economy EconomyOf(ParameterSet parameters) => choices.With(name => parameters[$"settings.{name}"]);

    /// <summary>The model of just these groups, at the parameters that give each its profile exactly.</summary>
    public MatchingModel Calibrated(IReadOnlyList<Profile> profiles, ParameterSet parameters, RunOptions run)
    {
        CheckGroups(profiles.Select(profile => profile.Group));
        var groups = run.Map(profiles.Count, i =>
            Calibration.Of(EconomyOf(parameters), profiles[i]).Values(profiles[i].Group).ToList()
        );
        var settings = Economy
            .Templates.Select(template => $"settings.{template.Path}")
            .Select(path => KeyValuePair.Create(path, parameters[path]));
        return new(groups.SelectMany(values => values).Concat(settings), choices, Robustness);
    }

    public override IEnumerable<Frame> Simulate(Scenario scenario, int people, long seed, RunOptions run) =>
        MatchingCareers.Of(
            Solve(scenario),
            scenario.Group,
            people,
            FirstId(scenario.Group, people),
            new KeyedRandom((ulong)seed).For(scenario.Group)
        );

    public IEnumerable<Table> PolicyRules(ParameterSet parameters, RunOptions run) =>
        [MatchingDescription.Cells(this, parameters)];

    public Description Describe(ParameterSet parameters, RunOptions run) => MatchingDescription.Of(this, parameters);

    public Description Describe(IReadOnlyList<Decomposition> decompositions, ParameterSet parameters, RunOptions run) =>
        FactorDecomposition.Describe(this, decompositions, parameters, run);

    private static Parameter Template(string group, string block, string path) =>
        block switch
        {
            Workforce.ReturnsName => ParameterSheet.Required(path, new(-50, 50), 0.05),
            Workforce.SharesName => ParameterSheet.Required(path, Domain.Probability, 0.3) with
            {
                ShareOf = $"{group}'s first age",
                Calibrated = true,
            },
            Workforce.ProductivityName => new(path, double.NaN) { Domain = Domain.Positive },
            Workforce.EfficiencyName or Workforce.EffortName => new(path, double.NaN) { Domain = Domain.NonNegative },
            _ => ParameterSheet.Required(path, Domain.Probability, 0.1) with { Calibrated = true },
        };

    private Workforce GroupOf(Scenario scenario)
    {
        var own = layouts[GroupNamed(scenario.Group)];
        if (
            scenario.Swap is { } swap
            && layouts[GroupNamed(swap.Donor)] is var donor
            && (donor.FirstAge, donor.LastAge) != (own.FirstAge, own.LastAge)
        )
            throw new InputException(
                $"{scenario.Group} has ages {own.FirstAge} to {own.LastAge} and {swap.Donor} {donor.FirstAge} to {donor.LastAge}, so neither can take the other's parameters."
            );
        var group = Workforce.Of(
            own.FirstAge,
            [
                .. Blocks.Select(
                    (block, b) =>
                        Array.ConvertAll(
                            layouts[GroupNamed(scenario.SourceOf(block))].Blocks[b],
                            scenario.Parameters.ValueAt
                        )
                ),
            ]
        );
        if (Array.FindIndex(group.Flows, flow => flow.Stay < -1e-9) is var t and >= 0)
            throw new InputException(
                $"{scenario.Group}, age {own.FirstAge + t}: pi_eu and pi_en sum to {Text.Number(1 - group.Flows[t].Stay)}, but a state's exits must sum to at most 1."
            );
        return group;
    }
}
