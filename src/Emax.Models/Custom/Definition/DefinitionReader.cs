namespace Emax.Models.Custom;

/// <summary>Reads and checks the tables of a custom model file.</summary>
internal sealed class DefinitionReader
{
    private const int MostPeriods = 100_000;
    private const int UsualWealthPoints = 101;
    private const int FewestWealthPoints = 5;
    private const int MostWealthPoints = 1_000_001;
    private const int UsualStationaryPanel = 20;

    private const Inputs OfState = Inputs.State | Inputs.Period | Inputs.Parameter;

    /// <summary>The menus are built once, and so cannot depend on parameters.</summary>
    private const Inputs OfMenu = Inputs.State | Inputs.Period | Inputs.Shock;

    private readonly TomlNode root;
    private readonly TomlNode settings;
    private readonly Horizon horizon;
    private readonly NameScope scope;

    private DefinitionReader(TomlNode root, TypeLayout types)
    {
        this.root = root;
        settings = root.Section("settings", "periods", "observed", "pool", "panel_periods", "period");
        horizon = ReadHorizon();
        scope = new(root, horizon, types);
    }

    public static ModelDefinition Read(TomlNode root, TypeLayout types) => new DefinitionReader(root, types).Read();

    /// <summary>A number of periods; null for the word that may stand in its place.</summary>
    public static int? PeriodsOr(string word, TomlNode node, int most = MostPeriods)
    {
        if (node.Value is not string words || words.Any(char.IsAsciiDigit))
            return node.WholeWithin(1, most);
        return words.Trim().Equals(word, StringComparison.OrdinalIgnoreCase)
            ? null
            : throw node.Error($"{node.Path} is \"{words}\", but must be a number of periods, or \"{word}\".");
    }

    private ModelDefinition Read()
    {
        Shock[] shocks = [.. root.TableAt("shocks").Entries.Select(entry => ReadShock(entry.Key, entry.Value))];
        var moments = new MomentsReader(root, scope, horizon);
        var definition = new ModelDefinition
        {
            Horizon = horizon,
            Slots = scope.Slots,
            States = scope.States,
            Shocks = shocks,
            Choices = ReadChoices(),
            Economy = ReadEconomy(),
            Wealth = ReadWealth(),
            Moments = moments.All,
            Named = scope.Named,
            Shown = moments.ShownFormulas(),
            UnusedParameters = scope.UnusedParameters,
            File = root,
        };
        scope.CheckNamed();
        return definition;
    }

    private Horizon ReadHorizon()
    {
        int? periods = PeriodsOr("infinite", settings.Required("periods"));
        var given = settings["observed"];
        if (periods is null && given is null)
            throw settings.Error("With infinite periods, settings.observed must be a number, or \"stationary\".");

        int? observed = given is null ? periods : PeriodsOr("stationary", given, periods ?? MostPeriods);
        if (observed is null && periods is not null)
            throw given!.Error("settings.observed can be \"stationary\" only if settings.periods is \"infinite\".");

        int? panel = settings["panel_periods"]?.WholeWithin(1, periods ?? MostPeriods);
        return new(
            periods,
            observed,
            panel ?? observed ?? UsualStationaryPanel,
            settings["period"]?.Choice<TimeUnit>()
        );
    }

    private Shock ReadShock(string name, TomlNode table)
    {
        table.Only("chance", "values", "chances", "on", "log_mean", "log_sd");
        if (table["on"] is { } on)
        {
            table.Only("on", "log_mean", "log_sd");
            var logMean = scope.Read(table.Required("log_mean"), OfState);
            var logSd = scope.Read(table.Required("log_sd"), OfState);
            return new LognormalShock(name, scope.ValueOfShock(name), scope.CellsAt(on), logMean, logSd);
        }
        if (table["values"] is { } values)
        {
            var chances = table.Only("values", "chances").Required("chances");
            if (values.Items.Count == 0 || chances.Items.Count != values.Items.Count)
                throw chances.Error($"{table.Path} needs one value or more, and as many chances as values.");
            ModelFormula[] formulas = [.. chances.Items.Select(item => scope.Read(item, OfState))];
            return new ListedShock(name, scope.ValueOfShock(name), formulas, chances);
        }

        var chance = table["chance"] ?? throw table.Error($"{table.Path} needs a chance, values and chances, or on.");
        table.Only("chance");
        return new EventShock(name, scope.ValueOfShock(name), scope.Read(chance, OfState));
    }

