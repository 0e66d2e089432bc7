namespace Emax;

/// <summary>
/// Matches data with a model's moments by name, and checks that they are the kind of number that the model makes.
/// </summary>
internal static class MatchedTargets
{
    /// <summary>Published shares are rounded, but not by this much.</summary>
    private const double ShareRounding = 0.02;

    public static string[] Groups(Model model, Targets data, EstimationOptions options) =>
        Groups(options.Groups.Count > 0 ? model.Groups : model.Selected, data, options.Groups);

    /// <summary>The groups that have data, in the model's order and spelling.</summary>
    public static string[] Groups(IReadOnlyList<string> known, Targets data, IReadOnlyList<string> wanted)
    {
        var present = data
            .Moments.Where(moment => moment.Value is not null)
            .Select(moment => moment.Key.Group)
            .ToHashSet();
        string[] named = [.. wanted.Select(name => Text.OneOf(name, known, "group"))];
        if (named.FirstOrDefault(group => !present.Contains(group)) is { } absent)
            throw new InputException($"The data has no moments of the group '{absent}'.");

        string[] groups = [.. known.Where(named.Length == 0 ? present.Contains : named.Contains)];
        if (groups.Length == 0)
            throw new InputException(
                $"The data's groups ({Text.List(present)}) are not the model's ({Text.List(known)})."
            );
        return groups;
    }

    /// <summary>A warning for each of the data's groups that the model lacks.</summary>
    public static IEnumerable<string> Strangers(Model model, Targets data)
    {
        var unknown = data.Moments.Select(moment => moment.Key.Group).Except(model.Groups);
        return unknown.Select(group => $"The data's group '{group}' is not in the model, and was not used.");
    }

    /// <summary>The data's moments of the model's groups, each marked as a share if the model's is one.</summary>
    public static Moment[] Of(Targets data, MomentSet model)
    {
        Moment Matched(Moment row)
        {
            var made = model.Find(row.Key) ?? throw Unknown(data, row.Key, model);
            return row with { IsShare = made.IsShare, IsAskedFor = made.IsAskedFor, MovesInSteps = made.MovesInSteps };
        }

        var groups = model.Select(moment => moment.Key.Group).ToHashSet();
        Moment[] rows =
        [
            .. data.Moments.Where(row => row.Value is not null && groups.Contains(row.Key.Group)).Select(Matched),
        ];
        foreach (var row in rows)
            CheckNumbers(data, row);

        var cellCounts = model
            .Where(moment => moment.IsShare)
            .CountBy(moment => moment.Key.Distribution)
            .ToDictionary();
        foreach (var cells in rows.Where(row => row.IsShare).GroupBy(row => row.Key.Distribution))
            CheckDistribution(data, [.. cells], cellCounts[cells.Key]);
        return rows;
    }

    private static void CheckNumbers(Targets data, Moment row)
    {
        var domain = row.IsShare ? Domain.Probability : Domain.Real;
        domain.Require($"{data.Origin(row.Key)}: {row.Key}", row.Value!.Value);
        Domain.Positive.Require($"The n of {row.Key}", row.N ?? 1);
        Domain.NonNegative.Require($"The se of {row.Key}", row.Se ?? 0);
    }

    private static void CheckDistribution(Targets data, Moment[] cells, int cellsInModel)
    {
        var key = cells[0].Key;
        string name = $"{key.Group}/{key.Variable}/{key.Period}";
        double sum = cells.Sum(cell => cell.Value!.Value);
        bool isWhole = cells.Length == cellsInModel && cells.Length > 1;
        if (sum > 1 + ShareRounding || (isWhole && sum < 1 - ShareRounding))
            throw new InputException(
                $"{data.Origin(key)}: the shares of {name} sum to {Text.Number(sum)}, but must sum to 1."
            );
        if (cells.Any(cell => cell.N != cells[0].N))
        {
            throw new InputException(
                $"{data.Origin(key)}: the cells of {name} differ in n, "
                    + "but each must have the number of observations of the whole distribution."
            );
        }
    }

    private static InputException Unknown(Targets data, MomentKey key, MomentSet model) =>
        new($"{data.Origin(key)}: the model does not make the moment {key}. {Hint(key, model)}");

    private static string Hint(MomentKey key, MomentSet model)
    {
        var made = model.Select(moment => moment.Key).ToList();
        var sameVariable = made.FindAll(other => other.Group == key.Group && other.Variable == key.Variable);
        if (sameVariable.Count == 0)
            return $"It has no variable '{key.Variable}'. "
                + $"{Text.Suggest(key.Variable, made.Select(other => other.Variable))}";

        int[] periods = [.. sameVariable.Select(other => other.Period)];
        if (!periods.Contains(key.Period))
            return $"Its periods run from {periods.Min()} to {periods.Max()}.";
        return $"It has no cell '{key.Cell}'. {Text.Suggest(key.Cell, sameVariable.Select(other => other.Cell))}";
    }
}
