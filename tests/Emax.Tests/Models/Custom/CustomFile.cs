using Emax.Models.Custom;
using Emax.Native;

namespace Emax.Tests.Models.Custom;

/// <summary>Custom models from the text of their files.</summary>
internal static class CustomFile
{
    public static CustomModel Load(string text, Backend backend = Backend.Automatic, params string[] overrides)
    {
        using var scratch = new Scratch();
        return (CustomModel)ModelFile.Load(scratch.Write("model.toml", text), overrides, backend).Model;
    }

    public static CustomModel Example(string name, params string[] overrides) =>
        (CustomModel)ModelFile.Load(name, overrides).Model;

    public static string TextOf(string example)
    {
        using var reader = new StreamReader(Source.Example($"{example}.toml").Open());
        return reader.ReadToEnd();
    }

    /// <summary>An example with a piece of its text changed.</summary>
    public static string Edited(string example, string old, string changed)
    {
        Assert.That(TextOf(example), Does.Contain(old));
        return TextOf(example).Replace(old, changed, StringComparison.Ordinal);
    }

    public static double Value(this MomentSet moments, string variable, int period = 0, string cell = "all") =>
        moments[moments[0].Key.Group, variable, period, cell];
}
