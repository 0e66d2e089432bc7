using Emax.Data;

namespace Emax.Workflow;

/// <summary>A data file without a model file, and what <c>--set</c> says of how to read it.</summary>
internal sealed class InspectedFile
{
    private const string Section = "data";

    private static readonly string[] Keys = ["decimal", "encoding", "sheet", "entry"];

    private readonly TableOptions options;

    public InspectedFile(string path, IEnumerable<string> overrides)
    {
        Source = new(path);
        Settings = TomlNode.Table(Section, TomlNode.CommandLinePlace);
        foreach (var change in overrides.Select(Overrides.Parse))
            Settings.Set([KeyOf(change)], change.Value, change.Place);
        options = TableOptions.In(Settings);
    }

    public Source Source { get; }

    /// <summary>The keys of <c>[data]</c> that were set.</summary>
    public TomlNode Settings { get; }

    public TableReader Open() => TableReader.Open(Source, options, Role.CommonestNames);

    private static string KeyOf(TomlNode change)
    {
        string[] paths = Array.ConvertAll(Keys, key => $"{Section}.{key}");
        int known = Array.FindIndex(paths, path => path.Equals(change.Path, StringComparison.OrdinalIgnoreCase));
        if (known < 0)
            throw change.Error($"A file is inspected without a model, so only {Text.List(paths)} can be set.");
        return Keys[known];
    }
}
