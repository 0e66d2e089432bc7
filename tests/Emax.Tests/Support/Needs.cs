using System.Reflection;

namespace Emax.Tests;

/// <summary>What some tests need from outside the repository. Without it they are skipped, and say so.</summary>
internal static class Needs
{
    public static string Repository { get; } =
        typeof(Needs)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(item => item.Key == "RepositoryRoot")
            .Value;

    public static string PublicData(string name)
    {
        string usualFolder = Path.Combine(Repository, "..", "shared", "data");
        string folder = Environment.GetEnvironmentVariable("EMAX_TEST_DATA") ?? usualFolder;
        string path = Path.Combine(folder, name);
        if (!Path.Exists(path))
            Assert.Ignore($"The public data set {name} is not here; EMAX_TEST_DATA names its folder.");
        return Path.GetFullPath(path);
    }

    public static string Program(string name)
    {
        string[] folders = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator);
        if (!folders.Any(folder => File.Exists(Path.Combine(folder, name))))
            Assert.Ignore($"{name} is not installed.");
        return name;
    }

    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);
}
