namespace Emax.Data;

/// <summary>The times of a wide file, and which of its columns holds each variable at each of them.</summary>
internal sealed class Waves
{
    /// <summary>In place of a column, where a variable was not asked.</summary>
    public const int NotAsked = -1;

    private readonly TableReader wide;
    private readonly List<string> times = [];
    private readonly Dictionary<string, int> waveByTime = [];

    /// <summary>By wave, and then by variable.</summary>
    private readonly List<int[]> columns = [];

    /// <summary>The first to take each wide column.</summary>
    private readonly Dictionary<int, (WideVariable Variable, int Wave)> takers = [];

    public Waves(TableReader wide, IReadOnlyList<WideVariable> variables)
    {
        this.wide = wide;
        Variables = variables;
        foreach (var (index, variable) in variables.Index())
        {
            foreach (var column in variable.ColumnsIn(wide))
                Add(index, column);
        }
        RequireCommonTimes();
    }

    public IReadOnlyList<WideVariable> Variables { get; }

    /// <summary>Each as it was first spelled.</summary>
    public IReadOnlyList<string> Times => times;

    /// <summary>The wide columns that are reshaped.</summary>
    public IEnumerable<int> Taken => takers.Keys;

    public bool Takes(int column) => takers.ContainsKey(column);

    public bool Has(string time) => waveByTime.ContainsKey(WaveTime.KeyOf(time));

    /// <summary>The column of each variable, or <see cref="NotAsked"/>.</summary>
    public int[] ColumnsAt(int wave) => columns[wave];

    /// <summary>The waves at which a variable was asked.</summary>
    public IEnumerable<int> Of(int variable) =>
        Enumerable.Range(0, times.Count).Where(wave => columns[wave][variable] != NotAsked);

    private void Add(int index, WideColumn column)
    {
        var variable = Variables[index];
        int wave = WaveAt(column.Time);
        int rival = columns[wave][index];
        if (rival != NotAsked)
        {
            throw variable.Node.Error(
                $"{variable.Node.Path} has two columns of {wide.Source} for the time {times[wave]}: "
                    + $"{wide.Header[rival]} and {wide.Header[column.Position]}. List the right ones by their times."
            );
        }
        if (takers.TryGetValue(column.Position, out var first) && first.Wave != wave)
        {
            throw variable.Node.Error(
                $"The column {wide.Header[column.Position]} of {wide.Source} would be both {first.Variable.Name} at "
                    + $"{times[first.Wave]} and {variable.Name} at {column.Time}, but can be of one time only. "
                    + "List the right columns by their times."
            );
        }
        takers.TryAdd(column.Position, (variable, wave));
        columns[wave][index] = column.Position;
    }

    private int WaveAt(string time)
    {
        string key = WaveTime.KeyOf(time);
        if (waveByTime.TryAdd(key, times.Count))
        {
            times.Add(time);
            columns.Add([.. Enumerable.Repeat(NotAsked, Variables.Count)]);
        }
        return waveByTime[key];
    }

    /// <summary>With <c>status_79</c> beside <c>wage_1979</c>, no row would have both.</summary>
    private void RequireCommonTimes()
    {
        var reached = Of(0).ToHashSet();
        List<int> apart = [.. Enumerable.Range(1, Variables.Count - 1)];
        while (apart.Count > 0)
        {
            int joining = apart.FindIndex(variable => reached.Overlaps(Of(variable)));
            if (joining < 0)
                throw NoCommonTimeError(apart[0]);
            reached.UnionWith(Of(apart[joining]));
            apart.RemoveAt(joining);
        }
    }

    private InputException NoCommonTimeError(int variable)
    {
        string TimesOf(int index) => Text.List(Of(index).Select(wave => times[wave]));
        var node = Variables[variable].Node;
        return node.Error(
            $"{node.Path} has the times {TimesOf(variable)}, but {Variables[0].Name} has {TimesOf(0)}, "
                + "so no row would hold both. Spell their times alike, in a table from times to columns if need be."
        );
    }
}
