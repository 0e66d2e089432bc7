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
            [.. warnings, .. errors.Warnings(i => NameIfMain(rows[i], model.Vocabulary)), .. caveats]
        );
    }

    /// <summary>Whether summaries show it.</summary>
    public static bool IsMain(Effect effect, Vocabulary words) =>
        effect.Outcome.Type == OutcomeKey.AllTypes
        && (words.PolicyHeadlines.Count == 0 || words.PolicyHeadlines.Contains(effect.Outcome));

    public static string? NameIfMain(Effect row, Vocabulary words) =>
        IsMain(row, words)
            ? $"the effect of '{row.Experiment}' on {row.Group}'s {row.Outcome.Name}{words.During(row.Outcome.Period)}"
            : null;

    public static double ChangeOf(Effect row) => row.Change ?? double.NaN;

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

    private Baseline SolveBaseline(ParameterSet parameters, SolveOptions options) =>
        new(model, new(parameters, group), options, ByType);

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
        using var policy = baseline.Solve(item, run.ForOutcomes with { Threads = threads });
        var effects = baseline.Compare(item, policy);
        return effects with
        {
            Rows = [.. effects.Rows, .. CostSplit.Of(CostSplit.UsualBudget, item, baseline, effects.Rows)],
        };
    }
}
