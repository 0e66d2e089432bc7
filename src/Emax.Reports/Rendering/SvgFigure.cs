using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Emax.Reports;

/// <summary>Draws figures with OxyPlot. Series differ in dash and marker as well as in colour, so they survive printing.</summary>
internal static class SvgFigure
{
    private const int Width = 380,
        Height = 300,
        ChartsPerRow = 3;

    /// <summary>The colours of Okabe and Ito (2008), which the colour-blind can tell apart.</summary>
    private static readonly OxyColor[] Colours =
    [
        .. "#222222 #D55E00 #0072B2 #009E73 #CC79A7 #E69F00 #56B4E9 #888888".Split(' ').Select(OxyColor.Parse),
    ];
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

    /// <summary>Each chart alone, and all of them in one image.</summary>
    public static (string[] Charts, string Whole) Draw(Figure figure)
    {
        Series[] all = [.. figure.Charts.SelectMany(chart => chart.Series)];
        var families = all.Select(series => series.Family ?? series.Name).Distinct().ToList();
        var lines = all.Where(series => series.Mark == Mark.Line).Select(series => series.Name).Distinct().ToList();
        string[] charts =
        [
            .. figure.Charts.Select(chart =>
                SvgExporter.ExportToString(
                    Plot(chart, families, lines),
                    Width,
                    Height,
                    isDocument: false,
                    new WideText()
                )
            ),
        ];

        XNamespace svg = "http://www.w3.org/2000/svg";
        int width = Width * Math.Clamp(charts.Length, 1, ChartsPerRow),
            height = Height * ((charts.Length + ChartsPerRow - 1) / ChartsPerRow);
        XElement Image(int across, int down, IEnumerable<object> content) =>
            new(
                svg + "svg",
                new XAttribute("width", across),
                new XAttribute("height", down),
                new XAttribute("viewBox", $"0 0 {across} {down}"),
                content
            );
        IEnumerable<XElement> Parts(int i) =>
            XElement
                .Parse(
                    charts[i]
                        .TrimStart('\uFEFF')
                        .Replace("id=\"clipPath", $"id=\"c{i}_", StringComparison.Ordinal)
                        .Replace("\"url(#clipPath", $"\"url(#c{i}_", StringComparison.Ordinal)
                        .Replace(
                            "font-family=\"Helvetica\"",
                            "font-family=\"Helvetica, Arial, sans-serif\"",
                            StringComparison.Ordinal
                        )
                )
                .Elements();
        XElement[] groups = [.. charts.Select((_, i) => new XElement(svg + "g", Parts(i)))];
        string[] alone =
        [
            .. groups.Select(group =>
                Image(Width, Height, [new XElement(group)]).ToString(SaveOptions.DisableFormatting)
            ),
        ];
        foreach (var (i, group) in groups.Index())
            group.SetAttributeValue("transform", $"translate({i % ChartsPerRow * Width},{i / ChartsPerRow * Height})");
        XElement[] stamp =
        [
            .. Plain(figure.Stamp)
                .Chunk(width / 6)
                .Select(
                    (line, i) =>
                        new XElement(
                            svg + "text",
                            new XAttribute("x", 8),
                            new XAttribute("y", height + 12 + 14 * i),
                            new XAttribute("font-size", 11),
                            new XAttribute("font-family", "Helvetica, Arial, sans-serif"),
                            new string(line)
                        )
                ),
        ];
        height += stamp.Length == 0 ? 0 : 14 * stamp.Length + 6;
        var paper = new XElement(
            svg + "rect",
            new XAttribute("width", width),
            new XAttribute("height", height),
            new XAttribute("fill", "white")
        );
        return (
            alone,
            Image(width, height, [new XElement(svg + "title", Plain(figure.Title)), paper, .. groups, .. stamp])
                .ToString(SaveOptions.DisableFormatting) + "\n"
        );
    }

    /// <summary>OxyPlot reads "_{" and "^{" as mathematics, and XML has no control characters.</summary>
    private static string Plain(string text) =>
        Terminal
            .Printable(text)
            .Replace("_{", "_\u200B{", StringComparison.Ordinal)
            .Replace("^{", "^\u200B{", StringComparison.Ordinal);

