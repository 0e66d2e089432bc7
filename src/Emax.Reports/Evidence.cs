namespace Emax.Reports;

/// <summary>The gap in one moment between two groups: the second's value less the first's.</summary>
internal sealed record MeasuredGap(int Period, double InData, double? Se, double? InModel);

/// <summary>What the data has to say about a model's outcomes.</summary>
/// <param name="rows">The data's moments, with the model's where they are known.</param>
/// <param name="words">Says which moment shows which outcome.</param>
internal sealed class Evidence(IReadOnlyList<FitRow> rows, Vocabulary words)
{
    /// <summary>Without data a run is about the model alone, and may speak of any outcome.</summary>
    public static Evidence None { get; } = new([], new());

    /// <summary>Whether one of the groups has data, but none on the variable behind an outcome.</summary>
    public bool IsSilentOn(string outcome, params string[] groups)
    {
        if (words.CounterpartOf(outcome) is not var (variable, _))
            return false;
        var byGroup = rows.Select(row => row.Actual.Key)
            .Where(key => groups.Contains(key.Group))
            .GroupBy(key => key.Group);
        return byGroup.Any(keys => keys.All(key => key.Variable != variable));
    }

    /// <summary>In the period nearest to the outcome's in which the data has both groups; null if there is none.</summary>
    public MeasuredGap? GapIn(OutcomeKey outcome, string from, string to)
    {
        if (words.CounterpartOf(outcome.Name) is not var (variable, cell))
            return null;
        IEnumerable<FitRow> PathOf(string group) =>
            rows.Where(row => row.Actual.Key == new MomentKey(group, variable, row.Actual.Key.Period, cell));

        var gaps =
            from first in PathOf(@from)
            join second in PathOf(to) on first.Actual.Key.Period equals second.Actual.Key.Period
            select Between(first, second);
        double period = Math.Ceiling((double)outcome.Period / words.OutcomePeriodsPerMoment);
        return gaps.MinBy(gap => Math.Abs(gap.Period - period));
    }

    /// <summary>Groups are independent samples.</summary>
    private static MeasuredGap Between(FitRow first, FitRow second) =>
        new(
            first.Actual.Key.Period,
            second.Actual.Value!.Value - first.Actual.Value!.Value,
            first.Se is { } one && second.Se is { } other ? double.Hypot(one, other) : null,
            second.Predicted - first.Predicted
        );
}
