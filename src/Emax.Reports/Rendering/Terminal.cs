using Spectre.Console;

namespace Emax.Reports;

/// <summary>Shows results in a terminal or a log.</summary>
internal sealed class Terminal
{
    /// <summary>A log has no width to fit, and wrapped rows would defeat grep.</summary>
    private const int LogWidth = 240;

    private readonly IAnsiConsole console;
    private readonly TextWriter writer;

    public Terminal(TextWriter writer, bool interactive)
    {
        this.writer = writer;
        console = AnsiConsole.Create(
            new()
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = interactive ? AnsiSupport.Detect : AnsiSupport.No,
                Enrichment = new() { UseDefaultEnrichers = false },
            }
        );
        if (!interactive || console.Profile.Width < 20)
            (console.Profile.Width, console.Profile.Capabilities.Unicode) = (LogWidth, false);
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
        static Spectre.Console.Text Plain(string text, Style? style = null) => new(Printable(text), style);
        var grid = new Spectre.Console.Table { Border = TableBorder.Simple };
        foreach (var (column, name) in table.Columns.Index())
            grid.AddColumn(
                new TableColumn(Plain(Folded(name, table.IsNumeric(column))))
                {
                    Alignment = table.IsNumeric(column) ? Justify.Right : Justify.Left,
                }
            );
        foreach (var row in table.Rows)
            grid.AddRow(row.Select(cell => Plain(cell.ToString())));
        console.Write(Plain(table.Title + "\n", new Style(decoration: Decoration.Bold)));
        console.Write(grid);
        if (table.Note.Length > 0)
            Line(table.Note + "\n");
    }

    /// <summary>A long heading over short numbers is broken at its commas and before its unit.</summary>
    private static string Folded(string heading, bool numeric) =>
        numeric && heading.Length > 14
            ? heading.Replace(", ", ",\n", StringComparison.Ordinal).Replace(" (", "\n(", StringComparison.Ordinal)
            : heading;
}
