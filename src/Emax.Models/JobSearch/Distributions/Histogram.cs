namespace Emax.Models.JobSearch;

/// <summary>Masses, each spread evenly from one edge to the next. One between two equal edges is an atom.</summary>
internal sealed class Histogram
{
    private readonly double[] edges;
    private readonly double[] masses;

    /// <summary>By edge, the masses before it.</summary>
    private readonly double[] massBefore;

    public Histogram(double[] edges, double[] masses)
    {
        this.edges = edges;
        this.masses = masses;
        massBefore = new double[edges.Length];
        for (int i = 0; i < masses.Length; i++)
            massBefore[i + 1] = massBefore[i] + masses[i];
    }

    public int Count => masses.Length;

    public double Lowest => edges[0];

    public double Highest => edges[^1];

    public double Total => massBefore[^1];

    public (double From, double To, double Mass) this[int i] => (edges[i], edges[i + 1], masses[i]);

    /// <summary>Atoms at rising points.</summary>
    public static Histogram OfAtoms(double[] points, double[] atoms)
    {
        double[] edges = [.. points.SelectMany(point => new[] { point, point })];
        double[] withGaps = [.. atoms.SelectMany(atom => new[] { atom, 0 })];
        return new(edges, withGaps[..^1]);
    }

    /// <summary>The number of masses that lie wholly at or below a value.</summary>
    public int CountBelow(double value)
    {
        int low = 0;
        int high = Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (edges[middle + 1] <= value)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    public double SumOfFirst(int count) => massBefore[count];

    public double MassAtOrBelow(double value)
    {
        int whole = CountBelow(value);
        if (whole == Count || value <= edges[whole])
            return massBefore[whole];
        var (from, to, mass) = this[whole];
        return massBefore[whole] + mass * (value - from) / (to - from);
    }
}
