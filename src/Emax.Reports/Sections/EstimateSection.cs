namespace Emax.Reports;

/// <summary>Estimates with their diagnostics.</summary>
internal static class EstimateSection
{
    private const int MomentsPerParameter = 3,
        MostProfiles = 24;

    public static Section Of(Estimate estimate)
    {
        int loose = estimate.Free.Count(row => row.Status is Identification.Weak or Identification.NotIdentified);
        string moved = Text.List(
            estimate.Searches.Select(search =>
                $"from {Rounded(search.StartCriterion)} to {Rounded(search.Criterion)} for {Text.List(search.Groups)}"
            )
        );
        string verdict =
            loose == 0
                ? ""
                : $" The data does not identify {loose} of them, or only weakly, so results at our estimates are one reading among several that fit as well.";
        return new("Estimates")
        {
            Findings =
            [
                $"Estimating {Text.Count(estimate.Free.Count, "parameter")} takes the criterion {moved}.{verdict}{Unfinished(estimate)}",
            ],
            Paragraphs = estimate.Notes,
            Tables =
            [
                .. new[]
                {
                    Parameters(estimate),
                    Searches(estimate),
                    WeakDirections(estimate),
                    Sensitivities(estimate),
                }.Where(table => table.Rows.Any()),
            ],
            Figures = estimate.Profiles.Count == 0 ? [] : [Profiles(estimate)],
        };
    }

    private static string Unfinished(Estimate estimate)
    {
        static string Sentence(SearchResult search) =>
            search.Stalled
                ? $" The search for {Text.List(search.Groups)} stalled, so its values are not estimates."
                : $" The search for {Text.List(search.Groups)} stopped before it converged.";
        return string.Concat(estimate.Searches.Where(search => !search.Converged).Select(Sentence));
    }

    private static string Rounded(double criterion) => Criterion(criterion).ToString();

    private static Cell Criterion(double criterion) => new(criterion, criterion >= 1 ? "N1" : "G2");

    private static Table Parameters(Estimate estimate) =>
        new(
            "estimates",
            "Parameter estimates",
            ["Parameter", "Start", "Estimate", "Std. error", "95% from", "to", "Flag"],
            [
                .. estimate.Free.Select(row =>
                    new Cell[]
                    {
                        row.Path,
                        row.Start,
                        row.Value,
                        new(row.Se, "G3"),
                        row.Lower,
                        row.Upper,
                        row.Status == Identification.Identified ? "" : Text.Name(row.Status).Replace('-', ' '),
                    }
                ),
            ]
        )
        {
            Note = estimate.Free.Any(row => row.Status is not (Identification.Identified or Identification.Unchecked))
                ? "A flagged parameter has no interval; a weak one's error exceeds its whole plausible range."
                : "",
        };

    private static Table Searches(Estimate estimate) =>
        new(
            "searches",
            "Criterion and tests",
            [
                "Groups",
                "Weighting",
                "Start",
                "End",
                "Iterations",
                "Starts at best",
                "Moments",
                "Rank",
                "Overid. test",
                "d.f.",
                "p",
            ],
            [
                .. estimate.Searches.Select(search =>
                    new Cell[]
                    {
                        Text.List(search.Groups),
                        Text.Name(search.Weighting),
                        Criterion(search.StartCriterion),
                        Criterion(search.Criterion),
                        search.Converged ? search.Iterations : $"{search.Iterations} ({Text.Name(search.Ending)})",
                        $"{search.StartsAtBest} of {search.Starts}",
                        search.Moments,
                        $"{search.Rank} of {search.Dimensions}",
                        new(search.Overidentification?.Statistic, "F1"),
                        search.Overidentification?.DegreesOfFreedom,
                        new(search.Overidentification?.PValue, "F3"),
                    }
                ),
            ]
        );

    private static Table WeakDirections(Estimate estimate) =>
        new(
            "weak_directions",
            "Directions that the moments do not pin down",
            ["Direction", "Std. error"],
            [
                .. estimate
                    .Searches.SelectMany(search => search.WeakDirections)
                    .Select(direction =>
                        new Cell[]
                        {
                            string.Join(
                                " ",
                                direction.Loadings.Select(loading =>
                                    $"{Text.Number(loading.Value, "+0.00;-0.00")} {loading.Key}"
                                )
                            ),
                            direction.Error is { } error ? new Cell(error, "G2") : "unbounded",
                        }
                    ),
            ]
        )
        {
            Note = "In units of each parameter's plausible range.",
        };

    private static Table Sensitivities(Estimate estimate) =>
        new(
            "sensitivity",
            "The moments that move each estimate most",
            ["Parameter", "Moment", "Per unit", "Per std. error"],
            [
                .. estimate
                    .Sensitivities.GroupBy(row => row.Path)
                    .SelectMany(rows =>
                        rows.OrderByDescending(row => Math.Abs(row.PerError ?? row.PerUnit)).Take(MomentsPerParameter)
                    )
                    .Select(row =>
                        new Cell[] { row.Path, $"{row.Moment}", new(row.PerUnit, "G3"), new(row.PerError, "F2") }
                    ),
            ]
        )
        {
            IsDetail = true,
            Note =
                "Sensitivity of Andrews, Gentzkow and Shapiro (2017): the change of the estimate per unit of the moment, and in standard errors per standard error.",
        };

    private static Figure Profiles(Estimate estimate) =>
        new(
            "profiles",
            "The criterion around the estimates",
            [
                .. estimate
                    .Profiles.GroupBy(point => point.Path)
                    .Take(MostProfiles)
                    .Select(points => new Chart(
                        points.Key,
                        "Value",
                        "Criterion",
                        [
                            Series.Through("others fixed", points.Select(point => (point.Value, point.OthersFixed))),
                            Series.Through(
                                "others adjusted",
                                points.Select(point => (point.Value, point.OthersAdjusted))
                            ),
                        ]
                    )),
            ]
        )
        {
            Note =
                "The other parameters are adjusted to first order. A flat adjusted profile means that they can make up for this one.",
        };
}
