using System.Diagnostics;
using System.Globalization;
using Emax.Cli;
using Emax.Reports;

namespace Emax.Tests;

internal sealed record Exit(int Status, string Out, string Error)
{
    /// <summary>The output with its lines joined again.</summary>
    public string Unwrapped => string.Join(' ', Out.Split('\n', StringSplitOptions.TrimEntries));
}

/// <summary>A temporary folder in which to run the command. In arguments, "~" stands for it.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("emax-test-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public static string Program => Path.Combine(AppContext.BaseDirectory, "Emax.Cli.dll");

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string Text(string name) => File.ReadAllText(this[name]);

    /// <summary>Edits a file, which must hold <paramref name="old"/>.</summary>
    public void Replace(string name, string old, string changed)
    {
        Assert.That(Text(name), Does.Contain(old));
        Write(name, Text(name).Replace(old, changed, StringComparison.Ordinal));
    }

    /// <summary>Splits <paramref name="line"/> at spaces; <paramref name="more"/> are passed whole.</summary>
    public Exit Try(string line, params string[] more)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        var call = new Invocation(
            Arguments(line, more),
            output,
            error,
            OutIsTerminal: false,
            ErrorIsTerminal: false,
            CancellationToken.None
        );
        int status = CommandLine.Run(call);
        return new(status, output.ToString(), error.ToString());
    }

    /// <summary>Runs the command in this process, and requires that it succeeds.</summary>
    public Exit Emax(string line, params string[] more)
    {
        var exit = Try(line, more);
        Assert.That(exit.Status, Is.Zero, exit.Error);
        return exit;
    }

    /// <summary>The message with which the command refuses its input.</summary>
    public string Refusal(string line, params string[] more)
    {
        var exit = Try(line, more);
        Assert.That(exit.Status, Is.EqualTo(2), exit.Error);
        Assert.That(exit.Error, Does.Not.Contain("   at "));
        return exit.Error;
    }

    public Process Start(string program, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = Folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );

    /// <summary>A shell's background jobs would otherwise inherit an ignored SIGINT.</summary>
    public Process StartEmax(string line) =>
        Start("env", ["--default-signal=INT", "dotnet", Program, .. Arguments(line, [])]);

    /// <summary>Runs a program in the folder, to its end.</summary>
    public Exit Run(string program, params string[] arguments)
    {
        using var process = Start(program, arguments);
        var error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }

    public List<Dictionary<string, string>> Rows(string name)
    {
        using var table = TableReader.Open(new(this[name]), new());
        var columns = table.Header.Select(table.Column).ToArray();
        var rows = new List<Dictionary<string, string>>();
        while (table.Read())
            rows.Add(columns.ToDictionary(column => table.Header[column], table.Words));
        return rows;
    }

    /// <summary>A column without its empty cells. It must hold some number.</summary>
    public double[] Numbers(string name, string column)
    {
        var cells = Rows(name).Select(row => row[column]).Where(cell => cell.Length > 0).ToList();
        Assert.That(cells, Is.Not.Empty);
        return [.. cells.Select(Number)];
    }

    public string Write(string name, Table table)
    {
        using (var writer = File.CreateText(this[name]))
            CsvFile.Write(writer, table.Columns, table.Rows);
        return this[name];
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private string[] Arguments(string line, string[] more) =>
        [.. line.Split(' ').Concat(more).Select(word => word.Replace("~", Folder, StringComparison.Ordinal))];
}
