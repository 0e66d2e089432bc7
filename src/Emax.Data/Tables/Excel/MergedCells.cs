using ExcelDataReader;

namespace Emax.Data;

/// <summary>
/// Gives every cell of a merged range the value that the range shows, which is stored only in its first.
/// </summary>
internal sealed class MergedCells(IEnumerable<CellRange> ranges)
{
    private readonly ILookup<int, CellRange> byFirstRow = ranges.ToLookup(range => range.FromRow);
    private readonly List<(CellRange Range, object? Value)> open = [];

    /// <summary>To be called for each row in turn, counted from 0.</summary>
    public void Fill(int row, object?[] cells)
    {
        open.RemoveAll(merged => merged.Range.ToRow < row);
        foreach (var range in byFirstRow[row].Where(range => range.FromColumn < cells.Length))
            open.Add((range, cells[range.FromColumn]));
        foreach (var (range, value) in open)
        {
            int end = Math.Min(range.ToColumn + 1, cells.Length);
            cells.AsSpan(range.FromColumn..end).Fill(value);
        }
    }
}
