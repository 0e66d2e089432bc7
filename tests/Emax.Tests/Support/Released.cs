namespace Emax.Tests;

/// <summary>The files that Emax 0.1.0 left in <c>tests/released</c>.</summary>
internal static class Released
{
    public static string PathOf(string name) => Path.Combine(Needs.Repository, "tests", "released", name);

    /// <summary>A copy of them all, with every batch planned in it.</summary>
    public static Scratch Copy()
    {
        var scratch = new Scratch();
        foreach (string file in Directory.EnumerateFiles(PathOf(""), "*", SearchOption.AllDirectories))
        {
            string name = Path.GetRelativePath(PathOf(""), file);
            Directory.CreateDirectory(Path.GetDirectoryName(scratch[name]));
            File.Copy(file, scratch[name]);
            if (Path.GetFileName(name) == "plan.json")
                scratch.Replace(name, "\"working_folder\": \".\"", $"\"working_folder\": \"{scratch.Folder}\"");
        }
        return scratch;
    }
}
