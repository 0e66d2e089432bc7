namespace Emax.Reports;

/// <summary>Estimates with their diagnostics.</summary>
internal static class EstimateSection
{
    private const int MomentsPerParameter = 3;
    private const int MostProfiles = 24;

    private const string FlagNote =
        "A flagged parameter has no interval; a weak one's error exceeds its whole plausible range.";

    private const string SensitivityNote =
        "Sensitivity of Andrews, Gentzkow and Shapiro (2017): the change of the estimate per unit of the moment, "
        + "and in standard errors per standard error.";

    private const string ProfileNote =
        "The other parameters are adjusted to first order. "
        + "A flat adjusted profile means that they can make up for this one.";

    public static Section Of(Estimate estimate, Model model)
    {
        var words = model.Vocabulary;
        Table[] tables =
        [
            new JournalTable(estimate, model).Build(),
            Parameters(estimate),
            estimate.Searches.Any(search => search.LogLikelihood is not null)
                ? Likelihoods(estimate)
                : Searches(estimate),
            WeakDirections(estimate),
            Sensitivities(estimate, words),
        ];
        return new Section("Estimates")
        {
            Findings = [Verdict.Of(estimate, words)],
            FindingRank = FindingRanks.Verdict,
            Paragraphs = estimate.Notes,
            Tables = [.. tables.Where(table => table.Rows.Any())],
            Figures = estimate.Profiles.Count == 0 ? [] : [Profiles(estimate)],
        };
    }

    private static Table Parameters(Estimate estimate)
    {
        var table = TableBuilder
            .Over(estimate.Free)
            .Column("Parameter", row => row.Path)
            .Column("Start", row => row.Start)
            .Column("Estimate", row => row.Value)
            .Column("Std. error", row => new Cell(row.Se, "G3"))
            .Column("95% from", row => row.Lower)
            .Column("to", row => row.Upper)
            .Column("Flag", row => Flag(row.Status))
            .Build("estimates", "Parameter estimates");
        bool flagsNeedNoNote = estimate.Free.All(row =>
            row.Status is Identification.Identified or Identification.Unchecked
        );
        return flagsNeedNoNote ? table : table with { Note = FlagNote };
    }

    private static string Flag(Identification status) =>
        status == Identification.Identified ? "" : Text.Name(status).Replace('-', ' ');

    private static Table Searches(Estimate estimate) =>
        TableBuilder
            .Over(estimate.Searches)
            .Column("Groups", search => Text.List(search.Groups))
            .Column("Weighting", search => Text.Name(search.Weighting))
            .Column("Start", search => Verdict.Rounded(search.StartCriterion))
            .Column("End", search => Verdict.Rounded(search.Criterion))
            .Column("Iterations", Iterations)
            .Column("Starts at best", search => $"{search.StartsAtBest} of {search.Starts}")
            .Column("Moments", search => search.Moments)
            .Column("Rank", search => $"{search.Rank} of {search.Dimensions}")
            .Column("Overid. test", search => new Cell(search.Overidentification?.Statistic, "F1"))
            .Column("d.f.", search => search.Overidentification?.DegreesOfFreedom)
            .Column("p", search => new Cell(search.Overidentification?.PValue, "F3"))
            .Build("searches", "Criterion and tests");

    private static Table Likelihoods(Estimate estimate) =>
        TableBuilder
            .Over(estimate.Searches)
            .Column("Groups", search => Text.List(search.Groups))
            .Column("At the start", search => new Cell(-search.StartCriterion / 2, "N3"))
            .Column("At the end", search => new Cell(search.LogLikelihood, "N3"))
            .Column("Iterations", Iterations)
            .Column("Starts at best", search => $"{search.StartsAtBest} of {search.Starts}")
            .Column("Moves", search => new Cell(search.Moments, "N0"))
            .Column("Rank", search => $"{search.Rank} of {search.Dimensions}")
            .Build("searches", "The log-likelihood");

    private static Cell Iterations(SearchResult search) =>
        search.Converged ? search.Iterations : $"{search.Iterations} ({Text.Name(search.Ending)})";

    private static Table WeakDirections(Estimate estimate)
    {
        var table = TableBuilder
            .Over(estimate.Searches.SelectMany(search => search.WeakDirections))
            .Column("Direction", direction => AsSum(direction))
            .Column("Std. error", direction => direction.Error is { } error ? new Cell(error, "G2") : "unbounded")
            .Build("weak_directions", "Directions that the moments do not pin down");
        return table with { Note = "In units of each parameter's plausible range." };
    }

    /// <summary>"+0.71 a -0.70 b".</summary>
    private static string AsSum(WeakDirection direction)
    {
        var terms = direction.Loadings.Select(loading => $"{Text.Number(loading.Value, "+0.00;-0.00")} {loading.Key}");
        return string.Join(" ", terms);
    }

    private static Table Sensitivities(Estimate estimate, Vocabulary words)
    {
        var byParameter = estimate.Sensitivities.GroupBy(row => row.Path);
        var table = TableBuilder
            .Over(byParameter.SelectMany(Largest))
            .Column("Parameter", row => row.Path)
            .Column("Moment", row => $"{words.LabelOf(row.Moment)}, {row.Moment.Group}")
            .Column("Per unit", row => new Cell(row.PerUnit, "G3"))
            .Column("Per std. error", row => new Cell(row.PerError, "F2"))
            .Build("sensitivity", "The moments that move each estimate most");
        return table with { IsDetail = true, Note = SensitivityNote };
    }

    private static IEnumerable<Sensitivity> Largest(IEnumerable<Sensitivity> rows) =>
        rows.OrderByDescending(row => Math.Abs(row.PerError ?? row.PerUnit)).Take(MomentsPerParameter);

    private static Figure Profiles(Estimate estimate)
    {
        var byParameter = estimate.Profiles.GroupBy(point => point.Path);
        Chart[] charts = [.. byParameter.Take(MostProfiles).Select(ProfileChart)];
        return new Figure("profiles", "The criterion around the estimates", charts) { Note = ProfileNote };
    }

    private static Chart ProfileChart(IGrouping<string, ProfilePoint> profile)
    {
        var held = Series.Through("others fixed", profile.Select(point => (point.Value, point.OthersFixed)));
        var adjusted = Series.Through("others adjusted", profile.Select(point => (point.Value, point.OthersAdjusted)));
        return new Chart(profile.Key, "Value", "Criterion", [held, adjusted]);
    }
}
