using OxyPlot;

namespace Emax.Reports;

/// <summary>
/// The look of each series, the same in all the charts of a figure. Series differ in dash and marker as well as in
/// colour, so they survive printing.
/// </summary>
internal sealed class SeriesStyles
{
    /// <summary>The colours of Okabe and Ito (2008), which the colour-blind can tell apart.</summary>
    private static readonly OxyColor[] Colours = Array.ConvertAll(
        ["#222222", "#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#888888"],
        OxyColor.Parse
    );

    private static readonly LineStyle[] Dashes =
    [
        LineStyle.Solid,
        LineStyle.Dash,
        LineStyle.Dot,
        LineStyle.DashDot,
        LineStyle.LongDash,
        LineStyle.DashDotDot,
    ];

    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    private readonly List<string> families;
    private readonly List<string> lineNames;

    public SeriesStyles(Figure figure)
    {
        Series[] all = [.. figure.Charts.SelectMany(chart => chart.Series)];
        families = [.. all.Select(FamilyOf).Distinct()];
        lineNames = [.. all.Where(series => series.Mark == Mark.Line).Select(series => series.Name).Distinct()];
    }

    public OxyColor Colour(Series series) => Colours[families.IndexOf(FamilyOf(series)) % Colours.Length];

    public MarkerType Marker(Series series) => Markers[families.IndexOf(FamilyOf(series)) % Markers.Length];

    public LineStyle Dash(Series line) => Dashes[lineNames.IndexOf(line.Name) % Dashes.Length];

    private static string FamilyOf(Series series) => series.Family ?? series.Name;
}
