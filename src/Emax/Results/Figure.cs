namespace Emax;

/// <summary>Charts that belong together. Series of the same name look the same in all of them.</summary>
internal sealed record Figure(string Name, string Title, IReadOnlyList<Chart> Charts)
{
    public string Note { get; init; } = "";

    /// <summary>What the image itself must say, since it travels without its note.</summary>
    public string Stamp { get; init; } = "";
}

internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series)
{
    /// <summary>Names for the positions 0, 1, … where the horizontal axis has no scale.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];
}

internal enum Mark
{
    Line,
    Points,
}

/// <summary>A line, or points.</summary>
internal sealed record Series(string Name, IReadOnlyList<Point> Points, Mark Mark = Mark.Line)
{
    /// <summary>Series with the same family share a colour, as a group's data and its model do.</summary>
    public string? Family { get; init; }

    /// <summary>A line through the values that exist.</summary>
    public static Series Through(string name, IEnumerable<(double X, double? Y)> points)
    {
        var finite = points.Where(point => point.Y is { } y && double.IsFinite(y));
        return new Series(name, [.. finite.Select(point => new Point(point.X, point.Y!.Value))]);
    }
}

/// <summary>A point, perhaps with a 95% interval.</summary>
internal readonly record struct Point(double X, double Y, double? Lower = null, double? Upper = null)
{
    public static Point Around(double x, double y, double? se) =>
        new(x, y, Lower: y - Diagnosis.Z95 * se, Upper: y + Diagnosis.Z95 * se);
}
