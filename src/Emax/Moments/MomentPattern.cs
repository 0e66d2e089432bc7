using System.Globalization;

namespace Emax;

/// <summary>
/// Names moments as <c>VARIABLE</c>, <c>VARIABLE/PERIOD</c>, <c>VARIABLE/PERIOD/CELL</c> or
/// <c>GROUP/VARIABLE/PERIOD/CELL</c>. A <c>*</c> stands for any letters, and a period may be a range such as 9-10.
/// </summary>
internal sealed record MomentPattern(string Group, string Variable, int FirstPeriod, int LastPeriod, string Cell)
{
    private const string Any = "*";

    public static MomentPattern Parse(string text)
    {
        (string group, string variable, string periods, string cell) = text.Split(
            '/',
            StringSplitOptions.TrimEntries
        ) switch
        {
            [var name] => (Any, name, Any, Any),
            [var name, var period] => (Any, name, period, Any),
            [var name, var period, var part] => (Any, name, period, part),
            [var whose, var name, var period, var part] => (whose, name, period, part),
            _ => throw Malformed(text),
        };
        if (periods == Any)
            return new(group, variable, int.MinValue, int.MaxValue, cell);

        int Period(string digits) =>
            int.TryParse(digits.Trim(), NumberStyles.None, null, out int period) ? period : throw Malformed(text);
        string[] ends = periods.Split('-', 2);
        return new(group, variable, Period(ends[0]), Period(ends[^1]), cell);
    }

    public bool Matches(MomentKey key) =>
        key.Period >= FirstPeriod
        && key.Period <= LastPeriod
        && PathPattern.Matches(Group, key.Group)
        && PathPattern.Matches(Variable, key.Variable)
        && PathPattern.Matches(Cell, key.Cell);

    private static InputException Malformed(string text) =>
        new(
            $"'{text}' is no pattern of moments. Write VARIABLE, VARIABLE/PERIOD, VARIABLE/PERIOD/CELL or "
                + "GROUP/VARIABLE/PERIOD/CELL, such as \"wage\", \"*/9-10\" or \"wealth/*/mean\"."
        );
}
