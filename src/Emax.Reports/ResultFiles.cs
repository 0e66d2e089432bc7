namespace Emax.Reports;

/// <summary>The CSV files that commands write. Users' scripts rely on these columns: add to them, but never rename or reorder.</summary>
internal static class ResultFiles
{
    public static Table Fit(IEnumerable<(Basis Basis, Fit Fit)> fits) =>
        new(
            "fit",
            "",
            ["group", "variable", "period", "cell", "actual", "predicted", "n", "se", "chi_square", "parameters"],
            from part in fits
            from row in part.Fit.Rows
            let key = row.Actual.Key
            select new Cell[]
            {
                key.Group,
                key.Variable,
                key.Period,
                key.Cell,
                row.Actual.Value,
                row.Predicted,
                row.Actual.N,
                row.Se,
                row.ChiSquare,
                part.Basis.Name,
            }
        );

    public static IEnumerable<Table> Of(Estimate estimate)
    {
        yield return new(
            "estimates",
            "",
            ["parameter", "estimate", "se", "lower", "upper", "start", "status"],
            estimate.Free.Select(row =>
                new Cell[] { row.Path, row.Value, row.Se, row.Lower, row.Upper, row.Start, Text.Name(row.Status) }
            )
        );
        yield return new(
            "criterion",
            "",
            [
                "groups",
                "weighting",
                "start_criterion",
                "criterion",
                "iterations",
                "converged",
                "moments",
                "dimensions",
                "rank",
                "starts",
                "starts_at_best",
                "overid_statistic",
                "overid_df",
                "overid_p",
                "end",
            ],
            estimate.Searches.Select(search =>
                new Cell[]
                {
                    string.Join(" + ", search.Groups),
                    Text.Name(search.Weighting),
                    search.StartCriterion,
                    search.Criterion,
                    search.Iterations,
                    search.Converged ? "true" : "false",
                    search.Moments,
                    search.Dimensions,
                    search.Rank,
                    search.Starts,
                    search.StartsAtBest,
                    search.Overidentification?.Statistic,
                    search.Overidentification?.DegreesOfFreedom,
                    search.Overidentification?.PValue,
                    Text.Name(search.Ending),
                }
            )
        );
        yield return new(
            "sensitivity",
            "",
            ["parameter", "group", "variable", "period", "cell", "per_unit", "per_se"],
            estimate.Sensitivities.Select(row =>
                new Cell[]
                {
                    row.Path,
                    row.Moment.Group,
                    row.Moment.Variable,
                    row.Moment.Period,
                    row.Moment.Cell,
                    row.PerUnit,
                    row.PerError,
                }
            )
        );
        if (estimate.Profiles.Count > 0)
        {
            yield return new(
                "profiles",
                "",
                ["parameter", "value", "criterion_others_fixed", "criterion_others_adjusted"],
                estimate.Profiles.Select(point =>
                    new Cell[] { point.Path, point.Value, point.OthersFixed, point.OthersAdjusted }
                )
            );
        }
    }

    public static Table Experiments(IEnumerable<(Basis Basis, Effects Effects)> all) =>
        new(
            "experiments",
            "",
            [
                "experiment",
                "group",
                "type",
                "outcome",
                "period",
                "baseline",
                "value",
                "effect",
                "se",
                "lower",
                "upper",
                "sweep1",
                "sweep2",
                "parameters",
            ],
            from part in all
            from row in part.Effects.Rows
            select new Cell[]
            {
                row.Experiment,
                row.Group,
                row.Outcome.Type,
                row.Outcome.Name,
                row.Outcome.Period,
                row.Baseline,
                row.Value,
                row.Change,
                row.Se,
                row.Lower,
                row.Upper,
                Amounts(row)[0],
                Amounts(row)[1],
                part.Basis.Name,
            }
        );

    public static Table Decompositions(IEnumerable<(Basis Basis, Decomposition Decomposition)> all) =>
        new(
            "decomposition",
            "",
            [
                "from",
                "to",
                "outcome",
                "period",
                "block",
                "contribution",
                "share",
                "least",
                "most",
                "alone",
                "se",
                "lower",
                "upper",
                "share_se",
                "from_value",
                "to_value",
                "gap",
                "gap_se",
                "parameters",
            ],
            from item in all
            from gap in item.Decomposition.Gaps
            from part in gap.Contributions
            select new Cell[]
            {
                item.Decomposition.From,
                item.Decomposition.To,
                gap.Outcome.Name,
                gap.Outcome.Period,
                part.Block,
                part.Amount,
                part.Share,
                part.Least,
                part.Most,
                part.Alone,
                part.Se,
                part.Amount - Diagnosis.Z95 * part.Se,
                part.Amount + Diagnosis.Z95 * part.Se,
                part.ShareSe,
                gap.From,
                gap.To,
                gap.Size,
                gap.Se,
                item.Basis.Name,
            }
        );

    public static Table Of(MonteCarlo study) =>
        new(
            "montecarlo",
            "Monte Carlo study",
            ["parameter", "truth", "bias", "rmse", "mean_se", "coverage", "intervals", "samples"],
            [.. study.Rows.Select(row => (Cell[])[row.Path, .. Behaviour(row), study.Samples])]
        )
        {
            Note =
                "Coverage is the share of 95% intervals that hold the truth, among the samples in which the parameter had one.",
        };

    public static Table TestsOf(MonteCarlo study) =>
        new(
            "montecarlo_tests",
            "The overidentification test of the true model",
            ["group", "rejection_rate", "tests", "samples"],
            [
                .. study.Tests.Select(test =>
                    new Cell[] { test.Group, new(test.RejectionRate, "F3"), test.Count, study.Samples }
                ),
            ]
        )
        {
            Note = "At the 5% level, among the samples that had a test.",
        };

    public static Table EffectsOf(MonteCarlo study) =>
        new(
            "montecarlo_effects",
            "Effects of the experiments",
            [
                "experiment",
                "group",
                "outcome",
                "period",
                "truth",
                "bias",
                "rmse",
                "mean_se",
                "coverage",
                "intervals",
                "samples",
                "sweep1",
                "sweep2",
            ],
            [
                .. study.Effects.Select(effect =>
                    (Cell[])
                        [
                            effect.Truth.Experiment,
                            effect.Truth.Group,
                            effect.Truth.Outcome.Name,
                            effect.Truth.Outcome.Period,
                            .. Behaviour(effect.Row),
                            study.Samples,
                            .. Amounts(effect.Truth),
                        ]
                ),
            ]
        );

    private static Cell[] Behaviour(MonteCarloRow row) =>
        [
            row.Truth,
            new(row.Bias, "G2"),
            new(row.Rmse, "G3"),
            new(row.MeanSe, "G3"),
            new(row.Coverage, "F3"),
            row.Intervals,
        ];

    private static Cell[] Amounts(Effect effect) =>
        [
            .. Enumerable
                .Range(0, 2)
                .Select(sweep => sweep < effect.Amounts.Count ? effect.Amounts[sweep] : default(Cell)),
        ];
}