    private static PlotModel Plot(Chart chart, List<string> families, List<string> lines)
    {
        var plot = new PlotModel
        {
            Title = Plain(chart.Title),
            TitleFontSize = 13,
            TitlePadding = 2,
            ClipTitle = false,
            DefaultFont = "Helvetica",
            DefaultFontSize = 11,
            PlotAreaBorderThickness = new(1, 0, 0, 1),
            Padding = new(6, 8, 14, 4),
        };
        plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = 24,
                LegendItemSpacing = 10,
                LegendLineSpacing = 2,
                LegendMargin = 2,
                LegendPadding = 2,
            }
        );
        AddAxes(plot, chart);
        var sideBySide = chart.Series.Where(series => series.Mark != Mark.Line).ToList();
        foreach (var series in chart.Series)
        {
            int family = families.IndexOf(series.Family ?? series.Name);
            var colour = Colours[family % Colours.Length];
            double offset = (sideBySide.IndexOf(series) - (sideBySide.Count - 1) / 2.0) / Math.Max(1, sideBySide.Count);
            if (series.Mark == Mark.Line)
                AddLine(plot, series, colour, Dashes[lines.IndexOf(series.Name) % Dashes.Length]);
            else
                AddPoints(plot, series, colour, Markers[family % Markers.Length], 0.25 * offset);
        }
        return plot;
    }

    private static void AddAxes(PlotModel plot, Chart chart)
    {
        static string Tick(double value) =>
            new Cell(Math.Abs(value) < 1e-13 ? 0 : value, Math.Abs(value) >= 1000 ? "N0" : "G5")
                .ToString()
                .Replace('-', '−');
        bool whole = chart.Series.SelectMany(series => series.Points).All(point => double.IsInteger(point.X));
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = Plain(chart.XLabel),
                LabelFormatter =
                    chart.Categories.Count == 0
                        ? Tick
                        : position => Plain(chart.Categories.ElementAtOrDefault((int)Math.Round(position)) ?? ""),
                MajorStep = chart.Categories.Count == 0 ? double.NaN : 1,
                MinimumMajorStep = whole ? 1 : 0,
                MinorTickSize = 0,
                MinimumPadding = 0.04,
                MaximumPadding = 0.04,
            }
        );
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Left,
                Title = Plain(chart.YLabel),
                LabelFormatter = Tick,
                IntervalLength = 36,
                AxisTitleDistance = 6,
                MinorTickSize = 0,
                MinimumPadding = 0.06,
                MaximumPadding = 0.06,
                MajorGridlineStyle = LineStyle.Solid,
                MajorGridlineColor = OxyColor.Parse("#E8E8E8"),
                ExtraGridlines = [0],
                ExtraGridlineColor = OxyColor.Parse("#999999"),
            }
        );
    }

    private static void AddLine(PlotModel plot, Series series, OxyColor colour, LineStyle dash)
    {
        Point[] banded = [.. series.Points.Where(point => point is { Lower: not null, Upper: not null })];
        if (banded.Length > 0)
        {
            var band = new AreaSeries
            {
                Fill = OxyColor.FromAColor(40, colour),
                Color = OxyColors.Transparent,
                Color2 = OxyColors.Transparent,
            };
            band.Points.AddRange(banded.Select(point => new DataPoint(point.X, point.Lower!.Value)));
            band.Points2.AddRange(banded.Select(point => new DataPoint(point.X, point.Upper!.Value)));
            plot.Series.Add(band);
        }
        var line = new LineSeries
        {
            Title = Plain(series.Name),
            Color = colour,
            LineStyle = dash,
            StrokeThickness = 1.8,
        };
        line.Points.AddRange(series.Points.Select(point => new DataPoint(point.X, point.Y)));
        plot.Series.Add(line);
    }

    /// <summary>Points are moved a little apart, so that their intervals do not hide each other.</summary>
    private static void AddPoints(PlotModel plot, Series series, OxyColor colour, MarkerType marker, double offset)
    {
        var whiskers = new LineSeries { Color = OxyColor.FromAColor(170, colour), StrokeThickness = 1.2 };
        foreach (var point in series.Points.Where(point => point is { Lower: not null, Upper: not null }))
            whiskers.Points.AddRange([
                new(point.X + offset, point.Lower!.Value),
                new(point.X + offset, point.Upper!.Value),
                DataPoint.Undefined,
            ]);
        var points = new LineSeries
        {
            Title = Plain(series.Name),
            Color = OxyColors.Transparent,
            MarkerType = marker,
            MarkerFill = colour,
            MarkerSize = 3.2,
        };
        points.Points.AddRange(series.Points.Select(point => new DataPoint(point.X + offset, point.Y)));
        plot.Series.Add(whiskers);
        plot.Series.Add(points);
    }

    /// <summary>OxyPlot's own measure of text is narrower than the fonts that browsers use, which makes labels collide.</summary>
    private sealed class WideText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(
                fontSize
                    * text.Sum(letter =>
                        "iljtfr.,:;' ()".Contains(letter, StringComparison.Ordinal) ? 0.31
                        : "mwMW%".Contains(letter, StringComparison.Ordinal) ? 0.88
                        : char.IsUpper(letter) ? 0.72
                        : 0.57
                    ),
                fontSize
            );
    }
}
