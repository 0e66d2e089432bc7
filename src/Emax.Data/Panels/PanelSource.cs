namespace Emax.Data;

/// <summary>
/// One reading of a panel. A model asks it for its columns, and at the end it accounts for every row and value that
/// was left out, and for what looked doubtful.
/// </summary>
internal sealed class PanelSource
{
    /// <summary>
    /// By column, the reader whose counts are reported. Others of the same column would count rows twice.
    /// </summary>
    private readonly OrderedDictionary<int, Cells> accounted = [];

    private readonly List<MoneyCells> money = [];

    /// <param name="table">Before its first row.</param>
    /// <param name="mapping">What the model file says of it.</param>
    public PanelSource(TableReader table, PanelMapping mapping)
    {
        Mapping = mapping;
        var computed = mapping.Computed.Count > 0 ? new ComputedTable(table) : null;
        Table = computed ?? table;
        Formulas = new(Table, CellsOfFormula, mapping.DateOptions);
        if (computed is not null)
        {
            foreach (var (name, formula) in mapping.Computed)
                computed.Add(name, formula, Formulas);
            computed.Reopen = () => new PanelSource(table.Reopen(), mapping).Table;
        }
    }

    public TableReader Table { get; }

    public PanelMapping Mapping { get; }

    public DropLog Drops { get; } = new();

    public RowFormulas Formulas { get; }

    public PanelTime Time => field ??= new(Table, Mapping.Columns(Table, "time"), Mapping.DateOptions);

    /// <summary>The number of the current row's person.</summary>
    public int Person { get; set; }

    /// <summary>
    /// The column that has a role, which the panel may lack unless it is <paramref name="required"/>.
    /// </summary>
    public Cells Cells(string role, bool required = false) =>
        CellsAt(required ? Mapping.Column(Table, role) : Mapping.Find(Table, role));

    public Cells CellsAt(int column)
    {
        var cells = NewCells(column);
        if (column >= 0)
            accounted[column] = cells;
        return cells;
    }

    public CodeColumn Codes(string role, IReadOnlyList<Code[]> categories, bool required = false) =>
        new(Table, Cells(role, required), categories);

    public MoneyCells Money(string role, Amount conversion, bool required = false)
    {
        money.Add(new(Cells(role, required), conversion, this));
        return money[^1];
    }

    /// <summary>Whose the rows are. No code makes a person missing, unless it is given for that column.</summary>
    public IdColumns People()
    {
        Cells PartAt(int column) => new(Table, column, Mapping.Missing.Own(Table.Header[column]));
        return new(Table, Array.ConvertAll(Mapping.Columns(Table, "person"), PartAt));
    }

    /// <summary>The columns that name an employer or the like, which the panel may lack.</summary>
    public IdColumns Ids(string role) =>
        new(Table, Mapping.Find(Table, role) < 0 ? [] : Array.ConvertAll(Mapping.Columns(Table, role), CellsAt));

    /// <summary>What the current row's money is multiplied by.</summary>
    public Func<double> Prices() => Mapping.Deflator?.Value.Reader(Table, Time) ?? (() => 1);

    /// <summary>The current row's weight; null, and counted as dropped, if it has none.</summary>
    public Func<double?> Weights()
    {
        var weights = Cells("weight");
        long[] weightless = Drops.Counter("rows", "weight is missing or zero");
        return () =>
        {
            double weight = weights.IsPresent ? weights.Number() : 1;
            if (weight > 0)
                return weight;
            if (weight < 0)
                throw weights.Refusal("not be negative");
            weightless[0]++;
            return null;
        };
    }

    public InputException NobodyLeft()
    {
        CountMissingValues();
        return new(string.Join(' ', [$"Nobody is left of {Table.Source}. {Drops}.", .. Warnings()]));
    }

    /// <summary>The moments, with what is to be said of the panel before what the model has to say.</summary>
    /// <param name="targets">With the model's own notes, warnings and tables.</param>
    /// <param name="kept">The last rows of the table of what was dropped.</param>
    public Targets Account(Targets targets, IEnumerable<Cell[]> kept)
    {
        CountMissingValues();
        return targets with
        {
            Notes = [.. Notes(), .. targets.Notes],
            Warnings = [.. Warnings(), .. targets.Warnings],
            Tables = [Drops.ToTable(kept), .. targets.Tables],
        };
    }

    private Cells NewCells(int column) =>
        new(Table, column, column < 0 ? MissingCodes.None : Mapping.Missing.In(Table.Header[column]));

    /// <summary>A role's reader goes before a formula's.</summary>
    private Cells CellsOfFormula(int column)
    {
        var cells = NewCells(column);
        accounted.TryAdd(column, cells);
        return cells;
    }

    private void CountMissingValues()
    {
        foreach (var cells in accounted.Values)
        {
            foreach (var (code, count) in cells.SetToMissing)
                Drops.Counter("values", $"{cells.Name} has the missing code {code}")[0] = count;
        }
    }

    private IEnumerable<string> Notes() =>
        [
            .. Table.Notes,
            .. Mapping.Unused(Table),
            .. Time.Notes,
            .. Mapping.Deflator?.Value.Notes ?? [],
            .. accounted.Values.SelectMany(ValueRemarks.Notes),
        ];

    private IEnumerable<string> Warnings() =>
        [
            .. accounted.Values.SelectMany(ValueRemarks.Warnings),
            .. money.SelectMany(column => ValueRemarks.Warnings(column, Mapping.Missing)),
            .. Formulas.Warnings.Distinct(),
        ];
}
