using System.CommandLine;
using Emax.Models;
using Emax.Workflow;

namespace Emax.Cli;

/// <summary>The arguments and options that several commands share.</summary>
internal static class Options
{
    public static Argument<string> Model { get; } =
        new("MODEL") { Description = "A model file, or the name of a bundled example" };

    public static Option<string[]> Set { get; } =
        new("--set")
        {
            Description = "Changes a parameter or a setting; * stands for any part of a path",
            HelpName = "PATH=VALUE",
            Recursive = true,
        };

    public static Option<int?> Threads { get; } =
        new("--threads")
        {
            Description = "The processors to use",
            HelpName = "N",
            Recursive = true,
        };

    public static Option<string?> Backend { get; } =
        new("--backend")
        {
            Description = "The C kernel or its C# twin",
            HelpName = "native|managed",
            Recursive = true,
        };

    public static Option<string> Out { get; } =
        new("--out")
        {
            Description = "The folder for the results",
            HelpName = "DIR",
            DefaultValueFactory = _ => Request.DefaultOutputFolder,
        };

    public static Option<string?> Format { get; } =
        new("--format")
        {
            Description = "The format of the result tables; csv by default",
            HelpName = "csv|parquet|stata",
        };

    public static Option<string?> Data { get; } =
        new("--data") { Description = "A moments file or a panel, in place of the model file's", HelpName = "FILE" };

    public static Option<string[]> Group { get; } =
        new("--group") { Description = "Only this group; may be repeated", HelpName = "G" };

    public static Option<string[]> Free { get; } =
        new("--free") { Description = "The free parameters, in place of the model file's", HelpName = "PATH,..." };

    public static Option<long?> Seed { get; } =
        new("--seed") { Description = "The seed of the random draws", HelpName = "S" };

    public static Option<bool> Resume { get; } =
        new("--resume") { Description = "Goes on from the checkpoint of a stopped run in the same --out" };

    public static Option<int> SamplePeople { get; } =
        new("--people")
        {
            Description = "The people in each group of a sample",
            HelpName = "N",
            DefaultValueFactory = _ => Commands.DefaultSamplePeople,
        };

    public static Option<bool> WithEffects { get; } =
        new("--effects") { Description = "Also studies the intervals of the experiments' main effects" };

    /// <summary>What a command on a model file asks of the library.</summary>
    public static Request RequestOf(ParseResult parsed, string[] typedArguments) =>
        new(parsed.GetRequiredValue(Model))
        {
            Run = RunOf(parsed),
            Format = FormatOf(parsed),
            Backend = BackendOf(parsed),
            Overrides = parsed.GetValue(Set) ?? [],
            Data = parsed.Find(Data),
            Groups = parsed.Find(Group) ?? [],
            Free = parsed.Find(Free) ?? [],
            Seed = parsed.Find(Seed),
            Resume = parsed.Find(Resume),
            OutputFolder = parsed.Find(Out) ?? Request.DefaultOutputFolder,
            TypedArguments = typedArguments,
        };

    public static Backend BackendOf(ParseResult parsed) =>
        parsed.GetValue(Backend) is { } name ? Text.Choice<Backend>(name, "back end") : Models.Backend.Automatic;

    public static RunOptions RunOf(ParseResult parsed) =>
        parsed.GetValue(Threads) is { } threads ? new() { Threads = threads } : new();

    private static TableFormat FormatOf(ParseResult parsed) =>
        parsed.Find(Format) switch
        {
            null => TableFormat.Csv,
            "dta" => TableFormat.Stata,
            string name => Text.Choice<TableFormat>(name, "format"),
        };

    /// <summary>An option's value, or its default if the command does not take it.</summary>
    private static T? Find<T>(this ParseResult parsed, Option<T> option) =>
        parsed.GetResult(option) is null ? default : parsed.GetValue(option);
}
