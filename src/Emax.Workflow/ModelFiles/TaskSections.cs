namespace Emax.Data;

/// <summary>Reads what a model file asks to be done: its estimation and its experiments.</summary>
internal static class TaskSections
{
    private static readonly string[] Kinds = [.. Enum.GetValues<ChangeKind>().Select(kind => Text.Name(kind))];

    public static EstimationOptions Estimation(TomlNode root, Func<TomlNode, MomentMatrix> readWeights)
    {
        var table = root.Section(
            "estimation",
            "groups",
            "free",
            "fixed",
            "ties",
            "bounds",
            "weighting",
            "weights",
            "means",
            "method",
            "max_iterations",
            "tolerance",
            "starts",
            "screening",
            "seed",
            "errors",
            "diagnostics",
            "bootstrap",
            "profiles"
        );
        var usual = new EstimationOptions();
        var options = new EstimationOptions
        {
            Groups = table["groups"]?.AllWords ?? usual.Groups,
            Free = table["free"]?.AllWords ?? usual.Free,
            Fixed = table["fixed"]?.AllWords ?? usual.Fixed,
            Ties = [.. table["ties"]?.Items.Select(tie => tie.AllWords) ?? []],
            Bounds = (table["bounds"]?.Leaves() ?? []).ToDictionary(
                leaf => leaf.Path,
                leaf =>
                    leaf.Node.Numbers is [var lower, var upper]
                        ? new Domain(lower, upper)
                        : throw leaf.Node.Error(
                            $"The bounds of {leaf.Path} must be two numbers, such as [0.1, 0.9] or [100, inf]."
                        )
            ),
            Weighting = table["weighting"]?.Choice<Weighting>(),
            Weights = table["weights"] is { } weights ? readWeights(weights) : null,
            Means = table["means"]?.Flag,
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
        };
        return InputException.At(table.Place, () =>
        {
            options.Check();
            return options;
        });
    }

    public static Experiment Experiment(TomlNode table)
    {
        table.Only(["name", "groups", .. Kinds, "sweep", "swap", "keep_initial_state"]);
        if (!Kinds.Concat(["sweep", "swap"]).Any(key => table[key] is not null))
            throw table.Error("The experiment changes nothing. Give it set, shift, scale, sweep or swap.");
        var swap = table["swap"]?.Only("from", "blocks", "pairing");
        return new(table.Required("name").Words)
        {
            Groups = table["groups"]?.AllWords ?? [],
            KeepInitialState = table["keep_initial_state"]?.Flag ?? false,
            Changes =
            [
                .. from kind in Enum.GetValues<ChangeKind>()
                from leaf in table[Text.Name(kind)]?.Entries is null ? [] : table[Text.Name(kind)]!.Leaves()
                select new Change(leaf.Path, kind, leaf.Node.Number),
            ],
            Sweeps = [.. table["sweep"]?.Items.Select(Sweep) ?? []],
            Swap = swap is null
                ? null
                : new(swap.Required("from").Words, swap.Required("blocks").AllWords)
                {
                    Pairing = swap["pairing"]
                        ?.Entries.ToDictionary(entry => entry.Key, entry => (IReadOnlyList<int>)entry.Value.Wholes),
                },
        };
    }

    private static Sweep Sweep(TomlNode table) =>
        Enum.GetValues<ChangeKind>()
            .Where(kind => table.Only([.. Kinds, "values"])[Text.Name(kind)] is not null)
            .ToList()
            is [var only]
            ? new(table.Required(Text.Name(only)).Words, only, table.Required("values").Numbers)
            : throw table.Error(
                $"{table.Path} must name its parameter under one of set, shift and scale, as in {{ scale = \"*.transfers\", values = [1, 1.5, 2] }}."
            );
}
