namespace Emax.Data;

/// <summary>The keys with which an experiment is paid for, or searches for the best policy.</summary>
internal static class DesignKeys
{
    public static string[] All { get; } = ["balance", "maximize", "minimize"];

    public static Balance? BalanceIn(TomlNode experiment)
    {
        if (experiment["balance"]?.Only("adjust", "outcome", "at", "by", "period") is not { } table)
            return null;
        return new(table.Required("adjust").Words, table.Required("outcome").Words)
        {
            At = table["at"]?.Number,
            By = table["by"]?.Number,
            Period = table["period"]?.Whole,
        };
    }

    public static Goal? GoalIn(TomlNode experiment)
    {
        var (most, least) = (experiment["maximize"], experiment["minimize"]);
        if (most is not null && least is not null)
            throw least.Error("An experiment may have maximize or minimize, but not both.");
        if ((most ?? least)?.Only("outcome", "over", "period") is not { } table)
            return null;

        var over = table.Required("over");
        over.RequireTable();
        return new(
            table.Required("outcome").Words,
            [.. over.Leaves().Select(leaf => InstrumentOf(leaf.Path, leaf.Node))]
        )
        {
            Minimizes = least is not null,
            Period = table["period"]?.Whole,
        };
    }

    public static Dictionary<string, double>? WeightsIn(TomlNode experiment)
    {
        var table = experiment["weights"];
        table?.RequireTable();
        return table?.Entries.ToDictionary(group => group.Key, group => group.Value.Number);
    }

    private static Instrument InstrumentOf(string pattern, TomlNode range) =>
        range.Numbers is [var lower, var upper]
            ? new(pattern, lower, upper)
            : throw range.Error($"{pattern} needs a range, as in [0, 1].");
}
