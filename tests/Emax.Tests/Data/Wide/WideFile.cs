namespace Emax.Tests;

/// <summary>Makes wide files, and reads them back.</summary>
internal static class WideFile
{
    /// <summary>Makes wide a CSV without quotes, whose first columns are the person and the time.</summary>
    /// <param name="lines">The header and the rows.</param>
    /// <param name="nameOf">The wide column of a variable at a time.</param>
    /// <param name="constants">The columns that never change within a person.</param>
    public static string From(IEnumerable<string> lines, Func<string, string, string> nameOf, params string[] constants)
    {
        string[] header = lines.First().Split(',');
        var people = new OrderedDictionary<string, Dictionary<string, string>>();
        foreach (string[] cells in lines.Skip(1).Select(line => line.Split(',')))
        {
            people.TryAdd(cells[0], new() { [header[0]] = cells[0] });
            foreach (var (name, cell) in header.Zip(cells).Skip(2).Where(pair => pair.Second.Length > 0))
                people[cells[0]][constants.Contains(name) ? name : nameOf(name, cells[1])] = cell;
        }

        string[] columns = [.. people.Values.SelectMany(person => person.Keys).Distinct()];
        var rows = people.Values.Select(person => columns.Select(name => person.GetValueOrDefault(name, "")));
        return string.Join('\n', rows.Prepend(columns).Select(row => string.Join(',', row)));
    }

    /// <summary>Opens a file under the lines of a <c>[data.wide]</c>, for a model whose time is the year.</summary>
    public static TableReader Open(Scratch scratch, string path, string lines)
    {
        var root = TomlReader.Read(new Source(scratch.Write("wide.toml", $"[data.wide]\n{lines}")));
        return WideSection.In(root["data"], "year").Reshape(TableReader.Open(new(path), new()));
    }

    /// <summary>The header and the rows, each joined by commas.</summary>
    public static List<string> Lines(TableReader table)
    {
        int[] columns = [.. table.Header.Select(table.Column)];
        List<string> lines = [string.Join(',', table.Header)];
        while (table.Read())
            lines.Add(string.Join(',', columns.Select(table.Words)));
        return lines;
    }
}
