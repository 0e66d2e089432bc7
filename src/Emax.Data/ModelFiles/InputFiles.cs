namespace Emax.Data;

/// <summary>A model file and every other that is read for it, so that a run can record them.</summary>
internal sealed class InputFiles(Source modelFile)
{
    private readonly List<Source> all = [modelFile];
    private readonly List<(TomlNode Key, Source Source)> named = [];

    public Source ModelFile => modelFile;

    /// <summary>The model file comes first.</summary>
    public IReadOnlyList<Source> All => [.. all.Distinct()];

    /// <summary>Those that a key of the model file names.</summary>
    public IReadOnlyList<(TomlNode Key, Source Source)> Named => named;

    /// <summary>A file that a key names. One given on the command line is found from the working folder.</summary>
    public Source Open(TomlNode key)
    {
        var source = key.IsFromCommandLine ? new Source(key.Words) : modelFile.Beside(key.Words);
        named.Add((key, source));
        return Note(source);
    }

    public Source Note(Source source)
    {
        all.Add(source);
        return source;
    }
}
