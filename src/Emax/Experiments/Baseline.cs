namespace Emax;

/// <summary>One group as it is, against which experiments on it are measured.</summary>
internal sealed class Baseline : IDisposable
{
    private readonly Model model;
    private readonly bool byType;
    private readonly Dictionary<OutcomeKey, Outcome> outcomes;

    /// <param name="model">Solves it.</param>
    /// <param name="scenario">The group and its parameters.</param>
    /// <param name="options">For its own solve.</param>
    /// <param name="byType">Whether each type has effects of its own.</param>
    public Baseline(Model model, Scenario scenario, SolveOptions options, bool byType)
    {
        this.model = model;
        this.byType = byType;
        Parameters = scenario.Parameters;
        Solution = model.Solve(scenario, options with { IsBaseline = true });
        outcomes = Levels(Solution, byType).ToDictionary(outcome => outcome.Key);
    }

    public ParameterSet Parameters { get; }

    public Solution Solution { get; }

    /// <summary>Those of the whole group, with the ones that exist only against a baseline last.</summary>
    public IEnumerable<Outcome> OutcomesOf(Solution policy)
    {
        foreach (var outcome in Levels(policy, byType: false))
            yield return outcome;
        foreach (var outcome in policy.OutcomesAgainst(Solution, byType: false))
            yield return outcome;
    }

    /// <summary>Whether an outcome under a policy has the unit that it has here.</summary>
    public bool IsComparable(Outcome after) =>
        !outcomes.TryGetValue(after.Key, out var before) || before.Unit == after.Unit;

    public Solution Solve(ExperimentCase item, SolveOptions options) =>
        model.Solve(item.At(Parameters), options with { Near = options.Near ?? Solution });

    public Effects Compare(ExperimentCase item, Solution policy)
    {
        var rows = new List<Effect>();
        var incomparable = new SortedSet<string>();
        foreach (var after in Levels(policy, byType))
        {
            var row = item.EffectOn(after.Key, outcomes.GetValueOrDefault(after.Key).Value, after.Value);
            rows.Add(IsComparable(after) ? row : row with { Change = null });
            if (!IsComparable(after))
                incomparable.Add(after.Key.Name);
        }
        foreach (var outcome in policy.OutcomesAgainst(Solution, byType))
            rows.Add(item.EffectOn(outcome.Key, 0, outcome.Value));
        return new(rows, [.. OwnWarnings(item, policy), .. incomparable.Select(IncomparableWarning)]);
    }

    public void Dispose() => Solution.Dispose();

    private static IEnumerable<Outcome> Levels(Solution solution, bool byType)
    {
        foreach (var outcome in solution.Outcomes(byType))
            yield return outcome;
        foreach (var outcome in solution.PolicyOutcomes(byType))
            yield return outcome;
    }

    private static string IncomparableWarning(string outcome) =>
        $"Neither {outcome} nor its consumption equivalent can be compared across tastes, "
        + "so they are left empty where an experiment changes those.";

    private IEnumerable<string> OwnWarnings(ExperimentCase item, Solution policy)
    {
        var ofChange = item.Experiment.Swap is null ? policy.WarningsAgainst(Solution) : [];
        var warnings = policy.Warnings.Except(Solution.Warnings).Concat(ofChange);
        return warnings.Select(warning => $"Experiment '{item.Experiment.Name}': {warning}");
    }
}
