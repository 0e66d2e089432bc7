namespace Emax.Models.Custom;

/// <summary>Reads the <c>[moments]</c> of a custom model file.</summary>
internal sealed class MomentsReader
{
    private const Inputs OfMoment = Inputs.State | Inputs.Before | Inputs.Period | Inputs.Wealth | Inputs.Parameter;
    private const Inputs OfDiscount = Inputs.State | Inputs.Period | Inputs.Parameter;

    private static readonly string[] CommonKeys = ["among", "by", "pool"];
    private static readonly string[] StatisticKeys = Array.ConvertAll(Enum.GetValues<Statistic>(), key =>
        Text.Name(key)
    );

    private readonly NameScope scope;
    private readonly Horizon horizon;
    private readonly int? usualPool;

    public MomentsReader(TomlNode root, NameScope scope, Horizon horizon)
    {
        this.scope = scope;
        this.horizon = horizon;
        usualPool = PoolIn(root.TableAt("settings"), usual: 1);
        var tables = root["moments"] is { Entries.Count: > 0 } given ? given : MeansOfStates(root);
        All = [.. tables.Entries.Select(entry => Read(entry.Key, entry.Value))];
    }

    public MomentDefinition[] All { get; }

    /// <summary>The named formulas of a lived state that the moments use, and income.</summary>
    public (string Name, ModelFormula Formula)[] ShownFormulas()
    {
        var compiler = scope.NewCompiler();
        foreach (var formula in All.SelectMany(moment => moment.Formulas))
            compiler.Compile(formula.Written);

        string[] used = [.. compiler.Used.Union(scope.Named.Keys.Intersect([Slots.IncomeName]))];
        var names = used.Except(PanelMapping.CommonRoles, StringComparer.OrdinalIgnoreCase);
        var formulas = names.Select(name => (Name: name, Formula: compiler.Compile(scope.Named[name])));
        return [.. formulas.Where(named => !scope.Slots.InputsOf(named.Formula).HasFlag(Inputs.Before))];
    }

    /// <summary>What a file without moments gets.</summary>
    private static TomlNode MeansOfStates(TomlNode root)
    {
        var moments = TomlNode.Table("moments", root.Place);
        string[] ofWealth = root["wealth"] is null ? [] : [Slots.WealthName];
        foreach (string name in root.TableAt("states").Keys.Concat(ofWealth))
            moments.Set([name, "mean"], name, root.Place);
        return moments.Entries.Count > 0 ? moments : throw root.Error("The model has neither [states] nor [wealth].");
    }

    private static Statistic StatisticIn(TomlNode table)
    {
        table.Only([.. StatisticKeys, "of", "relative_to", "discount", .. CommonKeys]);
        var given = Array.FindAll(Enum.GetValues<Statistic>(), statistic => table[Text.Name(statistic)] is not null);
        if (given is not [var only])
            throw table.Error($"{table.Path} needs exactly one of {Text.List(StatisticKeys)}.");

        string[] ownKeys = only switch
        {
            Statistic.Mean => ["relative_to"],
            Statistic.Quantile => ["of"],
            Statistic.Sum => ["discount"],
            _ => [],
        };
        table.Only([Text.Name(only), .. ownKeys, .. CommonKeys]);
        if (only == Statistic.Sum && table["pool"] is { } pool)
            throw pool.Error($"{table.Path} is a sum over the whole life, and so takes no pool.");
        return only;
    }

    private static (double, double)? RelativeToIn(TomlNode table)
    {
        if (table["relative_to"] is not { } reference)
            return null;
        if (table["by"] is null)
            throw reference.Error($"{reference.Path} names a cell, but the moment has no by.");
        reference.Only("cell", "level");
        return (reference.Required("cell").Within(Domain.Real), reference["level"]?.Within(Domain.Real) ?? 1);
    }

    private int? PoolIn(TomlNode table, int? usual)
    {
        int? pool = table["pool"] is { } given ? DefinitionReader.PeriodsOr("all", given) : usual;
        return horizon.IsStationary ? null : pool;
    }

    private MomentDefinition Read(string name, TomlNode table)
    {
        NameScope.RequireName(name, table);
        var statistic = StatisticIn(table);
        bool isQuantile = statistic == Statistic.Quantile;
        ModelFormula? Optional(string key) => table[key] is { } given ? scope.Read(given, OfMoment) : null;

        var value = scope.Read(table.Required(isQuantile ? "of" : Text.Name(statistic)), OfMoment);
        var moment = new MomentDefinition(name.ToLowerInvariant(), statistic, value)
        {
            Share = isQuantile ? table.Required("quantile").Within(new(0, 1, LowerOpen: true, UpperOpen: true)) : 0,
            Among = Optional("among"),
            By = Optional("by"),
            Pool = statistic == Statistic.Sum ? null : PoolIn(table, usualPool),
            Discount = table["discount"] is { } discount ? scope.Read(discount, OfDiscount) : null,
            RelativeTo = RelativeToIn(table),
        };

        var inputs = scope.Slots.InputsOf(moment.Formulas);
        if (inputs.HasFlag(Inputs.Before | Inputs.Wealth))
            throw table.Error($"{table.Path} uses before, and so cannot use wealth or consumption.");
        if (inputs.HasFlag(Inputs.Before) && horizon.Observed == 1)
            throw table.Error($"{table.Path} uses before, but only one period is observed.");
        if (moment.IsSum && inputs.HasFlag(Inputs.Before))
            throw table.Error($"{table.Path} is a sum, and so cannot use before.");
        return moment with { Inputs = inputs };
    }
}
