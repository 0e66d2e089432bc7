namespace Emax;

/// <summary>Which data moments the options' patterns fit, leave out and hold back.</summary>
internal sealed class MomentChoice(EstimationOptions options)
{
    private readonly MomentPattern[] named = [.. options.Moments.Select(MomentPattern.Parse)];
    private readonly MomentPattern[] leftOut = [.. options.LeaveOut.Select(MomentPattern.Parse)];
    private readonly MomentPattern[] heldBack = [.. options.HoldBack.Select(MomentPattern.Parse)];

    /// <summary>A pattern that matches nothing is surely mistyped, and would leave the criterion as it was.</summary>
    public static void RequireMatches(EstimationOptions options, Targets data)
    {
        var idle = Idle("moments", options.Moments, data).Concat(Idle("hold_back", options.HoldBack, data));
        if (idle.FirstOrDefault() is { } message)
            throw new InputException(message);
    }

    /// <summary>What is to be left out may just be missing from another sample, and so only gets a warning.</summary>
    public static IEnumerable<string> Warnings(EstimationOptions options, Targets data) =>
        Idle("leave_out", options.LeaveOut, data);

    /// <summary>A share takes its whole distribution with it, since the other cells would give it away.</summary>
    public Moment[] HeldBack(Moment[] rows)
    {
        Moment[] candidates = [.. rows.Where(row => !Any(leftOut, row))];
        var heldShares = candidates.Where(row => row.IsShare && Any(heldBack, row));
        var distributions = heldShares.Select(row => row.Key.Distribution).ToHashSet();
        return
        [
            .. candidates.Where(row => row.IsShare ? distributions.Contains(row.Key.Distribution) : Any(heldBack, row)),
        ];
    }

    public Moment[] Fitted(Moment[] rows, Weighting weighting)
    {
        bool IsOfFittedKind(Moment row) =>
            row.IsShare || (options.Means ?? (weighting != Weighting.ChiSquare || named.Length > 0 || row.IsAskedFor));
        bool IsChosen(Moment row) => (named.Length == 0 || Any(named, row)) && !Any(leftOut, row);
        var held = HeldBack(rows).Select(row => row.Key).ToHashSet();
        return [.. rows.Where(row => IsOfFittedKind(row) && IsChosen(row) && !held.Contains(row.Key))];
    }

    private static IEnumerable<string> Idle(string name, IReadOnlyList<string> patterns, Targets data)
    {
        var keys = data.Moments.Where(moment => moment.Value is not null).Select(moment => moment.Key);
        foreach (string idle in patterns.Where(text => !keys.Any(MomentPattern.Parse(text).Matches)))
        {
            yield return $"estimation.{name}: '{idle}' matches no moment of the data, whose variables are "
                + $"{Text.List(keys.Select(key => key.Variable).Distinct(), 20)}, "
                + $"in the periods {keys.Min(key => key.Period)} to {keys.Max(key => key.Period)}.";
        }
    }

    private static bool Any(MomentPattern[] patterns, Moment row) => patterns.Any(pattern => pattern.Matches(row.Key));
}
