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
        string path = Path.Combine(
            Environment.GetEnvironmentVariable("EMAX_TEST_DATA") ?? Path.Combine(Repository, "..", "shared", "data"),
            name
        );
        if (!Path.Exists(path))
            Assert.Ignore($"The public data set {name} is not here; EMAX_TEST_DATA names its folder.");
        return Path.GetFullPath(path);
    }

    public static string Program(string name)
    {
        if (
            !Environment
                .GetEnvironmentVariable("PATH")
                .Split(Path.PathSeparator)
                .Any(folder => File.Exists(Path.Combine(folder, name)))
        )
            Assert.Ignore($"{name} is not installed.");
        return name;
    }

    public static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);
}
