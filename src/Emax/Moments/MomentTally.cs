namespace Emax;

/// <summary>
/// Takes the observations of one person, any number of them under each moment. Write the names of variables and cells
/// in lower case, as a moments file is read.
/// </summary>
public sealed class MomentTally
{
    private readonly TalliedVariables variables;

    /// <summary>Null while the variables are being learnt.</summary>
    private readonly ClusteredRatios.Sums? sums;

    internal MomentTally(TalliedVariables variables, ClusteredRatios.Sums? sums)
    {
        this.variables = variables;
        this.sums = sums;
    }

    /// <summary>Reports an observation of the moment <c>GROUP/VARIABLE/PERIOD/CELL</c>, a mean.</summary>
    public void Mean(string variable, int period, double value, double weight = 1, string cell = "mean")
    {
        var key = new TalliedVariable(variable, period, MeanCell: cell);
        if (!double.IsFinite(value))
            throw variables.Error(key, $"is {Text.Exact(value)}. Leave out what is missing.");
        int number = NumberOf(key, [cell], weight);
        sums?.Average(number, value, weight);
    }

    /// <summary>Reports an observation in one of a distribution's <paramref name="cells"/>, each a share.</summary>
    public void Share(string variable, int period, IReadOnlyList<string> cells, string cell, double weight = 1)
    {
        var key = new TalliedVariable(variable, period, MeanCell: null);
        int position = 0;
        while (position < cells.Count && cells[position] != cell)
            position++;
        if (position == cells.Count)
            throw variables.Error(key, $"is in the cell '{cell}', which is none of {Text.List(cells)}.");
        int number = NumberOf(key, cells, weight);
        sums?.Count(number, position, weight);
    }

    private int NumberOf(TalliedVariable key, IReadOnlyList<string> cells, double weight)
    {
        if (!Domain.NonNegative.Contains(weight))
            throw variables.Error(key, $"has the weight {Text.Exact(weight)}, which must be {Domain.NonNegative}.");
        if (sums is null)
            variables.Learn(key, cells);
        return variables.NumberOf(key, cells);
    }
}

/// <summary>A mean, or with no <paramref name="MeanCell"/> a distribution.</summary>
internal readonly record struct TalliedVariable(string Name, int Period, string? MeanCell);

/// <summary>The variables that one group's people are reported under.</summary>
internal sealed class TalliedVariables(string group)
{
    private const int Undeclared = -1;

    private readonly OrderedDictionary<TalliedVariable, (string[] Cells, int Number)> known = [];

    public void Learn(TalliedVariable variable, IReadOnlyList<string> cells)
    {
        if (!known.ContainsKey(variable))
            known[variable] = ([.. cells], Undeclared);
    }

    /// <summary>Numbers what was learnt: names in the order of their first report, and each by period.</summary>
    public ClusteredRatios Declare()
    {
        var ratios = new ClusteredRatios(group);
        var byName = known.Keys.GroupBy(variable => variable.Name);
        foreach (var variable in byName.SelectMany(same => same.OrderBy(each => each.Period)).ToList())
        {
            string[] cells = known[variable].Cells;
            int number = variable.MeanCell is null
                ? ratios.Shares(variable.Name, variable.Period, cells)
                : ratios.Mean(variable.Name, variable.Period, variable.MeanCell);
            known[variable] = (cells, number);
        }
        return ratios;
    }

    public int NumberOf(TalliedVariable variable, IReadOnlyList<string> cells)
    {
        if (!known.TryGetValue(variable, out var entry))
            throw Error(variable, "was not reported the first time. A person must be reported the same every time.");
        if (!cells.SequenceEqual(entry.Cells))
            throw Error(
                variable,
                $"has the cells {Text.List(cells)}, but an earlier one had {Text.List(entry.Cells)}."
            );
        return entry.Number;
    }

    public InputException Error(TalliedVariable variable, string complaint) =>
        new($"An observation of {group}/{variable.Name}/{variable.Period} {complaint}");
}
