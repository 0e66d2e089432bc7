namespace Emax.Tests;

/// <summary>Reads a panel that a test has written out, under the one-type model.</summary>
internal static class SmallPanel
{
    /// <summary>Each setting is a key of [data] with its value.</summary>
    public static Targets Read(string panel, params string[] settings)
    {
        using var scratch = new Scratch();
        return ReadFile(scratch.Write("p.csv", panel), settings);
    }

    public static Targets ReadFile(string path, params string[] settings) =>
        ModelFile.Load("one-type", settings.Select(setting => $"data.{setting}")).ReadData(path);

    public static string Refusal(string panel, params string[] settings) =>
        Compare.Refusal(() => Read(panel, settings));

    /// <summary>The lines of the table of what was dropped, as "what|unit|count".</summary>
    public static string[] Dropped(this Targets data) => [.. data.Tables[0].Rows.Select(row => string.Join('|', row))];

    public static double Value(this Targets data, string variable, int year, string cell) =>
        data.Moments["all", variable, year, cell];

    public static string Lines(string header, IEnumerable<string> rows) => string.Join('\n', [header, .. rows]);
}
