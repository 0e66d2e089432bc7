using System.Numerics;

namespace Emax.Models.Education;

/// <summary>
/// The taste for home in expected values: a woman's lies on three nodes, and a man's is its stationary mean.
/// </summary>
internal sealed class TasteGrid
{
    public const int NodeCount = 3;

    public static readonly int[] AllNodes = [.. Enumerable.Range(0, NodeCount)];

    /// <summary>Where the nodes lie, in standard deviations of the stationary law of her log taste.</summary>
    private static readonly int[] NodeScores = [-1, 1, 3];

    /// <summary>Five-point Gauss-Hermite quadrature for a standard normal.</summary>
    private static readonly (double Point, double Weight)[] Quadrature =
    [
        (0, 8 / 15.0),
        (Math.Sqrt(5 - Math.Sqrt(10)), (7 + 2 * Math.Sqrt(10)) / 60),
        (-Math.Sqrt(5 - Math.Sqrt(10)), (7 + 2 * Math.Sqrt(10)) / 60),
        (Math.Sqrt(5 + Math.Sqrt(10)), (7 - 2 * Math.Sqrt(10)) / 60),
        (-Math.Sqrt(5 + Math.Sqrt(10)), (7 - 2 * Math.Sqrt(10)) / 60),
    ];

    private readonly Leisure women;

    /// <summary>What the shock multiplies her taste by, at each point of the quadrature.</summary>
    private readonly double[] shockFactors;

    public TasteGrid(Leisure women, Leisure men)
    {
        this.women = women;
        Nodes = Array.ConvertAll(NodeScores, score => Math.Exp(women.MeanLogTaste + score * women.SdOfLogTaste));
        HisTaste = Math.Exp(men.MeanLogTaste + men.SdOfLogTaste * men.SdOfLogTaste / 2);
        shockFactors = Array.ConvertAll(Quadrature, node => Math.Exp(women.TasteShockSd * node.Point));
    }

    public double[] Nodes { get; }

    public double HisTaste { get; }

    public double At(Sex sex, int node) => sex == Sex.Woman ? Nodes[node] : HisTaste;

    public Vector3 NextWeightsFromNode(int node, bool birth) => NextWeights(Math.Log(Nodes[node]), birth);

    /// <summary>The chances of the nodes at the first age, which follows a year at the mean.</summary>
    public double[] FirstChances() => NextChances(women.MeanLogTaste, birth: false);

    /// <summary>As <see cref="NextWeightsFromNode"/>, in double precision.</summary>
    public double[] NextChances(int node, bool birth) => NextChances(Math.Log(Nodes[node]), birth);

    /// <summary>As <see cref="NextWeights"/>, in double precision.</summary>
    private double[] NextChances(double logTaste, bool birth)
    {
        double median = Math.Exp(women.NextLogTaste(logTaste, birth));
        double[] chances = new double[NodeCount];
        for (int point = 0; point < Quadrature.Length; point++)
        {
            var (below, upper) = Locate(median * shockFactors[point]);
            chances[below] += Quadrature[point].Weight * (1 - upper);
            chances[below + 1] += Quadrature[point].Weight * upper;
        }
        return chances;
    }

    /// <summary>
    /// The weights of next year's nodes. Each quadrature point is clamped to the nodes and split between its
    /// neighbours.
    /// </summary>
    public Vector3 NextWeights(double logTaste, bool birth)
    {
        double median = Math.Exp(women.NextLogTaste(logTaste, birth));
        var weights = Vector3.Zero;
        for (int point = 0; point < Quadrature.Length; point++)
        {
            var (below, upperWeight) = Locate(median * shockFactors[point]);
            float upper = (float)upperWeight;
            var split = below == 0 ? new Vector3(1 - upper, upper, 0) : new Vector3(0, 1 - upper, upper);
            weights += (float)Quadrature[point].Weight * split;
        }
        return weights;
    }

    private (int Below, double UpperWeight) Locate(double taste)
    {
        double within = Math.Clamp(taste, Nodes[0], Nodes[2]);
        int below = within < Nodes[1] ? 0 : 1;
        return (below, (within - Nodes[below]) / (Nodes[below + 1] - Nodes[below]));
    }
}
