using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>The quadratic through a place in the unit box and a few neighbours, all of which lie in the box.</summary>
internal sealed class LocalQuadratic
{
    /// <summary>The quadratic is trusted this many times as far as its neighbours are.</summary>
    private const double Trust = 4;

    private readonly double[] centre;
    private readonly double reach;

    /// <summary>By axis, the two steps to its neighbours.</summary>
    private readonly (double First, double Second)[] steps;
    private readonly List<(int, int)> pairs = [];

    public LocalQuadratic(double[] centre, double reach)
    {
        this.centre = centre;
        this.reach = reach;
        steps = Array.ConvertAll(centre, StepsFrom);
        var places = new List<double[]>();
        foreach (var (axis, (first, second)) in steps.Index())
        {
            places.Add(Moved(centre, axis, first));
            places.Add(Moved(centre, axis, second));
            pairs.AddRange(Enumerable.Range(0, axis).Select(other => (other, axis)));
        }
        foreach (var (one, other) in pairs)
            places.Add(Moved(places[2 * one], other, steps[other].First));
        Places = [.. places];
    }

    /// <summary>Two along each axis, and then one for each pair of axes.</summary>
    public double[][] Places { get; }

    /// <summary>By axis, whether a neighbour along it has no value.</summary>
    public bool[] AxesWithGaps(double[] rises) =>
        [.. steps.Select((_, axis) => !double.IsFinite(rises[2 * axis] + rises[2 * axis + 1]))];

    /// <summary>Its top over the axes on which it bends down and no bound binds; null if it has none.</summary>
    /// <param name="rises">The value at each of the places, less that at the centre.</param>
    public double[]? Top(double[] rises)
    {
        var slopes = new double[centre.Length];
        var bends = new double[centre.Length, centre.Length];
        foreach (var (axis, (first, second)) in steps.Index())
        {
            double toFirst = rises[2 * axis] / first;
            double toSecond = rises[2 * axis + 1] / second;
            bends[axis, axis] = 2 * (toFirst - toSecond) / (first - second);
            slopes[axis] = toFirst - bends[axis, axis] * first / 2;
        }
        foreach (var (pair, (one, other)) in pairs.Index())
        {
            double joint = rises[2 * centre.Length + pair] - rises[2 * one] - rises[2 * other];
            bends[one, other] = bends[other, one] = joint / (steps[one].First * steps[other].First);
        }

        bool IsBound(int axis) => centre[axis] == (slopes[axis] > 0 ? 1 : 0);
        bool IsFree(int axis) => double.IsFinite(slopes[axis]) && bends[axis, axis] < 0 && !IsBound(axis);
        int[] free = [.. Enumerable.Range(0, centre.Length).Where(IsFree)];
        if (free.Length == 0)
            return null;
        var concavity = Matrix<double>.Build.Dense(free.Length, free.Length, (i, j) => -bends[free[i], free[j]]);
        var step = concavity.Solve(Vector<double>.Build.Dense(free.Length, i => slopes[free[i]]));
        if (!step.All(double.IsFinite))
            return null;

        double shortening = Math.Min(1, Trust * reach / step.InfinityNorm());
        double[] top = [.. centre];
        foreach (var (i, axis) in free.Index())
            top[axis] = Math.Clamp(centre[axis] + shortening * step[i], 0, 1);
        return top;
    }

    private static double[] Moved(double[] place, int axis, double step) =>
        [.. place.Select((own, i) => i == axis ? own + step : own)];

    /// <summary>To either side if there is room, and else both inwards.</summary>
    private (double, double) StepsFrom(double place)
    {
        if (place < reach)
            return (reach, place > reach / 10 ? -place : 2 * reach);
        if (1 - place < reach)
            return (-reach, 1 - place > reach / 10 ? 1 - place : -2 * reach);
        return (reach, -reach);
    }
}
