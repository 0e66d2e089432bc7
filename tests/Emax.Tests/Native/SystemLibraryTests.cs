using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Emax.Native;

namespace Emax.Tests;

public partial class SystemLibraryTests
{
    [TestCase("OSX", "/opt/homebrew/lib/libreadstat.1.dylib", "brew install")]
    [TestCase("WINDOWS", "readstat.dll", "on the PATH")]
    [TestCase("LINUX", "libreadstat.so.1", "apt-get install")]
    public void Each_system_has_its_own_name_and_hint(string system, string name, string hint)
    {
        var library = SystemLibrary.ReadStatOn(OSPlatform.Create(system));
        Assert.That(library.Names, Does.Contain(name));
        Assert.That(library.InstallHint, Does.Contain(hint));
    }

    [Test]
    [Platform("Linux")]
    public void OpenBlas_is_found_and_called_under_the_name_that_it_has_on_rhel()
    {
        Assume.That(SystemLibrary.OpenBlas.IsInstalled);
        var mapped = File.ReadLines("/proc/self/maps").Select(line => line.Split(' ')[^1]);
        string installed = mapped.First(path => path.Contains("/libopenblas", StringComparison.Ordinal));
        using var scratch = new Scratch();
        string Info() => scratch.Run("env", $"LD_LIBRARY_PATH={scratch.Folder}", "dotnet", Scratch.Program, "info").Out;

        scratch.Write("libopenblas.so.0", "hides the system's");
        scratch.Write("libopenblasp.so.0", "hides the system's");
        Assert.That(Info(), Does.Contain("blas: Math.NET").And.Contain("dnf install openblas-threads"));

        File.Delete(scratch["libopenblasp.so.0"]);
        File.CreateSymbolicLink(scratch["libopenblasp.so.0"], installed);
        Assert.That(Info(), Does.Contain("blas: OpenBLAS"));
    }

    [Test]
    [Platform("Linux")]
    public void The_manual_lists_the_system_libraries_that_a_run_loads()
    {
        using var scratch = new Scratch();
        string trace = scratch.Run("env", "LD_DEBUG=files", "dotnet", Scratch.Program, "solve", "one-type").Error;
        string[] loaded = [.. LoadedByName().Matches(trace).Select(match => match.Groups[1].Value)];
        string manual = File.ReadAllText(Path.Combine(Needs.Repository, "docs", "install.md"));
        Assert.That(loaded, Does.Contain("libssl"));
        Assert.That(loaded.Where(name => !manual.Contains(name, StringComparison.Ordinal)), Is.Empty);
    }

    /// <summary>.NET also tries each name with a second "lib" before it.</summary>
    [GeneratedRegex(@"file=(lib(?!lib)\w+)\.so\S* \[0\];\s+dynamically loaded by")]
    private static partial Regex LoadedByName();
}
