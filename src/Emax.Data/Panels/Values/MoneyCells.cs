namespace Emax.Data;

/// <summary>
/// A column of money. Only amounts that the model keeps are audited, since a trimmed code does no harm.
/// </summary>
internal sealed class MoneyCells(Cells cells, Amount conversion, PanelSource source)
{
    private readonly TopValues top = new();

    public Cells Cells => cells;

    public Amount Conversion => conversion;

    /// <summary>Known once all rows are read.</summary>
    public TopCode? TopCode => conversion.MayBeTopCoded ? top.TopCode : null;

    /// <summary>The current cell as it is written; NaN if it is missing.</summary>
    public double Written() => cells.Unaudited();

    /// <summary>Notes that the current cell is used, as <paramref name="amount"/>, and returns that.</summary>
    public double Keep(double written, double amount)
    {
        if (!double.IsNaN(amount) && cells.Audit.Add(written))
            top.Add(written, amount, source.Person);
        return amount;
    }
}
