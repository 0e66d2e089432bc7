namespace Emax;

/// <summary>
/// What an experiment's balance, goal and weights must satisfy, as far as can be told without a solve.
/// </summary>
internal static class DesignRules
{
    private const int MostInstruments = 5;

    /// <summary>Returns the weights, scaled to sum to one, in the order of the groups.</summary>
    public static double[] Weights(Experiment experiment, Model model, string[] groups)
    {
        if (experiment.Weights is not { } given)
            return Array.ConvertAll(groups, _ => 1.0 / groups.Length);

        foreach (var (group, weight) in given)
            Domain.NonNegative.Require($"The weight of {model.GroupNamed(group)}", weight);
        double WeightOf(string group) =>
            given.Where(entry => model.GroupNamed(entry.Key) == group).ToList() is [var only]
                ? only.Value
                : throw new InputException($"Its weights must name each of its groups once, and so {group} too.");

        double[] weights = Array.ConvertAll(groups, WeightOf);
        double sum = Domain.Positive.Require("The sum of its groups' weights", weights.Sum());
        return Array.ConvertAll(weights, weight => weight / sum);
    }

    public static void Check(Experiment experiment, Model model, ParameterSet parameters, string[] groups)
    {
        if (!experiment.IsDesigned)
        {
            if (experiment.Weights is not null)
                throw new InputException("Its weights have no use without balance, maximize or minimize.");
            return;
        }

        Weights(experiment, model, groups);
        if (experiment.Balance is { At: not null, By: not null })
            throw new InputException("Its balance may have at or by, but not both.");
        Domain.Real.Require("The target of its balance", experiment.Balance?.At ?? experiment.Balance?.By ?? 0);
        if (experiment.Goal is { Over.Count: 0 or > MostInstruments })
            throw new InputException($"It may search over 1 to {MostInstruments} instruments.");
        foreach (var instrument in experiment.Goal?.Over ?? [])
            CheckRange(instrument, parameters);
        CheckInstruments(experiment, model, parameters, groups);
    }

    private static void CheckRange(Instrument instrument, ParameterSet parameters)
    {
        if (!(instrument.Lower < instrument.Upper))
            throw new InputException(
                $"The range of {instrument.Pattern} must be [lower, upper], with lower below upper."
            );
        foreach (int i in parameters.Matching(instrument.Pattern))
        {
            parameters[i].Domain.Require($"The lower end for {parameters.PathAt(i)}", instrument.Lower);
            parameters[i].Domain.Require($"The upper end for {parameters.PathAt(i)}", instrument.Upper);
        }
    }

    private static void CheckInstruments(Experiment experiment, Model model, ParameterSet parameters, string[] groups)
    {
        string[] sources = experiment.Swap is { } swap ? [.. groups, swap.Donor] : groups;
        var taken = experiment.Sweeps.SelectMany(sweep => parameters.Matching(sweep.Pattern)).ToHashSet();
        foreach (string pattern in experiment.InstrumentPatterns)
        {
            int[] matches = parameters.Matching(pattern);
            if (!matches.Any(i => sources.Any(group => model.Affects(parameters.PathAt(i), group))))
                throw new InputException($"{pattern} is no parameter of its groups, which are {Text.List(groups)}.");
            foreach (int i in matches)
            {
                if (!taken.Add(i))
                    throw new InputException($"{parameters.PathAt(i)} is swept, searched or adjusted more than once.");
            }
        }
    }
}
