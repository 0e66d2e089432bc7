namespace Emax.Models.Matching;

/// <summary>
/// The files of factor decompositions. Each has its own columns between the pair of groups and the factor.
/// </summary>
internal static class FactorFiles
{
    public static Table Of(string name, string[] ownColumns, IEnumerable<Cell[]> rows) =>
        new(name, "", ["from", "to", .. ownColumns, "factor", .. OutcomeMeans.Headlines], rows);

    /// <summary>
    /// The effects on life-cycle means, or with <paramref name="experience"/> on the means at that level.
    /// </summary>
    public static IEnumerable<Cell[]> RowsOf(FactorDecomposition gap, int? experience, Cell[] ownCells)
    {
        foreach (string row in FactorDecomposition.Rows)
        {
            var effects = OutcomeMeans.Headlines.Select(outcome => new Cell(gap.Effect(row, outcome, experience)));
            yield return [gap.From, gap.To, .. ownCells, row, .. effects];
        }
    }
}
