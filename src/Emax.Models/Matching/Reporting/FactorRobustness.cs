namespace Emax.Models.Matching;

/// <summary>
/// Under each other setting that the model file lists, the groups are calibrated to the same profiles and decomposed
/// again.
/// </summary>
internal sealed class FactorRobustness
{
    /// <summary>The rows of a decomposition that are the columns of a table here.</summary>
    private static readonly string[] Shown =
    [
        FactorDecomposition.Total,
        FactorDecomposition.Explained,
        .. FactorDecomposition.Factors,
    ];

    private readonly MatchingModel model;
    private readonly FactorDecomposition[] gaps;
    private readonly ParameterSet parameters;
    private readonly Check[] checks;

    public FactorRobustness(
        MatchingModel model,
        FactorDecomposition[] gaps,
        ParameterSet parameters,
        IReadOnlyList<(RobustnessCheck Check, Model Variant)> variants,
        RunOptions run
    )
    {
        this.model = model;
        this.gaps = gaps;
        this.parameters = parameters;
        checks = run.Map(
            variants.Count,
            i => Run(variants[i].Check, (MatchingModel)variants[i].Variant, run.Inner),
            "Robustness checks"
        );
    }

    public Section ToSection() =>
        new("Robustness")
        {
            Paragraphs =
            [
                "Each row changes one setting, calibrates both groups to the same profiles again, and "
                    + "decomposes the wage gap.",
                .. checks.Select(check => check.Failure).OfType<string>(),
            ],
            Tables = [.. gaps.Select(TableOf)],
        };

    public Table ToFile() =>
        FactorFiles.Of("robustness", ["setting", "value"], checks.SelectMany(check => check.FileRows));

    private static Cell[] WageEffects(FactorDecomposition gap) =>
        [.. Shown.Select(row => new Cell(gap.Effect(row, "wage"), "F3"))];

    private Check Run(RobustnessCheck change, MatchingModel variant, RunOptions run)
    {
        string name = change.Name;
        try
        {
            var recalibrated = variant.Calibrated(Profiles(), variant.Parameters, run);
            var check = new Check(name, WageEffectsByGap: [], FileRows: [], Failure: null);
            foreach (var gap in gaps)
            {
                var again = new FactorDecomposition(recalibrated, recalibrated.Parameters, gap.From, gap.To);
                check.WageEffectsByGap.Add(WageEffects(again));
                check.FileRows.AddRange(FactorFiles.RowsOf(again, experience: null, [change.Key, change.ValueCell]));
            }
            return check;
        }
        catch (InputException error)
        {
            var blanks = gaps.Select(_ => new Cell[Shown.Length]);
            return new(name, [.. blanks], FileRows: [], $"At {name} there is no result. {error.Message}");
        }
    }

    /// <summary>Of every group on either side of a gap, under the settings as given.</summary>
    private Profile[] Profiles()
    {
        var profiles = new List<Profile>();
        foreach (var gap in gaps)
        {
            profiles.Add(gap.Own.Profile);
            profiles.Add(model.Solve(new(parameters, gap.To)).Profile);
        }
        return [.. profiles.DistinctBy(profile => profile.Group)];
    }

    private Table TableOf(FactorDecomposition gap, int index)
    {
        Cell[] RowOf(Check check) => [check.Name, .. check.WageEffectsByGap[index]];

        Cell[] asGiven = ["as given", .. WageEffects(gap)];
        return new(
            $"robustness_{gap.From}_{gap.To}",
            $"The wage gap of {gap.From} against {gap.To} under other settings",
            ["Setting", .. Shown],
            [asGiven, .. checks.Select(RowOf)]
        )
        {
            IsDetail = index > 0,
        };
    }

    /// <summary>
    /// Only the numbers are kept, since the solutions of all the checks would fill hundreds of megabytes.
    /// </summary>
    private sealed record Check(string Name, List<Cell[]> WageEffectsByGap, List<Cell[]> FileRows, string? Failure);
}
