namespace Emax.Native;

/// <summary>A variable of a Stata file. It has either numbers, with NaN for every kind of missing value, or texts.</summary>
internal sealed record StataVariable(string Name, string LabelSet)
{
    public List<double> Numbers { get; } = [];

    public List<string> Texts { get; } = [];
}

/// <summary>Stata's .dta, read and written through ReadStat.</summary>
internal sealed class StataFile
{
    public List<StataVariable> Variables { get; } = [];

    /// <summary>By the name of a label set and a value.</summary>
    public Dictionary<(string, double), string> Labels { get; } = [];

    /// <summary>Names every variable, and loads those at the wanted positions.</summary>
    public static StataFile Read(string path, IReadOnlySet<int> wanted, string? encoding)
    {
        ReadStat.Require();
        return new StataParser(wanted).Parse(path, encoding);
    }

    /// <summary>Writes format 118. <paramref name="widths"/> has the bytes of each column's longest text, or 0 for numbers.</summary>
    public static void Write(Stream to, Table table, long rows, int[] widths)
    {
        ReadStat.Require();
        StataEncoder.Write(to, table, rows, widths);
    }
}
