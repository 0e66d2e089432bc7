using Entry = Emax.Data.Panel<Emax.Models.JobSearch.Observation>.Entry;

namespace Emax.Models.JobSearch;

/// <summary>When a career starts, or else why that is not seen.</summary>
internal readonly record struct Start(int? Time, string? WhyUnseen = null)
{
    public static Start Unseen(string why) => new(null, why);
}

/// <summary>
/// The rule by which a career's first period is found. It sees all of a person's rows, before any filter, through
/// each row's mark: the value of the rule's column, or whether its condition holds. Rows without one are passed over.
/// </summary>
internal sealed class CareerStart
{
    private const double Holds = 1;
    private const double Fails = 0;

    /// <summary>In the order of <see cref="Rule"/>.</summary>
    private static readonly string[] RuleKeys = ["time", "column", "first", "after_last", "stops_rising"];

    private static readonly Start NoMark = Start.Unseen("what data.start looks at is missing in every row");
    private static readonly Start InGap = Start.Unseen("it falls in a gap between interviews");
    private static readonly Start NeverHolds = Start.Unseen("the condition of data.start never holds");
    private static readonly Start HoldsAtFirst = Start.Unseen(
        "the condition of data.start holds at the first interview"
    );
    private static readonly Start HoldsAtLast = Start.Unseen(
        "the condition of data.start still holds at the last interview"
    );
    private static readonly Start NeverRises = Start.Unseen("the column of data.start never rises");

    private readonly Rule rule = Rule.Time;
    private readonly TomlNode argument = new("data.start.time", "Without data.start, careers start at time 1", 1L);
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
            condition = new(argument);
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

    /// <summary>Every reason why a start may not be seen.</summary>
    public static IEnumerable<string> Causes =>
        new[] { NoMark, NeverHolds, NeverRises, HoldsAtFirst, HoldsAtLast, InGap }.Select(start => start.WhyUnseen!);

    /// <summary>A reader of the current row's mark, which is NaN for missing.</summary>
    public Func<double> MarkOf(PanelSource source)
    {
        Cells CellsNamed(string name) => source.CellsAt(source.Table.Column(name));
        if (rule == Rule.Time)
            return () => double.NaN;
        if (rule == Rule.Column)
            return source.Time.ReaderOf(Array.ConvertAll(argument.AllWords, CellsNamed));
        if (rule == Rule.StopsRising)
            return CellsNamed(argument.Words).Number;
        var test = condition!.On(source.Formulas);
        return () => MarkFor(test());
    }

    /// <summary>The time at which all careers start, if the rule gives one.</summary>
    public int? CommonTime(PanelTime time) => rule == Rule.Time ? time.Of(argument) : null;

    /// <summary>
    /// One person's start, under any other rule. A rule that looks for a change sees it only between two interviews at
    /// most <paramref name="usualGap"/> apart.
    /// </summary>
    public Start Of(Panel<Observation> panel, int person, int usualGap) =>
        rule switch
        {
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

    /// <summary>The time of a change, unless the interview before it is too long ago.</summary>
    private static Start IfSeen(in Entry now, int timeBefore, int usualGap) =>
        (long)now.Time - timeBefore <= usualGap ? new(now.Time) : InGap;

    private static Start WhenFirstHolds(Panel<Observation> panel, int person, int usualGap)
    {
        int? timeBefore = null;
        foreach (int index in panel.RowsOf(person).Span)
        {
            ref readonly var now = ref panel[index];
            if (double.IsNaN(now.Mark))
                continue;
            if (now.Mark == Holds)
                return timeBefore is { } before ? IfSeen(now, before, usualGap) : HoldsAtFirst;
            timeBefore = now.Time;
        }
        return timeBefore is null ? NoMark : NeverHolds;
    }

    private static Start AfterLastHolds(Panel<Observation> panel, int person, int usualGap)
    {
        var start = NoMark;
        int timeBefore = 0;
        foreach (int index in panel.RowsOf(person).Span)
        {
            ref readonly var now = ref panel[index];
            if (double.IsNaN(now.Mark))
                continue;
            if (now.Mark == Holds)
                start = HoldsAtLast;
            else if (start == HoldsAtLast)
                start = IfSeen(now, timeBefore, usualGap);
            else if (start == NoMark)
                start = NeverHolds;
            timeBefore = now.Time;
        }
        return start;
    }

    private static Start WhenLastRises(Panel<Observation> panel, int person, int usualGap)
    {
        var start = NoMark;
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
                start = timeBefore is { } before ? IfSeen(now, before, usualGap) : NeverRises;
                highest = now.Mark;
            }
            timeBefore = now.Time;
        }
        return start;
    }

    private Start StatedInColumn(Panel<Observation> panel, int person)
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
                string written = isWhole ? panel.NameOfTime((int)now.Mark) : Text.Exact(now.Mark);
                throw new InputException(
                    $"row {now.Row}: {Text.List(argument.AllWords)} is {written}, "
                        + $"but must be one whole number, or one period, in all rows of person {panel.NameOf(person)}."
                );
            }
            start = (int)now.Mark;
        }
        return start is null ? NoMark : new(start);
    }
}
