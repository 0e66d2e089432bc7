using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>Wealth points that are spaced by squares, and so are dense near the lowest.</summary>
internal readonly record struct SquareGrid(double Lowest, double Step, int Count)
{
    /// <summary>That of a model without wealth.</summary>
    public static SquareGrid None => new(0, 1, 1);

    public emax_custom_grid ForKernel => new() { lowest = Lowest, step = Step };

    public double this[int point] => Lowest + Step * point * point;

    public static SquareGrid Between(double lowest, double top, int count) =>
        new(lowest, (top - lowest) / ((count - 1.0) * (count - 1)), count);

    public static SquareGrid Of(emax_custom_grid grid, RowShape shape) => new(grid.lowest, grid.step, shape.Points);

    /// <summary>The point at or below a wealth, and the weight of the next one in a lottery with that mean.</summary>
    public (int Point, double Weight) Locate(double wealth)
    {
        double steps = Math.Max(0, wealth - Lowest) / Step;
        int point = (int)Math.Min(Math.Sqrt(steps), Count - 2);

        // The squares of a point and the next are 2 × point + 1 apart.
        return (point, Math.Clamp((steps - (double)point * point) / (2 * point + 1), 0, 1));
    }

    /// <summary>How many points are at or below a wealth.</summary>
    public int CountUpTo(double wealth)
    {
        int count = wealth < Lowest ? 0 : (int)Math.Min(Math.Sqrt((wealth - Lowest) / Step), Count);
        while (count < Count && this[count] <= wealth)
            count++;
        return count;
    }

    /// <summary>
    /// A point stands for the wealth up to this far either side of it, and these cells tile the grid. The two ends
    /// stand for themselves alone, since people gather there.
    /// </summary>
    public double HalfWidth(int point) => point == Count - 1 ? 0 : Step * point;
}
