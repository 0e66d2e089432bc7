using System.CommandLine;
using Emax.Data;
using Emax.Reports;

namespace Emax.Cli;

internal static class InitCommand
{
    private static readonly Argument<string> Name = new("NAME")
    {
        Description = $"One of {Text.List(Source.Examples)}",
    };
    private static readonly Option<string> Out = new("--out")
    {
        Description = "The folder to write it in",
        HelpName = "DIR",
        DefaultValueFactory = _ => ".",
    };

    public static Command Create(Invocation call) =>
        new Command("init", "Writes a bundled example with its data, ready to edit") { Name, Out }.Does(parsed =>
        {
            var bundled = Source.Example(
                $"{Text.OneOf(parsed.GetRequiredValue(Name), Source.Examples, "bundled example")}.toml"
            );
            var file = ModelFile.Load(bundled.Name, parsed.GetValue(Options.Set), Options.BackendOf(parsed));
            using var output = new OutputFolder(parsed.GetRequiredValue(Out));
            foreach (var source in file.Inputs.Where(input => input.IsBundled && input.Exists))
            {
                using var reader = TextDecoding.Open(source);
                string text = source == bundled && parsed.GetValue(Options.Set) is { Length: > 0 }
                        ? TomlWriter.Document(file.Root)
                        : reader.ReadToEnd(),
                    path = output.PathOf(source.FileName);
                if (Path.Exists(path) && (!File.Exists(path) || File.ReadAllText(path) != text))
                    throw new InputException(
                        $"{path} is there already, and differs from the example's. Move it, or choose another --out."
                    );
                output.Write(source.FileName, text);
            }
            output.Commit();
            call.Out.WriteLine(
                $"Wrote {Text.List(output.Names)}. Edit {bundled.FileName}, and then: emax run {output.PathOf(bundled.FileName)}"
                    + (file.Data.Default is null && file.Root["estimation"] is not null ? " --data FILE" : "")
            );
        });
}
