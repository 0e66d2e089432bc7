namespace Emax;

/// <summary>One outcome under one experiment.</summary>
/// <param name="Experiment">Its name.</param>
/// <param name="Group">The group that it is applied to.</param>
/// <param name="Amounts">The amount of each of its sweeps.</param>
/// <param name="Outcome">What is measured.</param>
/// <param name="Baseline">The value without it.</param>
/// <param name="Value">The value with it.</param>
/// <param name="Change">The difference; null where either is missing, or where they cannot be compared.</param>
/// <param name="Se">The difference's standard error, if the parameters have a covariance.</param>
public sealed record Effect(string Experiment, string Group, IReadOnlyList<double> Amounts, OutcomeKey Outcome, double? Baseline, double? Value, double? Change, double? Se)
{
    /// <summary>The lower end of the 95% interval.</summary>
    public double? Lower => Change - Diagnosis.Z95 * Se;

    /// <summary>The upper end of the 95% interval.</summary>
    public double? Upper => Change + Diagnosis.Z95 * Se;
}

/// <summary>The effects of experiments, by group, type and period.</summary>
public sealed record Effects(IReadOnlyList<Effect> Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>The names of the experiments that swap blocks.</summary>
    internal IReadOnlyList<string> Swaps { get; init; } = [];

    /// <summary>Checks every experiment, and then runs them at <paramref name="parameters"/>, by default the model's.</summary>
    public static Effects Of(Model model, IEnumerable<Experiment> experiments, ParameterSet? parameters = null, ParameterCovariance? covariance = null, RunOptions? run = null)
    {
        run ??= new();
        parameters ??= model.Parameters;
        Experiment[] all = [.. experiments];
        Names(all);
        ExperimentCase[] cases = [.. all.SelectMany(experiment => experiment.Cases(model, parameters))];
        return Join(all, [.. cases.GroupBy(item => item.Group).Select(same => Of(model, [.. same], parameters, covariance, run))]);
    }

    /// <summary>Effects that were found apart, by experiment and then by group.</summary>
    internal static Effects Join(IReadOnlyList<Experiment> experiments, Effects[] parts)
    {
        var order = Names(experiments);
        var rows = parts.SelectMany(part => part.Rows).GroupBy(row => row.Group).SelectMany(same => same).OrderBy(row => order[row.Experiment]);
        return new([.. rows], [.. parts.SelectMany(part => part.Warnings).Distinct()]) { Swaps = [.. experiments.Where(experiment => experiment.Swap is not null).Select(experiment => experiment.Name)] };
    }

    /// <summary>The position of each experiment by its name, which must be its own.</summary>
    internal static Dictionary<string, int> Names(IEnumerable<Experiment> experiments)
    {
        var names = new Dictionary<string, int>();
        return experiments.FirstOrDefault(experiment => !names.TryAdd(experiment.Name, names.Count)) is { } twice
            ? throw new InputException($"Two experiments are named '{twice.Name}'.")
            : names;
    }

    /// <summary>The cases of one group.</summary>
    internal static Effects Of(Model model, ExperimentCase[] cases, ParameterSet parameters, ParameterCovariance? covariance, RunOptions run)
    {
        string group = cases[0].Group;
        using var baseline = model.Solve(new(parameters, group), new() { Threads = run.Threads });
        var before = baseline.Outcomes(byType: true).ToDictionary(outcome => outcome.Key);
        var solved = run.Map(cases.Length, i => Compare(model, cases[i], parameters, baseline, before, cases.Length == 1 ? run.Threads : 1), $"Experiments on {group}");
        Effect[] rows = [.. solved.SelectMany(part => part.Rows)];
        // Experiments mostly repeat one another's warnings with other figures.
        string[] warnings = [.. baseline.Warnings, .. solved.SelectMany(part => part.Warnings).Distinct().GroupBy(warning => warning[^Math.Min(warning.Length, 40)..], (_, alike) =>
            alike.First() + (alike.Skip(1).Any() ? $" The like holds in {Text.Count(alike.Count() - 1, "more case")}." : ""))];
        if (covariance is null)
            return new(rows, warnings);

        double[] Changes(ParameterSet moved, string path)
        {
            using var near = model.Solve(new(moved, group), new() { Near = baseline });
            var nearBefore = near.Outcomes(byType: true).ToDictionary(outcome => outcome.Key);
            return [.. cases.Zip(solved).SelectMany(pair =>
            {
                bool touched = model.Affects(path, group) || (pair.First.Experiment.Swap is { } swap && model.Affects(path, swap.Donor));
                return (touched ? CompareOrSkip(pair.First, moved, near, nearBefore, pair.Second.Rows) : pair.Second.Rows).Select(row => row.Change ?? double.NaN);
            })];
        }

        // A step that pushes a changed parameter out of its range leaves that experiment without an interval.
        IEnumerable<Effect> CompareOrSkip(ExperimentCase item, ParameterSet moved, Solution near, Dictionary<OutcomeKey, Outcome> nearBefore, IReadOnlyList<Effect> same)
        {
            try
            {
                return Compare(model, item, moved, near, nearBefore, 1).Rows;
            }
            catch (Exception error) when (error is InputException or SolveException)
            {
                return same.Select(row => row with { Change = null });
            }
        }

        var sources = cases.Select(item => item.Experiment.Swap?.Donor).OfType<string>().Append(group);
        double[] errors = covariance.ErrorsOf(model, parameters, sources, [.. rows.Select(row => row.Change ?? double.NaN)], Changes, run, $"Intervals of effects on {group}");
        return new([.. rows.Zip(errors, (row, se) => row with { Se = double.IsFinite(se) ? se : null })], [.. warnings, .. new[] { covariance.Caveat }.OfType<string>()]);
    }

    private static Effects Compare(Model model, ExperimentCase item, ParameterSet parameters, Solution baseline, Dictionary<OutcomeKey, Outcome> before, int threads)
    {
        using var policy = model.Solve(item.At(parameters), new() { Threads = threads, Near = baseline });
        var (rows, incomparable) = (new List<Effect>(), new SortedSet<string>());
        void Add(Outcome now, Outcome? then)
        {
            bool comparable = then is null || then.Value.Unit == now.Unit;
            if (!comparable)
                incomparable.Add(now.Key.Name);
            rows.Add(new(item.Experiment.Name, item.Group, item.Amounts, now.Key, then?.Value, now.Value, comparable ? now.Value - then?.Value : null, null));
        }

        foreach (var outcome in policy.Outcomes(byType: true))
            Add(outcome, before.TryGetValue(outcome.Key, out var then) ? then : null);
        foreach (var outcome in policy.OutcomesAgainst(baseline, byType: true))
            Add(outcome, outcome with { Value = 0 });
        return new(rows,
        [
            .. policy.Warnings.Except(baseline.Warnings).Concat(item.Experiment.Swap is null ? policy.WarningsAgainst(baseline) : [])
                .Select(warning => $"Experiment '{item.Experiment.Name}': {warning}"),
            .. incomparable.Select(name => $"Neither {name} nor its consumption equivalent can be compared across tastes, so they are left empty where an experiment changes those."),
        ]);
    }
}
