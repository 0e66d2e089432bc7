namespace Emax.Data;

/// <summary>The wide column that holds a variable at one time.</summary>
internal sealed record WideColumn(string Time, int Position);

/// <summary>A key of <c>[data.wide]</c>: a column of the long table, and the wide columns that it is made of.</summary>
internal abstract class WideVariable(string name, TomlNode node)
{
    public string Name => name;

    public TomlNode Node => node;

    /// <summary>Reads a pattern, a table from times to columns, or a list beside <paramref name="times"/>.</summary>
    public static WideVariable Read(string name, TomlNode node, TomlNode? times)
    {
        if (node.IsTable)
            return new ListedVariable(name, node, [.. node.Entries.Select(entry => (entry.Key.Trim(), entry.Value))]);
        if (!node.IsList)
            return new PatternVariable(name, node);
        if (times is null)
            throw node.Error(
                $"{node.Path} is a list, so data.wide needs their times too, such as times = [1985, 1986]."
            );
        if (times.Items.Count != node.Items.Count)
        {
            throw node.Error(
                $"{node.Path} lists {Text.Count(node.Items.Count, "column")}, but {times.Path} has "
                    + $"{Text.Count(times.Items.Count, "time")}. Write \"\" for a time at which it was not asked."
            );
        }
        return new ListedVariable(name, node, [.. times.AllWords.Zip(node.Items)]);
    }

    /// <summary>Its columns in a file, of which there is at least one.</summary>
    public abstract WideColumn[] ColumnsIn(TableReader wide);

    /// <summary>The columns that look like its own, but are not.</summary>
    public virtual IEnumerable<int> NearMisses(TableReader wide) => [];
}

/// <summary>A variable whose columns are named one by one.</summary>
internal sealed class ListedVariable : WideVariable
{
    private readonly (string Time, TomlNode Column)[] columns;

    public ListedVariable(string name, TomlNode node, (string Time, TomlNode Column)[] listed)
        : base(name, node)
    {
        columns = Array.FindAll(listed, entry => entry.Column.Words.Length > 0);
        if (columns.Length == 0)
            throw node.Error($"{node.Path} names no column.");
        foreach (var (time, column) in columns)
        {
            if (!time.Any(char.IsAsciiDigit))
            {
                throw column.Error(
                    $"{node.Path} has '{time}' for a time, which must be a number or a date, such as 1985 or 2010q1."
                );
            }
        }
    }

    public override WideColumn[] ColumnsIn(TableReader wide)
    {
        int PositionOf(TomlNode column) => InputException.At(column.Place, () => wide.Column(column.Words));
        return Array.ConvertAll(columns, entry => new WideColumn(entry.Time, PositionOf(entry.Column)));
    }
}

/// <summary>A variable whose columns fit a pattern, in which <c>*</c> stands for the time.</summary>
internal sealed class PatternVariable : WideVariable
{
    private readonly string before;
    private readonly string after;

    public PatternVariable(string name, TomlNode node)
        : base(name, node)
    {
        if (node.Words.Split('*') is not [var first, var last])
        {
            throw node.Error(
                $"{node.Path} is \"{node.Words}\", but must have one * for the time, as in \"{name}_*\", "
                    + "or be a table from times to columns, as in { 1985 = \"R1790900\" }."
            );
        }
        before = Underscored(first);
        after = Underscored(last);
    }

    public override WideColumn[] ColumnsIn(TableReader wide)
    {
        WideColumn[] columns = [.. Fitting(wide).Where(column => WaveTime.IsTime(column.Time))];
        if (columns.Length == 0)
            throw NoMatchError(wide);
        var counted = Array.Find(columns, column => WaveTime.IsPlainNumber(column.Time));
        var spelled = Array.Find(columns, column => !WaveTime.IsPlainNumber(column.Time));
        if (counted is not null && spelled is not null)
        {
            throw Node.Error(
                $"{Node.Path} = \"{Node.Words}\" matches both {wide.Header[counted.Position]} and "
                    + $"{wide.Header[spelled.Position]} in {wide.Source}, whose times are of different kinds. "
                    + "Narrow the pattern, or list the columns."
            );
        }
        return columns;
    }

    public override IEnumerable<int> NearMisses(TableReader wide) =>
        from column in Fitting(wide)
        where column.Time.Any(char.IsAsciiDigit) && !WaveTime.IsTime(column.Time)
        select column.Position;

    /// <summary>As in all names of columns, a space may stand for an underscore.</summary>
    private static string Underscored(string text) => text.Replace(' ', '_');

    /// <summary>The columns that fit, whatever stands in the place of the time.</summary>
    private IEnumerable<WideColumn> Fitting(TableReader wide)
    {
        foreach (var (position, written) in wide.Header.Index())
        {
            string name = written.Trim();
            bool fits =
                name.Length > before.Length + after.Length
                && Underscored(name).StartsWith(before, StringComparison.OrdinalIgnoreCase)
                && Underscored(name).EndsWith(after, StringComparison.OrdinalIgnoreCase);
            if (fits)
                yield return new(name[before.Length..^after.Length], position);
        }
    }

    private InputException NoMatchError(TableReader wide)
    {
        string[] patterns = [.. WideGuess.SeriesIn(wide.Header).Select(series => series.Pattern)];
        string advice =
            patterns.Length > 0 ? Text.Suggest(Node.Words, patterns) : $"Its columns are {Text.List(wide.Header)}.";
        return Node.Error(
            $"{Node.Path} = \"{Node.Words}\" matches no column of {wide.Source}, where * must be a time such as 3, "
                + $"1985 or 2010q1. {advice}"
        );
    }
}
