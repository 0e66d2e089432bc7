namespace Emax.Data;

/// <summary>A table with the further columns of <c>data.compute</c>. Each may use those that stand before it.</summary>
internal sealed class ComputedTable : TableReader
{
    private readonly TableReader inner;
    private readonly List<string> header;
    private readonly List<Func<double>> formulas = [];

    /// <summary>By formula, its value in the current row once that has been asked for.</summary>
    private readonly List<double?> values = [];

    private bool hasStarted;

    public ComputedTable(TableReader inner)
        : base(inner)
    {
        this.inner = inner;
        header = [.. inner.Header];
    }

    public override IReadOnlyList<string> Header => header;

    public override long Row => inner.Row;

    public override IEnumerable<string> Notes => inner.Notes;

    /// <summary>Adds a column, whose formula is bound to this table.</summary>
    public void Add(string name, TomlNode node, RowFormulas binder)
    {
        if (binder.HasColumn(name))
            throw node.Error($"{Source} has a column '{name}' already. Give {node.Path} a name of its own.");
        string text = node.Value is string ? node.Words : Text.Exact(node.Number);
        var (formula, complaint) = FormulaParser.Parse(text);
        if (formula is null)
            throw node.Error($"{node.Path} is \"{text}\", but {complaint}.");
        formulas.Add(InputException.At($"{node.Place}: {node.Path} is \"{text}\"", () => binder.Bind(formula)));
        values.Add(null);
        header.Add(name);
    }

    public override ReadOnlySpan<char> Chars(int column)
    {
        if (IsInner(column))
            return inner.Chars(column);
        double value = ValueOf(column);
        return double.IsNaN(value) ? "" : Text.Exact(value);
    }

    public override string NameInFile(int column) => IsInner(column) ? inner.NameInFile(column) : header[column];

    public override bool IsLabelled(int column) => IsInner(column) && inner.IsLabelled(column);

    public override IReadOnlyDictionary<double, string> ValueLabels(int column) =>
        IsInner(column) ? inner.ValueLabels(column) : base.ValueLabels(column);

    public override string DescriptionOf(int column) => IsInner(column) ? inner.DescriptionOf(column) : "";

    public override DateCount? DatesOf(int column) => IsInner(column) ? inner.DatesOf(column) : null;

    public override void Dispose() => inner.Dispose();

    protected override bool Advance()
    {
        if (!hasStarted)
        {
            foreach (int column in Wanted.Where(IsInner))
                inner.Want(column);
            hasStarted = true;
        }
        for (int k = 0; k < values.Count; k++)
            values[k] = null;
        return inner.Read();
    }

    protected override double? Stored(int column) => IsInner(column) ? StoredIn(inner, column) : ValueOf(column);

    private bool IsInner(int column) => column < inner.Header.Count;

    private double ValueOf(int column)
    {
        int k = column - inner.Header.Count;
        return values[k] ??= formulas[k]();
    }
}
