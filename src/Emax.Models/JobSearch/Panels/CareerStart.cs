using Entry = Emax.Data.Panel<Emax.Models.JobSearch.Observation>.Entry;

namespace Emax.Models.JobSearch;

/// <summary>
/// The rule by which a career's first period is found. It sees all of a person's rows, before any filter, through
/// each row's mark: the value of the rule's column, or whether its condition holds.
/// </summary>
internal sealed class CareerStart
{
    private const double Holds = 1;
    private const double Fails = 0;

    /// <summary>In the order of <see cref="Rule"/>.</summary>
    private static readonly string[] RuleKeys = ["time", "column", "first", "after_last", "stops_rising"];

    private readonly Rule rule = Rule.Time;
    private readonly TomlNode? argument;
    private readonly Condition? condition;

    /// <summary>Without a table, careers start at time 1.</summary>
    public CareerStart(TomlNode? table)
    {
        if (table is null)
            return;
        if (table.Only(RuleKeys).Entries.Count != 1)
            throw table.Error($"data.start must have exactly one of {Text.List(RuleKeys)}.");
        var entry = table.Entries.GetAt(0);
        rule = (Rule)Array.IndexOf(RuleKeys, entry.Key.ToLowerInvariant());
        argument = entry.Value;
        if (rule is Rule.First or Rule.AfterLast)
            condition = Condition.Parse(argument);
    }

    private enum Rule
    {
        /// <summary>At the same time for everyone.</summary>
        Time,

        /// <summary>At the time that a column gives.</summary>
        Column,

        /// <summary>When a condition first holds.</summary>
        First,

        /// <summary>At the interview after the last at which a condition holds, such as being in school.</summary>
        AfterLast,

        /// <summary>When a column, such as the highest grade, rises for the last time.</summary>
        StopsRising,
    }

    /// <summary>A reader of the current row's mark, which is NaN for missing; null if the rule needs none.</summary>
    public Func<double>? MarkOf(TableReader table, MissingCodes missing)
    {
        if (rule == Rule.Time)
            return null;
        if (condition is not null)
        {
            var test = condition.On(table, missing);
            return () => MarkFor(test());
        }
        int column = table.Column(argument!.Words);
        return () => missing.Number(table, column);
    }

    /// <summary>
    /// The time at which a person's career starts, or null if that is not seen. A rule that looks for a change sees it
    /// only between two interviews at most <paramref name="usualGap"/> apart.
    /// </summary>
    public int? Of(Panel<Observation> panel, int person, int usualGap) =>
        rule switch
        {
            Rule.Time => argument?.Whole ?? 1,
            Rule.Column => StatedInColumn(panel, person),
            Rule.First => WhenFirstHolds(panel, person, usualGap),
            Rule.AfterLast => AfterLastHolds(panel, person, usualGap),
            _ => WhenLastRises(panel, person, usualGap),
        };

    private static double MarkFor(bool? conditionHolds) =>
        conditionHolds switch
        {
            true => Holds,
            false => Fails,
            null => double.NaN,
        };

    /// <summary>The time of a change, unless the interview before it is too long ago, or there was none.</summary>
    private static int? TimeIfSeen(in Entry now, int? timeBefore, int usualGap) =>
        (long)now.Time - timeBefore <= usualGap ? now.Time : null;

    private static int? WhenFirstHolds(Panel<Observation> panel, int person, int usualGap)
    {
        int? timeBefore = null;
        foreach (int index in panel.RowsOf(person).Span)
        {
            ref readonly var now = ref panel[index];
            if (double.IsNaN(now.Mark))
                continue;
            if (now.Mark == Holds)
                return TimeIfSeen(now, timeBefore, usualGap);
            timeBefore = now.Time;
        }
        return null;
    }

    private static int? AfterLastHolds(Panel<Observation> panel, int person, int usualGap)
    {
        int? start = null;
        int? timeBefore = null;
        bool heldBefore = false;
        foreach (int index in panel.RowsOf(person).Span)
        {
            ref readonly var now = ref panel[index];
            if (double.IsNaN(now.Mark))
                continue;
            bool holds = now.Mark == Holds;
            if (holds)
                start = null;
            else if (heldBefore)
                start = TimeIfSeen(now, timeBefore, usualGap);
            heldBefore = holds;
            timeBefore = now.Time;
        }
        return start;
    }

    private static int? WhenLastRises(Panel<Observation> panel, int person, int usualGap)
    {
        int? start = null;
        int? timeBefore = null;

        // A rise is over the highest so far: a grade misreported lower, and then rightly again, has not risen.
        double highest = double.NegativeInfinity;
        foreach (int index in panel.RowsOf(person).Span)
        {
            ref readonly var now = ref panel[index];
            if (double.IsNaN(now.Mark))
                continue;
            if (now.Mark > highest)
            {
                start = TimeIfSeen(now, timeBefore, usualGap);
                highest = now.Mark;
            }
            timeBefore = now.Time;
        }
        return start;
    }

    private int? StatedInColumn(Panel<Observation> panel, int person)
    {
        int? start = null;
        foreach (int index in panel.RowsOf(person).Span)
        {
            ref readonly var now = ref panel[index];
            if (double.IsNaN(now.Mark))
                continue;
            bool isWhole = double.IsInteger(now.Mark) && Math.Abs(now.Mark) <= int.MaxValue;
            bool agrees = start is null || start == now.Mark;
            if (!isWhole || !agrees)
            {
                throw new InputException(
                    $"row {now.Row}: {argument!.Words} is {Text.Exact(now.Mark)}, "
                        + $"but must be one whole number in all rows of person {panel.NameOf(person)}."
                );
            }
            start = (int)now.Mark;
        }
        return start;
    }
}
