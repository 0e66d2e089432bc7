using System.Xml.Linq;

namespace Emax.Reports;

/// <summary>A figure as SVG.</summary>
/// <param name="Charts">Each chart alone, for the page.</param>
/// <param name="Whole">All of them in one image, with the figure's stamp below.</param>
internal sealed record SvgFigure(string[] Charts, string Whole)
{
    private const int ChartsPerRow = 3;
    private const string Fonts = "Helvetica, Arial, sans-serif";

    // The stamp's layout, in pixels.
    private const int StampFontSize = 11;
    private const int StampLetterWidth = 6;
    private const int StampLineHeight = 14;
    private const int StampIndent = 8;
    private const int StampFirstBaseline = 12;
    private const int StampMargin = 6;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    public static SvgFigure Draw(Figure figure)
    {
        var styles = new SeriesStyles(figure);
        XElement[] charts = [.. figure.Charts.Select((chart, i) => AsGroup(SvgChart.Draw(chart, styles), i))];
        string[] alone = [.. charts.Select(chart => Image(SvgChart.Width, SvgChart.Height, [new XElement(chart)]))];
        return new SvgFigure(alone, Combine(figure, charts));
    }

    /// <summary>A chart's elements, with ids that no other of the figure has, and fonts to fall back on.</summary>
    private static XElement AsGroup(string svg, int index)
    {
        const char ByteOrderMark = '\uFEFF';
        string adapted = svg.TrimStart(ByteOrderMark)
            .Replace("id=\"clipPath", $"id=\"c{index}_", StringComparison.Ordinal)
            .Replace("\"url(#clipPath", $"\"url(#c{index}_", StringComparison.Ordinal)
            .Replace($"font-family=\"{SvgChart.Font}\"", $"font-family=\"{Fonts}\"", StringComparison.Ordinal);
        return new XElement(Svg + "g", XElement.Parse(adapted).Elements());
    }

    private static string Combine(Figure figure, XElement[] charts)
    {
        foreach (var (i, chart) in charts.Index())
        {
            int left = i % ChartsPerRow * SvgChart.Width;
            int top = i / ChartsPerRow * SvgChart.Height;
            chart.SetAttributeValue("transform", $"translate({left},{top})");
        }

        int columns = Math.Clamp(charts.Length, 1, ChartsPerRow);
        int rows = (charts.Length + ChartsPerRow - 1) / ChartsPerRow;
        int width = columns * SvgChart.Width;
        int height = rows * SvgChart.Height;
        var stamp = StampLines(figure.Stamp, width, top: height);
        if (stamp.Length > 0)
            height += StampLineHeight * stamp.Length + StampMargin;

        var title = new XElement(Svg + "title", SvgChart.Plain(figure.Title));
        return Image(width, height, [title, Background(width, height), .. charts, .. stamp]) + "\n";
    }

    private static XElement[] StampLines(string stamp, int width, int top)
    {
        XElement Line(char[] letters, int index) =>
            new(
                Svg + "text",
                new XAttribute("x", StampIndent),
                new XAttribute("y", top + StampFirstBaseline + StampLineHeight * index),
                new XAttribute("font-size", StampFontSize),
                new XAttribute("font-family", Fonts),
                new string(letters)
            );

        return [.. SvgChart.Plain(stamp).Chunk(width / StampLetterWidth).Select(Line)];
    }

    private static XElement Background(int width, int height) =>
        new(
            Svg + "rect",
            new XAttribute("width", width),
            new XAttribute("height", height),
            new XAttribute("fill", "white")
        );

    private static string Image(int width, int height, IEnumerable<XElement> content)
    {
        var image = new XElement(
            Svg + "svg",
            new XAttribute("width", width),
            new XAttribute("height", height),
            new XAttribute("viewBox", $"0 0 {width} {height}"),
            content
        );
        return image.ToString(SaveOptions.DisableFormatting);
    }
}
