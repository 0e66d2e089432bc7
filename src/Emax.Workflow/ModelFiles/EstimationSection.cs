namespace Emax.Data;

/// <summary>A model file's <c>[estimation]</c>.</summary>
internal static class EstimationSection
{
    private static readonly string[] Keys =
    [
        "criterion",
        "scores",
        "unobserved_periods",
        "groups",
        "free",
        "fixed",
        "ties",
        "together",
        "bounds",
        "weighting",
        "weights",
        "means",
        "moments",
        "leave_out",
        "hold_back",
        "method",
        "coarse_first",
        "max_iterations",
        "tolerance",
        "starts",
        "screening",
        "seed",
        "errors",
        "diagnostics",
        "bootstrap",
        "profiles",
        "accuracy",
    ];

    /// <summary>The options, checked against the model; the defaults if the file has none.</summary>
    public static EstimationOptions Read(ModelInput file, Model model)
    {
        var table = file.Root.Section("estimation", Keys);
        var options = Options(table, key =>
            MomentsFile.ReadMatrix(file.Open(key), moment => DataSection.Respell(model, moment))
        );
        InputException.At(table.Place, options.Check);
        if (file.Root["estimation"] is null)
            return options;

        if (file.Kind is ICalibrates)
        {
            RequireOnlyBootstrap(table, file.Kind);
            return options;
        }
        InputException.At(table.Place, () => new FreeParameters(model, model.Parameters, options, [.. model.Groups]));
        if (options.CoarseFirst)
            InputException.At(table.Place, () => CoarseStart.CoarseModelOf(model));
        return options;
    }

    private static void RequireOnlyBootstrap(TomlNode table, ModelKind kind)
    {
        if (table.Keys.Except(["bootstrap", "seed"], StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } key)
        {
            throw table
                .Required(key)
                .Error(
                    $"The {kind.Name} model is calibrated exactly, so its [estimation] takes only bootstrap and seed."
                );
        }
    }

    private static EstimationOptions Options(TomlNode table, Func<TomlNode, MomentMatrix> readWeights)
    {
        var usual = new EstimationOptions();
        return new()
        {
            Criterion = table["criterion"]?.Choice<CriterionKind>() ?? usual.Criterion,
            Scores = table["scores"]?.Choice<ScoreUnit>() ?? usual.Scores,
            Unobserved = table["unobserved_periods"]?.Choice<Unobserved>() ?? usual.Unobserved,
            Groups = table["groups"]?.AllWords ?? usual.Groups,
            Free = table["free"]?.AllWords ?? usual.Free,
            Fixed = table["fixed"]?.AllWords ?? usual.Fixed,
            Ties = [.. table["ties"]?.Items.Select(tie => tie.AllWords) ?? []],
            Together = [.. table["together"]?.Items.Select(list => list.AllWords) ?? []],
            CoarseFirst = table["coarse_first"]?.Flag ?? usual.CoarseFirst,
            Bounds = table.TableAt("bounds").Leaves().ToDictionary(leaf => leaf.Path, Bounds),
            Weighting = table["weighting"]?.Choice<Weighting>(),
            Weights = table["weights"] is { } weights ? readWeights(weights) : null,
            Means = table["means"]?.Flag,
            Moments = table["moments"]?.AllWords ?? usual.Moments,
            LeaveOut = table["leave_out"]?.AllWords ?? usual.LeaveOut,
            HoldBack = table["hold_back"]?.AllWords ?? usual.HoldBack,
            Method = table["method"]?.Choice<SearchMethod>() ?? usual.Method,
            MaxIterations = table["max_iterations"]?.Whole ?? usual.MaxIterations,
            Tolerance = table["tolerance"]?.Number ?? usual.Tolerance,
            Starts = table["starts"]?.Whole ?? usual.Starts,
            Screening = table["screening"]?.Whole,
            Seed = table["seed"]?.Long ?? usual.Seed,
            Errors = table["errors"]?.Choice<StandardErrors>() ?? usual.Errors,
            Diagnostics = table["diagnostics"]?.Flag ?? usual.Diagnostics,
            Bootstrap = table["bootstrap"]?.Whole ?? usual.Bootstrap,
            Profiles = table["profiles"]?.Flag ?? usual.Profiles,
            Accuracy = table["accuracy"]?.Flag ?? usual.Accuracy,
        };
    }

    private static Domain Bounds((string Path, TomlNode Node) leaf) =>
        leaf.Node.Numbers is [var lower, var upper]
            ? new(lower, upper)
            : throw leaf.Node.Error(
                $"The bounds of {leaf.Path} must be two numbers, such as [0.1, 0.9] or [100, inf]."
            );
}
