namespace Emax;

/// <summary>A part of a report.</summary>
internal sealed record Section(string Title)
{
    /// <summary>Sentences, computed from the results, for the top of the report.</summary>
    public IReadOnlyList<string> Findings { get; init; } = [];

    public IReadOnlyList<string> Paragraphs { get; init; } = [];

    public IReadOnlyList<Figure> Figures { get; init; } = [];

    public IReadOnlyList<Table> Tables { get; init; } = [];
}

/// <summary>Charts that belong together. Series of the same name look the same in all of them.</summary>
internal sealed record Figure(string Name, string Title, IReadOnlyList<Chart> Charts)
{
    public string Note { get; init; } = "";
}

internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series);

internal enum Mark
{
    Line,
    Points,
    Bars,
}

/// <summary>A line, points or bars. Bars stand at the categories 0, 1, … that <see cref="Categories"/> names.</summary>
internal sealed record Series(string Name, IReadOnlyList<Point> Points, Mark Mark = Mark.Line)
{
    /// <summary>Series with the same family share a colour, as a group's data and its model do.</summary>
    public string? Family { get; init; }

    public IReadOnlyList<string> Categories { get; init; } = [];

    /// <summary>A line through the values that exist.</summary>
    public static Series Through(string name, IEnumerable<(double X, double? Y)> points) =>
        new(name, [.. points.Where(point => point.Y is { } y && double.IsFinite(y)).Select(point => new Point(point.X, point.Y!.Value))]);
}

/// <summary>A point, perhaps with a 95% interval.</summary>
internal readonly record struct Point(double X, double Y, double? Lower = null, double? Upper = null);
