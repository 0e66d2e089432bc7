using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Emax.Reports;

/// <summary>Draws one chart with OxyPlot.</summary>
internal static class SvgChart
{
    public const int Width = 380;
    public const int Height = 300;
    public const string Font = "Helvetica";

    private const byte BandOpacity = 40;
    private const byte WhiskerOpacity = 170;

    /// <summary>The stretch of the horizontal axis over which points at the same place are spread.</summary>
    private const double PointSpread = 0.25;

    /// <summary>A tick nearer to zero than this is zero, but for rounding.</summary>
    private const double TickRounding = 1e-13;

    /// <summary>OxyPlot's code for "choose the step between ticks yourself".</summary>
    private const double AutomaticStep = double.NaN;

    public static string Draw(Chart chart, SeriesStyles styles)
    {
        var plot = EmptyPlot(chart.Title);
        plot.Legends.Add(LegendBelow());
        plot.Axes.Add(HorizontalAxis(chart));
        plot.Axes.Add(VerticalAxis(chart));

        var sideBySide = chart.Series.Where(series => series.Mark != Mark.Line).ToList();
        foreach (var series in chart.Series)
        {
            if (series.Mark == Mark.Line)
                AddLine(plot, series, styles);
            else
                AddPoints(plot, series, styles, Offset(sideBySide.IndexOf(series), sideBySide.Count));
        }
        return SvgExporter.ExportToString(plot, Width, Height, isDocument: false, new WideText());
    }

    /// <summary>OxyPlot reads "_{" and "^{" as mathematics, and XML has no control characters.</summary>
    public static string Plain(string text)
    {
        const char ZeroWidthSpace = '\u200B';
        return Terminal
            .Printable(text)
            .Replace("_{", $"_{ZeroWidthSpace}{{", StringComparison.Ordinal)
            .Replace("^{", $"^{ZeroWidthSpace}{{", StringComparison.Ordinal);
    }

    private static PlotModel EmptyPlot(string title) =>
        new()
        {
            Title = Plain(title),
            TitleFontSize = 13,
            TitlePadding = 2,
            ClipTitle = false,
            DefaultFont = Font,
            DefaultFontSize = 11,
            PlotAreaBorderThickness = new(left: 1, top: 0, right: 0, bottom: 1),
            Padding = new(left: 6, top: 8, right: 14, bottom: 4),
        };

    private static Legend LegendBelow() =>
        new()
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 24,
            LegendItemSpacing = 10,
            LegendLineSpacing = 2,
            LegendMargin = 2,
            LegendPadding = 2,
        };

    private static LinearAxis HorizontalAxis(Chart chart)
    {
        string CategoryAt(double position) =>
            Plain(chart.Categories.ElementAtOrDefault((int)Math.Round(position)) ?? "");

        bool hasCategories = chart.Categories.Count > 0;
        bool hasWholeSteps = chart.Series.SelectMany(series => series.Points).All(point => double.IsInteger(point.X));
        return new LinearAxis
        {
            Position = AxisPosition.Bottom,
            Title = Plain(chart.XLabel),
            LabelFormatter = hasCategories ? CategoryAt : TickLabel,
            MajorStep = hasCategories ? 1 : AutomaticStep,
            MinimumMajorStep = hasWholeSteps ? 1 : 0,
            MinorTickSize = 0,
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
        };
    }

    private static LinearAxis VerticalAxis(Chart chart) =>
        new()
        {
            Position = AxisPosition.Left,
            Title = Plain(chart.YLabel),
            LabelFormatter = TickLabel,
            IntervalLength = 36,
            AxisTitleDistance = 6,
            MinorTickSize = 0,
            MinimumPadding = 0.06,
            MaximumPadding = 0.06,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#E8E8E8"),
            ExtraGridlines = [0],
            ExtraGridlineColor = OxyColor.Parse("#999999"),
        };

    private static string TickLabel(double value)
    {
        double shown = Math.Abs(value) < TickRounding ? 0 : value;
        string format = Math.Abs(value) >= 1000 ? "N0" : "G5";
        return Wording.Typeset(new Cell(shown, format));
    }

    private static void AddLine(PlotModel plot, Series series, SeriesStyles styles)
    {
        var colour = styles.Colour(series);
        Point[] banded = [.. series.Points.Where(HasInterval)];
        if (banded.Length > 0)
            plot.Series.Add(Band(banded, colour));

        var line = new LineSeries
        {
            Title = Plain(series.Name),
            Color = colour,
            LineStyle = styles.Dash(series),
            StrokeThickness = 1.8,
        };
        line.Points.AddRange(series.Points.Select(point => new DataPoint(point.X, point.Y)));
        plot.Series.Add(line);
    }

    private static AreaSeries Band(Point[] points, OxyColor colour)
    {
        var band = new AreaSeries
        {
            Fill = OxyColor.FromAColor(BandOpacity, colour),
            Color = OxyColors.Transparent,
            Color2 = OxyColors.Transparent,
        };
        band.Points.AddRange(points.Select(point => new DataPoint(point.X, point.Lower!.Value)));
        band.Points2.AddRange(points.Select(point => new DataPoint(point.X, point.Upper!.Value)));
        return band;
    }

    /// <summary>Series of points are moved a little apart, so that their intervals do not hide each other.</summary>
    private static double Offset(int index, int count)
    {
        double middle = (count - 1) / 2.0;
        return PointSpread * ((index - middle) / count);
    }

    private static void AddPoints(PlotModel plot, Series series, SeriesStyles styles, double offset)
    {
        var colour = styles.Colour(series);
        var markers = new LineSeries
        {
            Title = Plain(series.Name),
            Color = OxyColors.Transparent,
            MarkerType = styles.Marker(series),
            MarkerFill = colour,
            MarkerSize = 3.2,
        };
        markers.Points.AddRange(series.Points.Select(point => new DataPoint(point.X + offset, point.Y)));
        plot.Series.Add(Whiskers(series, colour, offset));
        plot.Series.Add(markers);
    }

    /// <summary>All the intervals are one line, which an undefined point breaks after each.</summary>
    private static LineSeries Whiskers(Series series, OxyColor colour, double offset)
    {
        var whiskers = new LineSeries { Color = OxyColor.FromAColor(WhiskerOpacity, colour), StrokeThickness = 1.2 };
        foreach (var point in series.Points.Where(HasInterval))
        {
            whiskers.Points.Add(new DataPoint(point.X + offset, point.Lower!.Value));
            whiskers.Points.Add(new DataPoint(point.X + offset, point.Upper!.Value));
            whiskers.Points.Add(DataPoint.Undefined);
        }
        return whiskers;
    }

    private static bool HasInterval(Point point) => point is { Lower: not null, Upper: not null };

    /// <summary>
    /// OxyPlot's own measure of text is narrower than the fonts that browsers use, which makes labels collide.
    /// </summary>
    private sealed class WideText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        private const string NarrowLetters = "iljtfr.,:;' ()";
        private const string WideLetters = "mwMW%";

        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * text.Sum(WidthInEms), fontSize);

        private static double WidthInEms(char letter)
        {
            if (NarrowLetters.Contains(letter, StringComparison.Ordinal))
                return 0.31;
            if (WideLetters.Contains(letter, StringComparison.Ordinal))
                return 0.88;
            return char.IsUpper(letter) ? 0.72 : 0.57;
        }
    }
}
