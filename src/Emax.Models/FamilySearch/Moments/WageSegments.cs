namespace Emax.Models.FamilySearch;

/// <summary>The ranges of wages by which moments are broken down. A wage on an edge is in the lower one.</summary>
internal sealed class WageSegments(FamilySettings settings)
{
    private readonly double[] innerEdges = [.. settings.WageSegments];

    /// <summary>Such as <c>300-1000</c>, from the lowest.</summary>
    public IEnumerable<string> Names()
    {
        double[] edges = [settings.WageMin, .. innerEdges, settings.WageMax];
        for (int upper = 1; upper < edges.Length; upper++)
            yield return $"{Text.Number(edges[upper - 1])}-{Text.Number(edges[upper])}";
    }

    public int IndexOf(double wage)
    {
        int segment = 0;
        while (segment < innerEdges.Length && wage > innerEdges[segment])
            segment++;
        return segment;
    }
}
