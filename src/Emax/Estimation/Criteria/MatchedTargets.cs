namespace Emax;

/// <summary>Matches data with a model's moments by name, and checks that they are the kind of number that the model makes.</summary>
internal static class MatchedTargets
{
    /// <summary>Published shares are rounded, but not by this much.</summary>
    private const double ShareRounding = 0.02;

    public static string[] Groups(Model model, Targets data, EstimationOptions options) => Groups(options.Groups.Count > 0 ? model.Groups : model.Selected, data, options.Groups);

    /// <summary>The groups that have data, in the model's order and spelling.</summary>
    public static string[] Groups(IReadOnlyList<string> known, Targets data, IReadOnlyList<string> wanted)
    {
        var present = data.Moments.Where(moment => moment.Value is not null).Select(moment => moment.Key.Group).ToHashSet();
        string[] named = [.. wanted.Select(name => Text.OneOf(name, known, "group"))];
        if (named.FirstOrDefault(group => !present.Contains(group)) is { } absent)
            throw new InputException($"The data has no moments of the group '{absent}'.");
        string[] groups = [.. known.Where(group => named.Length == 0 ? present.Contains(group) : named.Contains(group))];
        return groups.Length > 0 ? groups : throw new InputException($"The data's groups ({Text.List(present)}) are not the model's ({Text.List(known)}).");
    }

    /// <summary>A warning for each of the data's groups that the model lacks.</summary>
    public static IEnumerable<string> Strangers(Model model, Targets data) =>
        data.Moments.Select(moment => moment.Key.Group).Except(model.Groups).Select(group => $"The data's group '{group}' is not in the model, and was not used.");

    public static Moment[] Of(Targets data, MomentSet model)
    {
        var groups = model.Select(moment => moment.Key.Group).ToHashSet();
        Moment[] rows = [.. data.Moments.Where(row => row.Value is not null && groups.Contains(row.Key.Group))
            .Select(row => row with { IsShare = (model.Find(row.Key) ?? throw Unknown(data, row.Key, model)).IsShare })];
        foreach (var row in rows)
        {
            (row.IsShare ? Domain.Probability : Domain.Real).Require($"{data.Origin(row.Key)}: {row.Key}", row.Value!.Value);
            Domain.Positive.Require($"The n of {row.Key}", row.N ?? 1);
            Domain.NonNegative.Require($"The se of {row.Key}", row.Se ?? 0);
        }
        var cellCounts = model.Where(moment => moment.IsShare).CountBy(moment => moment.Key.Distribution).ToDictionary();
        foreach (var cells in rows.Where(row => row.IsShare).GroupBy(row => row.Key.Distribution))
        {
            double sum = cells.Sum(cell => cell.Value!.Value);
            if (sum > 1 + ShareRounding || (cells.Count() == cellCounts[cells.Key] && cells.Count() > 1 && sum < 1 - ShareRounding))
                throw new InputException($"{data.Origin(cells.First().Key)}: the shares of {cells.Key.Group}/{cells.Key.Variable}/{cells.Key.Period} sum to {Text.Number(sum)}, but must sum to 1.");
            if (cells.Select(cell => cell.N).Distinct().Count() > 1)
                throw new InputException($"{data.Origin(cells.First().Key)}: the cells of {cells.Key.Group}/{cells.Key.Variable}/{cells.Key.Period} differ in n, but each must have the number of observations of the whole distribution.");
        }
        return rows;
    }

    private static InputException Unknown(Targets data, MomentKey key, MomentSet model)
    {
        var same = model.Select(moment => moment.Key).Where(other => other.Group == key.Group && other.Variable == key.Variable).ToList();
        string hint = same.Count == 0 ? $"It has no variable '{key.Variable}'. {Text.Suggest(key.Variable, model.Select(moment => moment.Key.Variable))}"
            : same.All(other => other.Period != key.Period) ? $"Its periods run from {same.Min(other => other.Period)} to {same.Max(other => other.Period)}."
            : $"It has no cell '{key.Cell}'. {Text.Suggest(key.Cell, same.Select(other => other.Cell))}";
        return new($"{data.Origin(key)}: the model does not make the moment {key}. {hint}");
    }
}
