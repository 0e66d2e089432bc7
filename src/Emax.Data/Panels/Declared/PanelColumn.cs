namespace Emax.Data;

/// <summary>
/// A column that a model reads from a panel. A model file's <c>data.columns</c> maps it to the user's.
/// </summary>
public abstract class PanelColumn
{
    private protected PanelColumn(string name) => Name = name;

    /// <summary>The model's name for it, and the header that is looked for unless the file maps it.</summary>
    public string Name { get; }

    /// <summary>Whether a panel must have it. A row in which it is missing is then dropped, and counted.</summary>
    public bool Required { get; init; }

    /// <summary>Checks what <c>[data]</c> says of this column, and returns how it is read from a table.</summary>
    internal abstract CellReaderFactory Configure(TomlNode data);
}

/// <summary>Makes the reader of a column's cell in the current row, which gives NaN where that is missing.</summary>
internal delegate Func<double> CellReaderFactory(PanelSource source);

/// <summary>A column of plain numbers.</summary>
public sealed class NumberColumn(string name) : PanelColumn(name)
{
    /// <summary>The values allowed. Any other is bad input, unless <c>data.missing</c> lists it.</summary>
    public Domain Domain { get; init; } = Domain.Real;

    internal override CellReaderFactory Configure(TomlNode data) => source => Reader(source.Cells(Name, Required));

    private Func<double> Reader(Cells cells) =>
        () =>
        {
            double value = cells.Number();
            return double.IsNaN(value) || Domain.Contains(value) ? value : throw cells.Refusal($"be {Domain}");
        };
}

/// <summary>
/// A column of money. It is deflated by <c>data.deflator</c>, and converted and trimmed by the <c>log</c>,
/// <c>multiply</c>, <c>min</c> and <c>max</c> of <c>data.NAME</c>. List its name in <see cref="ModelKind.DataKeys"/>.
/// </summary>
public sealed class MoneyColumn(string name) : PanelColumn(name)
{
    /// <summary>The amounts that the model can use. Any other counts as missing, as a trimmed one does.</summary>
    public Domain Domain { get; init; } = Domain.Real;

    internal override CellReaderFactory Configure(TomlNode data)
    {
        var amount = Amount.From(data.Section(Name, Amount.Keys));
        return source => Reader(source, amount);
    }

    internal Func<double> Reader(PanelSource source, Amount amount)
    {
        var cells = source.Money(Name, amount, Required);
        var prices = source.Prices();
        var drops = source.Drops;
        long[] trimmed = drops.Counter("values", $"{Name} is outside its min and max");
        long[] unusable = drops.Counter("values", $"{Name} is not {Domain}");
        return () =>
        {
            double written = cells.Written();
            if (double.IsNaN(written))
                return double.NaN;
            double value = amount.Convert(written, prices());
            if (amount.Trims(value))
                trimmed[0]++;
            else if (!Domain.Contains(value))
                unusable[0]++;
            else
                return cells.Keep(written, value);
            return double.NaN;
        };
    }
}

/// <summary>
/// A column of categories, whose codes <c>data.NAME</c> gives; by default each is coded as its own name. An unlisted
/// code is bad input. List its name in <see cref="ModelKind.DataKeys"/>.
/// </summary>
public sealed class CategoryColumn : PanelColumn
{
    /// <summary>A column with these categories, which differ in more than letter case.</summary>
    public CategoryColumn(string name, params IEnumerable<string> categories)
        : base(name)
    {
        Categories = [.. categories];
        int distinct = Categories.Distinct(StringComparer.OrdinalIgnoreCase).Count();
        if (distinct == 0 || distinct < Categories.Count)
            throw new InputException($"The column {name} needs categories, each with a name of its own.");
    }

    /// <summary>The model's names for them.</summary>
    public IReadOnlyList<string> Categories { get; }

    internal override CellReaderFactory Configure(TomlNode data)
    {
        Code[][] codes = CodeColumn.Categories(data[Name], [.. Categories]);
        return source => Reader(source.Codes(Name, codes, Required), data.PathOf(Name));
    }

    private static Func<double> Reader(CodeColumn codes, string key) =>
        () =>
        {
            int category = codes.ReadListed(key);
            return category == CodeColumn.Missing ? double.NaN : category;
        };
}
