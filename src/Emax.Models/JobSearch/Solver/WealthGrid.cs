namespace Emax.Models.JobSearch;

/// <summary>The wealth points of one period, from its lowest feasible wealth up.</summary>
internal readonly struct WealthGrid(double origin, double step, int skipped, int count, bool isFixed)
{
    public int Count => count;

    public double Step => step;

    /// <summary>Whether these are midpoints of the paper's equal cells, and not points spaced by squares.</summary>
    public bool IsFixed => isFixed;

    public double this[int point] => isFixed ? origin + (skipped + point + 0.5) * step : origin + step * point * point;

    /// <summary>The paper's grid without its first <paramref name="skipped"/> cells.</summary>
    public static WealthGrid Fixed(LifeCycle life, int skipped)
    {
        var settings = life.Settings;
        double width = (life.WealthMax - settings.WealthMin) / settings.WealthPointCount;
        return new(settings.WealthMin, width, skipped, settings.WealthPointCount - skipped, isFixed: true);
    }

    /// <summary>Points that start at the borrowing limit and are dense there, where the rules bend most.</summary>
    public static WealthGrid FromLimit(LifeCycle life, double limit)
    {
        var settings = life.Settings;
        double firstStep = (life.WealthMax - limit) / Math.Pow(settings.WealthPointCount - 1, 2);
        return new(limit, firstStep, skipped: 0, settings.WealthPointCount, isFixed: false);
    }

    /// <summary>
    /// The point at or below <paramref name="wealth"/>, and the weight of the next one in a lottery with that mean.
    /// </summary>
    public (int Point, double Weight) Locate(double wealth)
    {
        double stepsAbove = Math.Max(0, wealth - this[0]) / step;
        double position = isFixed ? Math.Round(stepsAbove) : Math.Sqrt(stepsAbove);
        int point = (int)Math.Min(position, count - 2);

        // The squares of a point and the next are 2 × point + 1 apart.
        double weight = isFixed ? position - point : (stepsAbove - (double)point * point) / (2 * point + 1);
        return (point, Math.Clamp(weight, 0, 1));
    }

    /// <summary>Linear interpolation of values given at the points.</summary>
    public double Interpolate(ReadOnlySpan<double> values, double wealth)
    {
        var (point, weight) = Locate(wealth);
        return (1 - weight) * values[point] + weight * values[point + 1];
    }
}
