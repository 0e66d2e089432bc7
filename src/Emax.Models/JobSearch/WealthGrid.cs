namespace Emax.Models.JobSearch;

/// <summary>The wealth points of one period, from its lowest feasible wealth up.</summary>
internal readonly struct WealthGrid
{
    private readonly double origin;
    private readonly double step;
    private readonly int skipped;

    private WealthGrid(double origin, double step, int skipped, int count, bool isFixed) =>
        (this.origin, this.step, this.skipped, Count, IsFixed) = (origin, step, skipped, count, isFixed);

    public int Count { get; }

    public double Step => step;

    /// <summary>Whether these are midpoints of the paper's equal cells, and not points spaced by squares.</summary>
    public bool IsFixed { get; }

    public double this[int point] => IsFixed ? origin + (skipped + point + 0.5) * step : origin + step * point * point;

    /// <summary>The paper's grid without its first <paramref name="skipped"/> cells.</summary>
    public static WealthGrid Fixed(JobSearchSettings settings, int skipped) =>
        new(
            settings.WealthMin,
            (settings.WealthMax - settings.WealthMin) / settings.WealthPointCount,
            skipped,
            settings.WealthPointCount - skipped,
            true
        );

    /// <summary>Points that start at the borrowing limit and are dense there, where the rules bend most.</summary>
    public static WealthGrid FromLimit(JobSearchSettings settings, double limit) =>
        new(
            limit,
            (settings.WealthMax - limit) / Math.Pow(settings.WealthPointCount - 1, 2),
            0,
            settings.WealthPointCount,
            false
        );

    /// <summary>The point at or below <paramref name="wealth"/>, and the weight of the next one in a lottery with that mean.</summary>
    public (int Point, double Weight) Locate(double wealth)
    {
        double above = Math.Max(0, wealth - this[0]) / step;
        double position = IsFixed ? Math.Round(above) : Math.Sqrt(above);
        int point = (int)Math.Min(position, Count - 2);
        return (
            point,
            Math.Clamp(IsFixed ? position - point : (above - (double)point * point) / (2 * point + 1), 0, 1)
        );
    }

    /// <summary>Linear interpolation of values given at the points.</summary>
    public double Interpolate(ReadOnlySpan<double> values, double wealth)
    {
        var (point, weight) = Locate(wealth);
        return (1 - weight) * values[point] + weight * values[point + 1];
    }
}
