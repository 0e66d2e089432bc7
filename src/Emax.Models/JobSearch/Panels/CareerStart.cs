namespace Emax.Models.JobSearch;

/// <summary>The rule by which a career's first period is found. It sees all of a person's rows, before any filter.</summary>
internal sealed class CareerStart
{
    private static readonly string[] Rules = ["time", "column", "first", "after_last", "stops_rising"];

    private readonly string rule;
    private readonly TomlNode? value;
    private readonly Condition? condition;

    /// <summary>Without a table, careers start at time 1.</summary>
    public CareerStart(TomlNode? table)
    {
        if (table is not null && table.Only(Rules).Entries.Count != 1)
            throw table.Error($"data.start must have exactly one of {Text.List(Rules)}.");
        (rule, value) = table is null
            ? ("time", null)
            : (table.Entries.GetAt(0).Key.ToLowerInvariant(), table.Entries.GetAt(0).Value);
        condition = rule is "first" or "after_last" ? Condition.Parse(value!) : null;
    }

    /// <summary>What the rule needs to know of each row; NaN for missing.</summary>
    public Func<double>? MarkOf(TableReader table, MissingCodes missing)
    {
        if (condition?.On(table, missing) is { } test)
            return () =>
                test() switch
                {
                    true => 1,
                    false => 0,
                    null => double.NaN,
                };
        int column = rule == "time" ? -1 : table.Column(value!.Words);
        return column < 0 ? null : () => missing.Number(table, column);
    }

    /// <summary>
    /// The time at which a person's career starts, or null if that is not seen. A rule that looks for a change sees it only
    /// between two interviews at most <paramref name="usualGap"/> apart.
    /// </summary>
    public int? Of(Panel<Observation> panel, int person, int usualGap)
    {
        if (rule == "time")
            return value?.Whole ?? 1;
        var (start, before) = (default(int?), default(Panel<Observation>.Entry?));
        foreach (int index in panel.RowsOf(person).Span)
        {
            var now = panel[index];
            if (double.IsNaN(now.Mark))
                continue;
            int? seen = (long)now.Time - before?.Time <= usualGap ? now.Time : null;
            if (rule == "first" && now.Mark == 1)
                return seen;
            if (
                rule == "column"
                && (
                    !double.IsInteger(now.Mark)
                    || Math.Abs(now.Mark) > int.MaxValue
                    || now.Mark != (before?.Mark ?? now.Mark)
                )
            )
                throw new InputException(
                    $"row {now.Row}: {value!.Words} is {Text.Exact(now.Mark)}, but must be one whole number in all rows of person {panel.NameOf(person)}."
                );
            start = rule switch
            {
                "column" => (int)now.Mark,
                "after_last" => now.Mark == 1 ? null
                : before?.Mark == 1 ? seen
                : start,
                "stops_rising" => now.Mark > before?.Mark ? seen : start,
                _ => null,
            };
            // A grade that is misreported lower, and then rightly again, has not risen.
            before = rule == "stops_rising" && before?.Mark > now.Mark ? now with { Mark = before.Value.Mark } : now;
        }
        return start;
    }
}
