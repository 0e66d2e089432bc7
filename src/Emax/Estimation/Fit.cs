namespace Emax;

/// <summary>A data moment beside the model's.</summary>
/// <param name="Actual">The data moment.</param>
/// <param name="Predicted">The model's value; null if it leaves the moment empty.</param>
/// <param name="ChiSquare">Pearson's term, for a share with a count.</param>
public sealed record FitRow(Moment Actual, double? Predicted, double? ChiSquare)
{
    /// <summary>The data moment's standard error: as given, or else binomial.</summary>
    public double? Se => Actual.Se ?? BinomialError;

    private double? BinomialError =>
        Actual is { IsShare: true, N: { } count, Value: { } share } ? Math.Sqrt(share * (1 - share) / count) : null;
}

/// <summary>How a model's moments compare with data.</summary>
public sealed record Fit(IReadOnlyList<FitRow> Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>Compares them by name.</summary>
    public static Fit Of(MomentSet model, Targets data)
    {
        // Refuses data that has none of the model's groups.
        _ = MatchedTargets.Groups([.. model.Select(moment => moment.Key.Group).Distinct()], data, []);
        FitRow[] rows = [.. MatchedTargets.Of(data, model).Select(row => Compare(row, model.Find(row.Key)!.Value))];
        MomentKey[] empty = [.. rows.Where(IsEmptyOnlyInModel).Select(row => row.Actual.Key)];
        if (empty.Length == 0)
            return new(rows, []);
        return new(
            rows,
            [$"The model has nobody in {Text.List(empty)}, where the data has. Any chi-square leaves these out."]
        );
    }

    /// <summary>The sum of Pearson's terms of one group.</summary>
    public double ChiSquare(string group) =>
        Rows.Where(row => row.Actual.Key.Group == group).Sum(row => row.ChiSquare ?? 0);

    /// <summary>
    /// Each miss in units of a model's own scales, largest first. An empty moment counts as infinitely far.
    /// </summary>
    internal (FitRow Row, double Size)[] Misses(IHasMomentScales scales)
    {
        double Size(FitRow row) =>
            Math.Abs((row.Predicted - row.Actual.Value) ?? double.PositiveInfinity) / scales.ScaleOf(row.Actual);
        return [.. Rows.Select(row => (row, Size: Size(row))).OrderByDescending(miss => miss.Size)];
    }

    private static FitRow Compare(Moment actual, double? predicted) =>
        new(actual, predicted, PearsonsTerm(actual, predicted));

    private static double? PearsonsTerm(Moment actual, double? predicted)
    {
        if (actual is not { IsShare: true, N: { } count, Value: { } share })
            return null;
        if (predicted > 0)
            return count * Math.Pow(share - predicted.Value, 2) / predicted;
        return predicted == share ? 0 : null;
    }

    private static bool IsEmptyOnlyInModel(FitRow row) =>
        row.Predicted is null || row is { Actual: { IsShare: true, Value: > 0 }, Predicted: 0 };
}
