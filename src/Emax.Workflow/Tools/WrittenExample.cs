using System.Text;
using Emax.Data;
using Emax.Reports;

namespace Emax.Workflow;

/// <summary>A bundled example that <see cref="Commands.Init"/> has written to a folder.</summary>
public sealed class WrittenExample
{
    private WrittenExample(string modelPath, IReadOnlyList<string> files, bool needsData)
    {
        ModelPath = modelPath;
        Files = files;
        NeedsData = needsData;
    }

    /// <summary>The path of its model file.</summary>
    public string ModelPath { get; }

    /// <summary>The names of all its files.</summary>
    public IReadOnlyList<string> Files { get; }

    /// <summary>Whether it asks for an estimation, and comes without data.</summary>
    public bool NeedsData { get; }

    internal static WrittenExample Write(Request request)
    {
        string name = Text.OneOf(request.Model, Source.Examples, "bundled example");
        var example = Source.Example($"{name}.toml");
        var file = ModelFile.Load(example.Name, request.Overrides, request.Backend);

        using var output = new OutputFolder(request.OutputFolder);
        foreach (var source in file.Inputs.Where(input => input.IsBundled && input.Exists))
        {
            bool isChanged = source == example && request.Overrides.Count > 0;
            byte[] content = isChanged ? Encoding.UTF8.GetBytes(TomlWriter.Document(file.Root)) : BytesOf(source);
            RefuseToReplace(output.PathOf(source.FileName), content);
            output.WriteFile(source.FileName, path => File.WriteAllBytes(path, content));
        }
        output.Commit();

        bool needsData = file.Data.Default is null && file.Root["estimation"] is not null;
        return new(output.PathOf(example.FileName), [.. output.Names], needsData);
    }

    private static byte[] BytesOf(Source source)
    {
        using var stored = source.Open();
        using var bytes = new MemoryStream();
        stored.CopyTo(bytes);
        return bytes.ToArray();
    }

    private static void RefuseToReplace(string path, byte[] content)
    {
        bool isSame = File.Exists(path) && File.ReadAllBytes(path).SequenceEqual(content);
        if (Path.Exists(path) && !isSame)
        {
            throw new InputException(
                $"{path} is there already, and differs from the example's. Move it, or choose another --out."
            );
        }
    }
}
