namespace Emax.Data;

/// <summary>A model file's <c>[data.wide]</c>: how a file with a row per person becomes a panel.</summary>
internal sealed class WideSection
{
    public const string Key = "wide";

    /// <summary>The one key that names no column.</summary>
    public const string TimesKey = "times";

    private readonly TomlNode section;
    private readonly WideVariable[] variables;
    private readonly string[] timeNames;

    /// <summary>Whether only the name of the model's usual column says what the times count.</summary>
    private readonly bool timeIsAssumed;

    private WideSection(TomlNode data, TomlNode section, string usualTime)
    {
        this.section = section;
        variables = ReadVariables(section);
        var mappedTime = data["columns"]?["time"];
        timeNames = mappedTime?.AllWords ?? [usualTime];
        timeIsAssumed = mappedTime is null && data["period"] is null;
    }

    /// <param name="data">The file's <c>[data]</c>.</param>
    /// <param name="usualTime">The name of the time column, unless <c>data.columns</c> maps it.</param>
    /// <returns>Null if the file has none.</returns>
    public static WideSection? In(TomlNode data, string usualTime) =>
        data[Key] is { } section ? new(data, section, usualTime) : null;

    /// <summary>The long table. Disposing of it disposes of the wide one.</summary>
    public TableReader Reshape(TableReader wide)
    {
        var waves = new Waves(wide, variables);
        int[] repeated = [.. Enumerable.Range(0, wide.Header.Count).Where(column => !waves.Takes(column))];
        string[] repeatedNames = Array.ConvertAll(repeated, column => wide.Header[column]);
        RequireOwnNames(wide.Source, repeatedNames);
        string? timeName = NewTimeColumn(wide.Source, repeatedNames);
        if (timeName is not null && timeIsAssumed)
            RequireCountFromStart(timeName, waves);
        return new WideTable(wide, waves, repeated, timeName)
        {
            Remarks = [.. LeftAsTheyAre(wide, waves, repeatedNames)],
        };
    }

    private static WideVariable[] ReadVariables(TomlNode section)
    {
        var times = section[TimesKey];
        WideVariable[] variables =
        [
            .. from entry in section.Entries
            where entry.Value != times
            select WideVariable.Read(entry.Key.Trim(), entry.Value, times),
        ];
        if (variables.Length == 0)
            throw section.Error("data.wide names no column. Give each its pattern, such as status = \"status_*\".");
        if (times is not null && !variables.Any(variable => variable.Node.IsList))
            throw times.Error($"{times.Path} goes with lists of columns, but data.wide has none. Leave it out.");
        return variables;
    }

    private static bool IsAmong(string name, IEnumerable<string> names) =>
        names.Any(other => Headers.SameName(other, name));

    private void RequireOwnNames(Source source, string[] repeatedNames)
    {
        foreach (var (index, variable) in variables.Index())
        {
            if (IsAmong(variable.Name, variables.Take(index).Select(earlier => earlier.Name)))
                throw variable.Node.Error($"data.wide names the column '{variable.Name}' twice.");
            if (IsAmong(variable.Name, repeatedNames))
            {
                throw variable.Node.Error(
                    $"{variable.Node.Path} makes a column '{variable.Name}', but {source} has one already. "
                        + "Give the new one another name, and map that in data.columns."
                );
            }
        }
    }

    /// <summary>The column that takes the waves' times; null if the file has the time of each wave itself.</summary>
    private string? NewTimeColumn(Source source, string[] repeatedNames)
    {
        string[] reshapedNames = Array.ConvertAll(variables, variable => variable.Name);
        string[] lacking = Array.FindAll(timeNames, name => !IsAmong(name, reshapedNames.Concat(repeatedNames)));
        if (lacking is [var only])
            return only;
        if (lacking.Length > 1)
        {
            throw section.Error(
                $"data.wide makes one time column, but data.columns.time needs {Text.List(lacking)}. Name just one."
            );
        }
        if (timeNames.Any(name => IsAmong(name, reshapedNames)))
            return null;
        throw section.Error(
            $"data.wide makes the time column '{timeNames[^1]}', but {source} has one of that name already. "
                + "Give the new one another name in data.columns.time."
        );
    }

    /// <summary>The years 79 to 94 must not pass for the quarters 79 to 94 of a career.</summary>
    private void RequireCountFromStart(string timeName, Waves waves)
    {
        bool areNumbers = waves.Times.All(WaveTime.IsPlainNumber);
        bool startsAtOne = waves.Times.Any(time => WaveTime.KeyOf(time) is "0" or "1");
        if (timeName == "year" || !areNumbers || startsAtOne)
            return;
        throw section.Error(
            $"data.wide finds the times {Text.List(waves.Times)}, and nothing says that they count {timeName}s. "
                + "Name their column in data.columns.time, such as time = \"year\"."
        );
    }

    /// <summary>Names the columns that look as if they were to be reshaped, so that nobody takes them to be.</summary>
    private IEnumerable<string> LeftAsTheyAre(TableReader wide, Waves waves, string[] repeatedNames)
    {
        var nearMisses = variables.SelectMany(variable => variable.NearMisses(wide)).Where(at => !waves.Takes(at));
        string[] timeless = [.. nearMisses.Distinct().Select(column => wide.Header[column])];
        if (timeless.Length > 0)
            yield return $"Not reshaped, since * would stand for more than a time: {Text.List(timeless)}.";

        var forgotten = WideGuess.SeriesIn(repeatedNames).Where(series => series.Times.Any(waves.Has));
        string[] patterns = [.. forgotten.Select(series => series.Pattern)];
        if (patterns.Length > 0)
            yield return $"Not reshaped, since data.wide does not name them: the columns {Text.List(patterns)}.";
    }
}
