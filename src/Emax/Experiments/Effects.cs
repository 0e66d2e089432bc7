using System.Text.Json.Serialization;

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
public sealed record Effect(
    string Experiment,
    string Group,
    IReadOnlyList<double> Amounts,
    OutcomeKey Outcome,
    double? Baseline,
    double? Value,
    double? Change,
    double? Se
)
{
    /// <summary>The lower end of the 95% interval.</summary>
    public double? Lower => Change - Diagnosis.Z95 * Se;

    /// <summary>The upper end of the 95% interval.</summary>
    public double? Upper => Change + Diagnosis.Z95 * Se;

    [JsonInclude]
    internal Subject Subject { get; init; }
}

/// <summary>The effects of experiments, by group, type and period.</summary>
public sealed record Effects(IReadOnlyList<Effect> Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>The names of the experiments that swap blocks.</summary>
    internal IReadOnlyList<string> Swaps { get; init; } = [];

    /// <summary>What each balance and search found. A batch's tasks store it.</summary>
    [JsonInclude]
    internal IReadOnlyList<PolicyDesign> Designs { get; init; } = [];

    /// <summary>
    /// Checks every experiment, and then runs them at <paramref name="parameters"/>, by default the model's.
    /// </summary>
    public static Effects Of(
        Model model,
        IEnumerable<Experiment> experiments,
        ParameterSet? parameters = null,
        ParameterCovariance? covariance = null,
        RunOptions? run = null
    )
    {
        run ??= new();
        parameters ??= model.Parameters;
        Experiment[] all = [.. experiments];
        RequireDistinctNames(all);
        var cases = all.SelectMany(experiment => experiment.Cases(model, parameters, run));
        var parts = ExperimentCase.ByBaseline(cases);
        return Join(all, [.. parts.Select(part => Of(model, part, parameters, covariance, run))]);
    }

    /// <summary>The cases of one group, or those of one design.</summary>
    internal static Effects Of(
        Model model,
        ExperimentCase[] cases,
        ParameterSet parameters,
        ParameterCovariance? covariance,
        RunOptions run,
        bool byType = true
    ) =>
        cases[0].Experiment.IsDesigned
            ? new DesignedEffects(model, cases, run, byType).At(parameters, covariance)
            : new GroupEffects(model, cases, run) { ByType = byType }.At(parameters, covariance);

    /// <summary>Effects that were found apart, by experiment and then by group.</summary>
    internal static Effects Join(IReadOnlyList<Experiment> experiments, Effects[] parts)
    {
        RequireDistinctNames(experiments);
        var position = experiments.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        var byGroup = parts.SelectMany(part => part.Rows).GroupBy(row => row.Group).SelectMany(same => same);
        var warnings = parts.SelectMany(part => part.Warnings).Distinct();
        return new([.. byGroup.OrderBy(row => position[row.Experiment])], [.. warnings])
        {
            Designs = [.. parts.SelectMany(part => part.Designs)],
            Swaps =
            [
                .. experiments.Where(experiment => experiment.Swap is not null).Select(experiment => experiment.Name),
            ],
        };
    }

    internal static void RequireDistinctNames(IEnumerable<Experiment> experiments)
    {
        var names = new HashSet<string>();
        foreach (var experiment in experiments)
        {
            if (!names.Add(experiment.Name))
                throw new InputException($"Two experiments are named '{experiment.Name}'.");
        }
    }
}
