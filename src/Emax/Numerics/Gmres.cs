using System.Numerics;
using System.Runtime.CompilerServices;

namespace Emax;

/// <summary>
/// Solves a large linear system that is known only by its products with vectors (Saad and Schultz 1986). Math.NET's
/// iterative solvers need the matrix itself.
/// </summary>
/// <param name="length">The number of unknowns.</param>
internal sealed class Gmres(int length)
{
    private const int MostDirections = 400;
    private const int FewestDirections = 20;
    private const double MostEntries = 3e7;

    /// <summary>Kept between solves.</summary>
    private readonly List<double[]> basis = [];

    public static double EntriesFor(double length) => length * (DirectionsFor(length) + 1);

    /// <summary>
    /// The solution to within a fraction of the target's length, or else the best that the directions allow. A singular
    /// system with a solution gets the one that lies in the range of the matrix.
    /// </summary>
    /// <param name="multiply">Puts the product with its first argument into its second.</param>
    /// <param name="target">What the product must be.</param>
    /// <param name="tolerance">The fraction.</param>
    public double[] Solve(Action<double[], double[]> multiply, double[] target, double tolerance)
    {
        double size = Math.Sqrt(Dot(target, target));
        var triangle = new List<double[]>();
        var rotations = new List<(double Cos, double Sin)>();
        List<double> rotatedTarget = [size];
        target.CopyTo(Direction(0), 0);

        double norm = size;
        while (triangle.Count < DirectionsFor(length) && Math.Abs(rotatedTarget[^1]) > tolerance * size && norm > 0)
        {
            int k = triangle.Count;
            AddMultiple(basis[k], basis[k], 1 / norm, keep: 0);
            multiply(basis[k], Direction(k + 1));
            double[] column = Orthogonalise(k + 1);
            norm = Math.Sqrt(Dot(basis[k + 1], basis[k + 1]));
            foreach (var (i, (cos, sin)) in rotations.Index())
                (column[i], column[i + 1]) = (
                    cos * column[i] + sin * column[i + 1],
                    cos * column[i + 1] - sin * column[i]
                );

            double diagonal = double.Hypot(column[k], norm);
            if (!(diagonal > 0))
                break;
            rotations.Add((column[k] / diagonal, norm / diagonal));
            column[k] = diagonal;
            triangle.Add(column);
            rotatedTarget.Add(-rotations[k].Sin * rotatedTarget[k]);
            rotatedTarget[k] *= rotations[k].Cos;
        }
        return Combination(triangle, rotatedTarget);
    }

    private static int DirectionsFor(double length) =>
        (int)Math.Min(length, Math.Clamp(MostEntries / length, FewestDirections, MostDirections));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(double[] first, double[] second)
    {
        var sums = Vector<double>.Zero;
        int at = 0;
        for (; at + Vector<double>.Count <= first.Length; at += Vector<double>.Count)
            sums += new Vector<double>(first, at) * new Vector<double>(second, at);
        double sum = Vector.Sum(sums);
        for (; at < first.Length; at++)
            sum += first[at] * second[at];
        return sum;
    }

    /// <summary>to = keep × to + factor × from</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMultiple(double[] to, double[] from, double factor, double keep = 1)
    {
        int at = 0;
        for (; at + Vector<double>.Count <= to.Length; at += Vector<double>.Count)
            (keep * new Vector<double>(to, at) + factor * new Vector<double>(from, at)).CopyTo(to, at);
        for (; at < to.Length; at++)
            to[at] = keep * to[at] + factor * from[at];
    }

    private double[] Direction(int k)
    {
        if (k == basis.Count)
            basis.Add(new double[length]);
        return basis[k];
    }

    /// <summary>Takes from a direction its parts along the earlier ones, and returns those.</summary>
    private double[] Orthogonalise(int k)
    {
        var parts = new double[k];
        for (int i = 0; i < k; i++)
        {
            parts[i] = Dot(basis[k], basis[i]);
            AddMultiple(basis[k], basis[i], -parts[i]);
        }
        return parts;
    }

    /// <summary>Solves the triangular system, a column at a time from the last.</summary>
    private double[] Combination(List<double[]> triangle, List<double> target)
    {
        var solution = new double[length];
        for (int k = triangle.Count - 1; k >= 0; k--)
        {
            double weight = target[k] / triangle[k][k];
            AddMultiple(solution, basis[k], weight);
            for (int i = 0; i < k; i++)
                target[i] -= weight * triangle[k][i];
        }
        return solution;
    }
}
