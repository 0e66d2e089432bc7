namespace Emax.Reports;

/// <summary>How well an estimate predicts the moments that it was not fitted to.</summary>
internal static class HeldBackSection
{
    private const int MostRowsShownOpen = 40;

    private const string Note =
        "The standard error is that of the miss, from the noise in the data and in the estimates together.";

    public static Section Of(Estimate estimate, Vocabulary words)
    {
        Cell InUnitsOf(Prediction row, double? value) => words[MomentPaths.NameOf(row.Actual)].Cell(value);
        var table = TableBuilder
            .Over(estimate.HeldBack)
            .Column("Group", row => row.Actual.Key.Group)
            .Column("Moment", row => words.LabelOf(row.Actual.Key))
            .Column("Unit", row => words[MomentPaths.NameOf(row.Actual)].Unit)
            .Column("Actual", row => InUnitsOf(row, row.Actual.Value))
            .Column("Predicted", row => InUnitsOf(row, row.Predicted))
            .Column("Std. error", row => InUnitsOf(row, row.Se))
            .Column("Miss, in errors", row => new Cell(row.MissInErrors, "F1"))
            .Build("held_back", "The moments that were held back, and their predictions");
        return new Section("Out of sample")
        {
            Findings = [Finding(estimate, words)],
            FindingRank = FindingRanks.OutOfSample,
            Tables = [table with { Note = Note, IsDetail = estimate.HeldBack.Count > MostRowsShownOpen }],
        };
    }

    private static string Finding(Estimate estimate, Vocabulary words)
    {
        double[] misses = [.. estimate.HeldBack.Select(row => row.MissInErrors).OfType<double>()];
        if (misses.Length == 0)
            return $"{Text.Count(estimate.HeldBack.Count, "moment")} held back cannot be tested, for lack of standard errors.";

        int inside = misses.Count(miss => Math.Abs(miss) <= Diagnosis.Z95);
        string count =
            $"Out of sample, the model predicts {inside} of the {misses.Length} moments that were held back "
            + "within their 95% bands.";
        var tests = estimate
            .Searches.Where(search => search.OutOfSample is not null)
            .Select(search => (search, search.OutOfSample!));
        return tests.Any() ? $"{count} Their joint test gives {Verdict.Statistics(tests, words)}." : count;
    }
}
