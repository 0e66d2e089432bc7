namespace Emax;

/// <summary>A data moment beside the model's.</summary>
/// <param name="Actual">The data moment.</param>
/// <param name="Predicted">The model's value; null if it leaves the moment empty.</param>
/// <param name="ChiSquare">Pearson's term, for a share with a count.</param>
public sealed record FitRow(Moment Actual, double? Predicted, double? ChiSquare)
{
    /// <summary>The data moment's standard error: as given, or else binomial.</summary>
    public double? Se => Actual.Se ?? (Actual is { IsShare: true, N: { } n, Value: { } share } ? Math.Sqrt(share * (1 - share) / n) : null);
}

/// <summary>How a model's moments compare with data.</summary>
public sealed record Fit(IReadOnlyList<FitRow> Rows, IReadOnlyList<string> Warnings)
{
    /// <summary>Compares them by name.</summary>
    public static Fit Of(MomentSet model, Targets data)
    {
        MatchedTargets.Groups([.. model.Select(moment => moment.Key.Group).Distinct()], data, []);
        FitRow[] rows = [.. MatchedTargets.Of(data, model).Select(row =>
        {
            double? predicted = model.Find(row.Key)!.Value;
            return new FitRow(row, predicted, !row.IsShare ? null : predicted > 0 ? row.N * Math.Pow(row.Value!.Value - predicted.Value, 2) / predicted : predicted == row.Value ? row.N * 0 : null);
        })];
        MomentKey[] empty = [.. rows.Where(row => row.Predicted is null || row is { Actual: { IsShare: true, Value: > 0 }, Predicted: 0 }).Select(row => row.Actual.Key)];
        return new(rows, empty.Length == 0 ? [] : [$"The model has nobody in {Text.List(empty)}, where the data has. Any chi-square leaves these out."]);
    }

    /// <summary>Each miss in units of a model's own scales, largest first. A moment that the model leaves empty counts as infinitely far.</summary>
    internal (FitRow Row, double Size)[] Misses(Func<Moment, double> scale) =>
        [.. Rows.Select(row => (row, Size: Math.Abs((row.Predicted - row.Actual.Value) ?? double.PositiveInfinity) / scale(row.Actual))).OrderByDescending(miss => miss.Size)];

    /// <summary>The sum of Pearson's terms of one group.</summary>
    public double ChiSquare(string group) => Rows.Where(row => row.Actual.Key.Group == group).Sum(row => row.ChiSquare ?? 0);
}
