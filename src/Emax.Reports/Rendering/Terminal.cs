using Spectre.Console;

namespace Emax.Reports;

/// <summary>Shows results in a terminal or a log.</summary>
internal sealed class Terminal(TextWriter writer, bool interactive)
{
    /// <summary>A log has no width to fit, and wrapped rows would defeat grep.</summary>
    private const int LogWidth = 240;

    /// <summary>A terminal that claims fewer columns than this is treated as a log.</summary>
    private const int LeastWidth = 20;

    /// <summary>Made for the first table, since it is slow to start.</summary>
    private IAnsiConsole Screen => field ??= MakeScreen();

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
        Screen.Write(Plain(table.Title + "\n", new Style(decoration: Decoration.Bold)));
        Screen.Write(grid);
        if (table.Note.Length > 0)
            Line(table.Note + "\n");
    }

    private IAnsiConsole MakeScreen()
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = interactive ? AnsiSupport.Detect : AnsiSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        };
        var console = AnsiConsole.Create(settings);
        if (!interactive || console.Profile.Width < LeastWidth)
        {
            console.Profile.Width = LogWidth;
            console.Profile.Capabilities.Unicode = false;
        }
        return console;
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