    /// <summary>Without any, people only stay as they are, and save.</summary>
    private Choice[] ReadChoices()
    {
        if (root["choices"] is not { Items.Count: > 0 } tables)
            return [ReadChoice("stay", root.TableAt("no choices"))];

        var choices = new List<Choice>();
        foreach (var table in tables.Items)
        {
            string name = table.Only("name", "when", "set", "choose", "utility").Required("name").Words;
            if (
                name.Length == 0
                || choices.Exists(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            )
                throw table.Error($"Each choice needs a name of its own, and '{name}' is none.");
            choices.Add(ReadChoice(name, table));
        }
        return [.. choices];
    }

    private Choice ReadChoice(string name, TomlNode table)
    {
        var states = scope.States;
        (int Variable, ModelFormula Value)[] sets =
        [
            .. table
                .TableAt("set")
                .Entries.Select(set => (states.Named(set.Key, set.Value), scope.Read(set.Value, OfMenu))),
        ];
        int[] chosen = [.. table["choose"]?.Items.Select(item => states.Named(item.Words, item)) ?? []];
        int[] changed = [.. sets.Select(set => set.Variable), .. chosen];
        if (changed.Distinct().Count() < changed.Length)
            throw table.Required("choose").Error($"The choice {name} has a state twice among its set and its choose.");

        var utility = scope.Read(table, "utility", 0, OfMenu | Inputs.Parameter);
        return new(name, scope.Read(table, "when", 1, OfMenu), sets, chosen, utility);
    }

    private Economy ReadEconomy()
    {
        string[] ofConsumption = ["consumption_weight", "risk_aversion", "money_unit"];
        var table = root.Section("economy", ["income", "utility", "discount_factor", "taste_shock", .. ofConsumption]);
        bool hasConsumption = root["wealth"] is not null || ofConsumption.Any(key => table[key] is not null);
        var income = hasConsumption ? table.Required("income") : table["income"];
        if (income is not null)
            table.Required("risk_aversion");

        return new(
            income is null ? null : scope.Read(income, OfState),
            scope.Read(table, "utility", 0, OfState),
            scope.Read(table, "consumption_weight", income is null ? 0 : 1, OfState),
            scope.Read(table.Required("discount_factor"), OfState),
            scope.Read(table, "risk_aversion", 0, Inputs.Parameter),
            scope.Read(table, "money_unit", 1, Inputs.Parameter),
            scope.Read(table, "taste_shock", 0, Inputs.Parameter)
        );
    }

    private WealthRules? ReadWealth()
    {
        var solver = root.Section("solver", "wealth_max", "wealth_points");
        if (root["wealth"] is not { } table)
        {
            return solver.Entries.Count == 0
                ? null
                : throw solver.Error("[solver] gives a grid of wealth, but the model has no [wealth].");
        }

        table.Only("interest_rate", "debt_limit", "bequest", "bequest_shift", "start");
        if (horizon.IsInfinite && (table["bequest"] ?? table["bequest_shift"]) is { } bequest)
            throw bequest.Error($"{bequest.Path} is given, but a life without end leaves no bequest.");
        return new(
            scope.Read(table.Required("interest_rate"), Inputs.Parameter),
            scope.Read(table, "debt_limit", 0, Inputs.Parameter | Inputs.Period),
            scope.Read(table, "bequest", 0, Inputs.Parameter),
            scope.Read(table, "bequest_shift", 0, Inputs.Parameter),
            ReadStart(table),
            solver.Required("wealth_max").Within(new(0, 1e15, LowerOpen: true)),
            solver["wealth_points"]?.WholeWithin(FewestWealthPoints, MostWealthPoints) ?? UsualWealthPoints
        );
    }

    private StartRule ReadStart(TomlNode wealth)
    {
        if (wealth["start"] is not { IsTable: true } start)
            return new(scope.Read(wealth, "start", 0, Inputs.Parameter), LogSd: null);
        start.Only("log_mean", "log_sd");
        var logMean = scope.Read(start.Required("log_mean"), Inputs.Parameter);
        return new(logMean, scope.Read(start.Required("log_sd"), Inputs.Parameter));
    }
}
