namespace Emax.Data;

/// <summary>A model file's <c>[[experiments]]</c> and <c>[[decompositions]]</c>, checked against its model.</summary>
internal static class ExperimentSections
{
    private static readonly ChangeKind[] ChangeKinds = Enum.GetValues<ChangeKind>();
    private static readonly string[] ChangeKeys = Array.ConvertAll(ChangeKinds, kind => Text.Name(kind));

    /// <summary>An experiment needs at least one of these.</summary>
    private static readonly string[] ActionKeys = [.. ChangeKeys, "sweep", "swap", .. DesignKeys.All];

    public static IReadOnlyList<Experiment> Experiments(TomlNode root, Model model, RunOptions? run)
    {
        var experiments = new List<Experiment>();
        foreach (var table in root["experiments"]?.Items ?? [])
        {
            var experiment = ReadExperiment(table);
            InputException.At(table.Place, () => experiment.Cases(model, model.Parameters, run));
            experiments.Add(experiment);
        }
        InputException.At(root.Place, () => Effects.RequireDistinctNames(experiments));
        return experiments.AsReadOnly();
    }

    public static IReadOnlyList<(string From, string To)> Decompositions(TomlNode root, Model model)
    {
        var pairs = new List<(string From, string To)>();
        foreach (var table in root["decompositions"]?.Items ?? [])
        {
            table.Only("from", "to");
            pairs.Add((GroupAt(table.Required("from"), model), GroupAt(table.Required("to"), model)));
        }
        return pairs;
    }

    /// <summary>The group that a key names, as the model spells it.</summary>
    public static string GroupAt(TomlNode key, Model model)
    {
        string name = key.Words;
        return InputException.At(key.Place, () => model.GroupNamed(name));
    }

    private static Experiment ReadExperiment(TomlNode table)
    {
        table.Only(["name", "groups", .. ActionKeys, "keep_initial_state", "weights"]);
        if (ActionKeys.All(key => table[key] is null))
            throw table.Error(
                "The experiment changes nothing. Give it set, shift, scale, sweep, swap, balance, maximize or minimize."
            );
        var swap = table["swap"]?.Only("from", "blocks", "pairing");
        return new(table.Required("name").Words)
        {
            Groups = table["groups"]?.AllWords ?? [],
            KeepInitialState = table["keep_initial_state"]?.Flag ?? false,
            Changes = [.. ChangeKinds.SelectMany(kind => ReadChanges(table, kind))],
            Sweeps = [.. table["sweep"]?.Items.Select(ReadSweep) ?? []],
            Swap = swap is null ? null : ReadSwap(swap),
            Balance = DesignKeys.BalanceIn(table),
            Goal = DesignKeys.GoalIn(table),
            Weights = DesignKeys.WeightsIn(table),
        };
    }

    private static IEnumerable<Change> ReadChanges(TomlNode experiment, ChangeKind kind)
    {
        var changes = experiment.TableAt(Text.Name(kind));
        changes.RequireTable();
        return changes.Leaves().Select(leaf => new Change(leaf.Path, kind, leaf.Node.Number));
    }

    private static Sweep ReadSweep(TomlNode table)
    {
        table.Only([.. ChangeKeys, "values"]);
        var given = Array.FindAll(ChangeKinds, kind => table[Text.Name(kind)] is not null);
        if (given is [var only])
            return new(table.Required(Text.Name(only)).Words, only, table.Required("values").Numbers);
        throw table.Error(
            $"{table.Path} must name its parameter under one of set, shift and scale, "
                + "as in { scale = \"*.transfers\", values = [1, 1.5, 2] }."
        );
    }

    private static BlockSwap ReadSwap(TomlNode table) =>
        new(table.Required("from").Words, table.Required("blocks").AllWords)
        {
            Pairing = table["pairing"]
                ?.Entries.ToDictionary(block => block.Key, IReadOnlyList<int> (block) => block.Value.Wholes),
        };
}
