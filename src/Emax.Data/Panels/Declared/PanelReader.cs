namespace Emax.Data;

/// <summary>
/// Reads a panel for a model that only declares its columns. File formats, the names and codes of columns, missing
/// values, groups, filters, weights and prices are as the model file's <c>[data]</c> says.
/// </summary>
public sealed class PanelReader
{
    private readonly PanelColumn[] columns;
    private readonly PanelMapping mapping;
    private readonly CellReaderFactory[] factories;

    /// <summary>Checks <c>[data]</c> against the columns. No panel is read yet.</summary>
    /// <param name="file">The model file.</param>
    /// <param name="model">The model that was read from it.</param>
    /// <param name="time">The header of the time column, unless the file maps it.</param>
    /// <param name="columns">Those beyond person, time, group and weight.</param>
    public PanelReader(ModelInput file, Model model, string time, params IEnumerable<PanelColumn> columns)
    {
        this.columns = [.. columns];
        string[] names = Array.ConvertAll(this.columns, column => column.Name);
        RequireOwnNames(names);
        mapping = new(file.Data, model.Groups, file.Open, time, names)
        {
            Ungrouped = model.Selected,
            RequiredRoles = [.. this.columns.Where(column => column.Required).Select(column => column.Name)],
        };
        factories = Array.ConvertAll(this.columns, column => column.Configure(file.Data));
    }

    /// <summary>The model's own rules for leaving rows out. A row is counted under the first that applies.</summary>
    public IReadOnlyList<DropRule> Drop { get; init; } = [];

    /// <summary>The reading whose moments are <see cref="PanelMoments"/> of the people.</summary>
    /// <param name="observe">Reports what is seen of one person.</param>
    public PanelReading Moments(Action<PanelPerson, MomentTally> observe) =>
        new(mapping, (table, run) => Read(table, observe, run));

    private static void RequireOwnNames(string[] names)
    {
        var taken = PanelMapping.CommonRoles.ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (string name in names)
        {
            if (!taken.Add(name))
                throw new InputException($"A panel has a column '{name}' already. Give yours a name of its own.");
        }
    }

    private Targets Read(TableReader table, Action<PanelPerson, MomentTally> observe, RunOptions run)
    {
        var source = new PanelSource(table, mapping);
        var panel = new Panel<RowValues>(source, RowReader(source));
        var people = People(panel, source.Drops);
        if (people.Count == 0)
            throw source.NobodyLeft();

        var emptyGroups = mapping.Groups.Except(people.Select(person => person.Group));
        var emptyNotes = emptyGroups.Select(group => $"Nobody of the group {group} is left in the panel.");
        var targets = PanelMoments.Of(people, person => person.Group, observe, run);
        var kept = DropLog.Kept(people.Select(person => (person.Group, person.Rows.Count)));
        return source.Account(targets with { Notes = [.. emptyNotes] }, kept);
    }

    private Func<RowValues?> RowReader(PanelSource source)
    {
        var drops = source.Drops;
        Func<double>[] readers = Array.ConvertAll(factories, make => make(source));
        long[][] missing = Array.ConvertAll(columns, column => drops.Counter("rows", $"{column.Name} is missing"));
        var readWeight = source.Weights();
        return () =>
        {
            var values = new double[columns.Length];
            for (int k = 0; k < values.Length; k++)
            {
                values[k] = readers[k]();
                if (columns[k].Required && double.IsNaN(values[k]))
                {
                    missing[k][0]++;
                    return null;
                }
            }
            return readWeight() is { } weight ? new RowValues(values, weight) : null;
        };
    }

    /// <summary>Those with any row left, group by group.</summary>
    private List<PanelPerson> People(Panel<RowValues> panel, DropLog drops)
    {
        long[][] dropped = [.. Drop.Select(rule => drops.Counter("rows", rule.Reason))];
        long[] rowless = drops.Counter("people", "no usable row");
        var people = new List<PanelPerson>();
        foreach (var (person, group) in panel.People.OrderBy(member => member.Group))
        {
            var rows = KeptRows(panel, person, dropped);
            if (rows.Length == 0)
                rowless[0]++;
            else
                people.Add(new(panel.NameOf(person), mapping.Groups[group], rows));
        }
        return people;
    }

    private PanelRow[] KeptRows(Panel<RowValues> panel, int person, long[][] dropped)
    {
        var rows = new List<PanelRow>();
        foreach (int index in panel.RowsOf(person).Span)
        {
            var entry = panel[index];
            if (!entry.Kept)
                continue;
            var row = new PanelRow(columns, entry.Payload.Values, entry.Time, entry.Payload.Weight);
            if (FirstRuleAgainst(row) is { } rule)
                dropped[rule][0]++;
            else
                rows.Add(row);
        }
        return [.. rows];
    }

    private int? FirstRuleAgainst(PanelRow row)
    {
        for (int rule = 0; rule < Drop.Count; rule++)
        {
            if (Drop[rule].Applies(row))
                return rule;
        }
        return null;
    }

    private readonly record struct RowValues(double[] Values, double Weight);
}

/// <summary>A model's rule for leaving rows of a panel out.</summary>
/// <param name="Reason">Its line in the table of what was dropped, such as "after the model's years".</param>
/// <param name="Applies">Whether a row is left out.</param>
public sealed record DropRule(string Reason, Func<PanelRow, bool> Applies);
