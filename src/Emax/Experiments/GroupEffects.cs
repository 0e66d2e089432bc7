namespace Emax;

/// <summary>Runs the experiments of one group against its baseline.</summary>
internal sealed class GroupEffects(Model model, ExperimentCase[] cases, RunOptions run)
{
    /// <summary>Warnings that end alike for this many characters differ only in their figures.</summary>
    private const int CommonEnding = 40;

    private readonly string group = cases[0].Group;

    /// <summary>Whether each type has rows of its own.</summary>
    public bool ByType { get; init; } = true;

    public Effects At(ParameterSet parameters, ParameterCovariance? covariance)
    {
        using var baseline = SolveBaseline(parameters, run.ForOutcomes);
        int threads = cases.Length == 1 ? run.Threads : 1;
        var solved = run.Map(cases.Length, i => Compare(cases[i], baseline, threads), $"Experiments on {group}");
        Effect[] rows = [.. solved.SelectMany(part => part.Rows)];
        string[] warnings = [.. baseline.Solution.Warnings, .. Condensed(solved.SelectMany(part => part.Warnings))];
        if (covariance is null)
            return new(rows, warnings);

        var sources = cases.Select(item => item.Experiment.Swap?.Donor).OfType<string>().Append(group);
        var errors = new DeltaMethod(model, parameters, covariance, run).ErrorsOf(
            sources,
            [.. rows.Select(ChangeOf)],
            (moved, path) => ChangesAt(moved, path, baseline, solved),
            $"Intervals of effects on {group}"
        );
        string[] caveats = covariance.Caveat is { } caveat ? [caveat] : [];
        return new(
            [.. rows.Select((row, i) => row with { Se = errors[i] })],
            [.. warnings, .. errors.Warnings(i => NameIfMain(rows[i])), .. caveats]
        );
    }

    /// <summary>Whether summaries show it.</summary>
    public static bool IsMain(Effect effect, Vocabulary words) =>
        effect.Outcome.Type == OutcomeKey.AllTypes
        && (words.PolicyHeadlines.Count == 0 || words.PolicyHeadlines.Contains(effect.Outcome));

    private static double ChangeOf(Effect row) => row.Change ?? double.NaN;

    /// <summary>Experiments mostly repeat one another's warnings with other figures.</summary>
    private static IEnumerable<string> Condensed(IEnumerable<string> warnings)
    {
        foreach (
            var alike in warnings.Distinct().GroupBy(warning => warning[^Math.Min(warning.Length, CommonEnding)..])
        )
        {
            int others = alike.Count() - 1;
            yield return others == 0
                ? alike.First()
                : $"{alike.First()} The like holds in {Text.Count(others, "more case")}.";
        }
    }

    private string? NameIfMain(Effect row)
    {
        var words = model.Vocabulary;
        return IsMain(row, words)
            ? $"the effect of '{row.Experiment}' on {group}'s {row.Outcome.Name}{words.During(row.Outcome.Period)}"
            : null;
    }

    private Baseline SolveBaseline(ParameterSet parameters, SolveOptions options)
    {
        var solution = model.Solve(new(parameters, group), options);
        return new(parameters, solution, solution.Outcomes(ByType).Concat(solution.PolicyOutcomes(ByType)).ToDictionary(outcome => outcome.Key));
    }

    /// <summary>The changes of all rows after the parameter at <paramref name="path"/> was moved.</summary>
    private double[] ChangesAt(ParameterSet moved, string path, Baseline unmoved, Effects[] solved)
    {
        using var baseline = SolveBaseline(moved, run.Inner.ForOutcomes with { Near = unmoved.Solution });

        IEnumerable<double> ChangesOf(ExperimentCase item, Effects before)
        {
            bool movesDonor = item.Experiment.Swap is { } swap && model.Affects(path, swap.Donor);
            if (!model.Affects(path, group) && !movesDonor)
                return before.Rows.Select(ChangeOf);
            try
            {
                return Compare(item, baseline, threads: 1).Rows.Select(ChangeOf);
            }
            catch (Exception error) when (error is InputException or SolveException)
            {
                // The step pushed a changed parameter out of its range, so the derivative rests on the other side.
                return before.Rows.Select(_ => double.NaN);
            }
        }

        return [.. cases.Zip(solved, ChangesOf).SelectMany(changes => changes)];
    }

    private Effects Compare(ExperimentCase item, Baseline baseline, int threads)
    {
        using var policy = model.Solve(
            item.At(baseline.Parameters),
            run.ForOutcomes with
            {
                Threads = threads,
                Near = baseline.Solution,
            }
        );
        var rows = new List<Effect>();
        var incomparable = new SortedSet<string>();

        void Add(Outcome after, Outcome? before)
        {
            bool isComparable = before is null || before.Value.Unit == after.Unit;
            if (!isComparable)
                incomparable.Add(after.Key.Name);
            double? change = isComparable ? after.Value - before?.Value : null;
            rows.Add(
                new(item.Experiment.Name, group, item.Amounts, after.Key, before?.Value, after.Value, change, null)
            );
        }

        foreach (var outcome in policy.Outcomes(ByType).Concat(policy.PolicyOutcomes(ByType)))
            Add(outcome, baseline.Outcomes.TryGetValue(outcome.Key, out var before) ? before : null);
        foreach (var outcome in policy.OutcomesAgainst(baseline.Solution, ByType))
            Add(outcome, outcome with { Value = 0 });
        return new(
            rows,
            [.. OwnWarnings(item, policy, baseline.Solution), .. incomparable.Select(IncomparableWarning)]
        );
    }

    private static IEnumerable<string> OwnWarnings(ExperimentCase item, Solution policy, Solution baseline)
    {
        var ofChange = item.Experiment.Swap is null ? policy.WarningsAgainst(baseline) : [];
        var warnings = policy.Warnings.Except(baseline.Warnings).Concat(ofChange);
        return warnings.Select(warning => $"Experiment '{item.Experiment.Name}': {warning}");
    }

    private static string IncomparableWarning(string outcome) =>
        $"Neither {outcome} nor its consumption equivalent can be compared across tastes, "
        + "so they are left empty where an experiment changes those.";

    private sealed record Baseline(ParameterSet Parameters, Solution Solution, Dictionary<OutcomeKey, Outcome> Outcomes)
        : IDisposable
    {
        public void Dispose() => Solution.Dispose();
    }
}
