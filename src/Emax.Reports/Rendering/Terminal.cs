using Spectre.Console;

namespace Emax.Reports;

/// <summary>Shows results in a terminal or a log.</summary>
internal sealed class Terminal
{
    /// <summary>A log has no width to fit, and wrapped rows would defeat grep.</summary>
    private const int LogWidth = 240;

    /// <summary>A terminal that claims fewer columns than this is treated as a log.</summary>
    private const int LeastWidth = 20;

    private readonly IAnsiConsole console;
    private readonly TextWriter writer;

    public Terminal(TextWriter writer, bool interactive)
    {
        this.writer = writer;
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = interactive ? AnsiSupport.Detect : AnsiSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        };
        console = AnsiConsole.Create(settings);
        if (!interactive || console.Profile.Width < LeastWidth)
        {
            console.Profile.Width = LogWidth;
            console.Profile.Capabilities.Unicode = false;
        }
    }

    /// <summary>Text from a user's file must not move the cursor or set the window's title.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter));

    public void Line(string text = "") => writer.WriteLine(Printable(text));

    public void Show(Section section)
    {
        foreach (var table in section.Tables.Where(table => !table.IsDetail))
            Show(table);
    }

    public void Show(Table table)
    {
        var grid = new Spectre.Console.Table { Border = TableBorder.Simple };
        foreach (var (column, heading) in table.Columns.Index())
            grid.AddColumn(ColumnOf(heading, table.IsNumeric(column)));
        foreach (var row in table.Rows)
            grid.AddRow(row.Select(cell => Plain(cell.ToString())));
        console.Write(Plain(table.Title + "\n", new Style(decoration: Decoration.Bold)));
        console.Write(grid);
        if (table.Note.Length > 0)
            Line(table.Note + "\n");
    }

    /// <summary>A long heading over short numbers is folded.</summary>
    private static TableColumn ColumnOf(string heading, bool isNumeric)
    {
        string shown = isNumeric && Wording.IsLongHeading(heading) ? Wording.Folded(heading) : heading;
        return new TableColumn(Plain(shown)) { Alignment = isNumeric ? Justify.Right : Justify.Left };
    }

    /// <summary>Text that is not read as Spectre's markup.</summary>
    private static Spectre.Console.Text Plain(string text, Style? style = null) => new(Printable(text), style);
}
