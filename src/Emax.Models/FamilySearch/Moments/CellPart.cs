namespace Emax.Models.FamilySearch;

/// <summary>The share of a wage cell that lies in one wage segment, and the wage at its middle.</summary>
internal readonly record struct CellPart(double Share, double Wage)
{
    /// <summary>Nonemployment is one part, and so is each cell on the grid, where it has a single wage.</summary>
    public static CellPart[][] ByJob(FamilySettings settings)
    {
        var wages = settings.Wages();
        double[] segmentEdges = settings.IsContinuous ? [.. settings.WageSegments.Select(wages.PositionOf)] : [];

        CellPart[] PartsOf(int cell)
        {
            double[] edges = [cell, .. segmentEdges.Where(edge => edge > cell && edge < cell + 1), cell + 1];
            return [.. edges.Zip(edges[1..], (low, high) => new CellPart(high - low, wages.At((low + high) / 2)))];
        }

        CellPart[] nonemployed = [new(Share: 1, Wage: 0)];
        return [nonemployed, .. Enumerable.Range(0, wages.Count).Select(PartsOf)];
    }
}
