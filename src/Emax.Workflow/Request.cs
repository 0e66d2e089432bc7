using Emax.Data;
using Emax.Models;

namespace Emax.Workflow;

/// <summary>What one of the <see cref="Commands"/> is to work on: the options of the command line, as values.</summary>
/// <param name="Model">A model file, or the name of a bundled example such as <c>rendon-2007</c>.</param>
public sealed record Request(string Model)
{
    internal const string DefaultOutputFolder = "emax-out";

    /// <summary>Changes to parameters or settings, each <c>PATH=VALUE</c> (<c>--set</c>).</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>A moments file or a panel, in place of the model file's (<c>--data</c>).</summary>
    public string? Data { get; init; }

    /// <summary>The groups to work on, in place of the model file's (<c>--group</c>).</summary>
    public IReadOnlyList<string> Groups { get; init; } = [];

    /// <summary>The free parameters, in place of the model file's (<c>--free</c>).</summary>
    public IReadOnlyList<string> Free { get; init; } = [];

    /// <summary>The seed of the random draws, in place of the model file's (<c>--seed</c>).</summary>
    public long? Seed { get; init; }

    /// <summary>The folder for the results (<c>--out</c>).</summary>
    public string OutputFolder { get; init; } = DefaultOutputFolder;

    /// <summary>The format of the result tables (<c>--format</c>).</summary>
    public TableFormat Format { get; init; }

    /// <summary>What solves the model (<c>--backend</c>).</summary>
    public Backend Backend { get; init; }

    /// <summary>Whether to go on from the checkpoint that a stopped run left (<c>--resume</c>).</summary>
    public bool Resume { get; init; }

    /// <summary>Threads, progress and cancellation. It takes no checkpoint: that is in the output folder.</summary>
    public RunOptions Run { get; init; } = new();

    /// <summary>Kinds of model that the file may name, beside the bundled ones.</summary>
    public IReadOnlyList<ModelKind> Kinds { get; init; } = [];

    /// <summary>Told each note once, as soon as it is known.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>Told each warning once, as soon as it is known.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Given the sections that are worth showing while the work goes on.</summary>
    internal Action<Section>? OnSection { get; init; }

    /// <summary>The arguments as they were typed, if the request comes from the command line.</summary>
    internal string[]? TypedArguments { get; init; }

    /// <summary>Whether it names free parameters of its own.</summary>
    internal bool HasOwnFree => Free.Count > 0;

    /// <summary>A model file's options, with those of this request over them.</summary>
    internal EstimationOptions Over(EstimationOptions ofFile) =>
        ofFile with
        {
            Groups = Groups.Count > 0 ? Groups : ofFile.Groups,
            Free = HasOwnFree ? [.. Free.SelectMany(SplitAtCommas)] : ofFile.Free,
            Seed = Seed ?? ofFile.Seed,
        };

    internal ModelFile LoadFile(bool groupsFromData = false)
    {
        var reading = new Reading(Overrides)
        {
            Data = Data,
            Groups = Groups,
            Kinds = Kinds,
            Run = Run,
            TakesGroupsFromData = groupsFromData,
        };
        return ModelFile.Load(Model, reading, Backend);
    }

    /// <summary>The arguments as typed, or else <paramref name="command"/> with this request as its options.</summary>
    internal string[] ArgumentsOf(IEnumerable<string> command)
    {
        if (TypedArguments is not null)
            return TypedArguments;

        List<string> arguments = [.. command, Model];
        foreach (string change in Overrides)
            arguments.AddRange("--set", change);
        if (Data is not null)
            arguments.AddRange("--data", Data);
        foreach (string group in Groups)
            arguments.AddRange("--group", group);
        foreach (string path in Free)
            arguments.AddRange("--free", path);
        if (Seed is not null)
            arguments.AddRange("--seed", $"{Seed}");
        if (Format != TableFormat.Csv)
            arguments.AddRange("--format", Text.Name(Format));
        if (Backend != Backend.Automatic)
            arguments.AddRange("--backend", Text.Name(Backend));
        arguments.AddRange("--out", OutputFolder);
        return [.. arguments];
    }

    private static string[] SplitAtCommas(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}

/// <summary>The file format of result tables.</summary>
public enum TableFormat
{
    /// <summary>Comma-separated text, at full precision.</summary>
    Csv,

    /// <summary>Apache Parquet.</summary>
    Parquet,

    /// <summary>Stata's <c>.dta</c>, which needs the ReadStat library.</summary>
    Stata,
}
