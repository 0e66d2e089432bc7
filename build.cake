// Run through ./build.sh TARGET, which first installs what is missing.
using System.Xml.Linq;

const string Solution = "Hybrid.sln", Cli = "src/Emax.Cli", Bindgen = "native/bindgen", Bindings = "src/Emax.Native/Bindings.g.cs";

int Status(string tool, params string[] arguments)
{
    using var process = System.Diagnostics.Process.Start(tool, arguments);
    process.WaitForExit();
    return process.ExitCode;
}

void Exec(string tool, params string[] arguments)
{
    if (Status(tool, arguments) != 0)
        throw new CakeException($"{tool} {string.Join(' ', arguments)} failed.");
}

string[] Matching(params string[] patterns) => [.. patterns.SelectMany(pattern => GetFiles(pattern)).Select(file => file.FullPath)];

void GenerateBindings(string output)
{
    StartProcess("cc", new ProcessSettings { Arguments = "-print-file-name=include", RedirectStandardOutput = true }, out var includes);
    Exec("dotnet", "run", "--project", Bindgen, "--", "native/include/emax.h", includes.Single(), output);
}

Task("build").Does(() =>
{
    Exec("dotnet", "build", Cli, "-c", "Release", "-v", "quiet");
    // A launcher, because the built program finds .NET only where that is installed system-wide.
    CreateDirectory("artifacts/bin");
    System.IO.File.WriteAllText("artifacts/bin/emax", $"#!/bin/sh\nexec dotnet \"$(dirname \"$(readlink -f \"$0\")\")/../../{Cli}/bin/Release/net10.0/Emax.Cli.dll\" \"$@\"\n");
    Exec("chmod", "+x", "artifacts/bin/emax");
});

Task("run").IsDependentOn("build").Does(() => Exec("artifacts/bin/emax", "run", "rendon-2007"));

Task("test").Does(() =>
{
    CleanDirectory("artifacts/tests");
    // Tests run side by side, and OpenMP's idle threads would otherwise spin on the cores that the others need.
    Environment.SetEnvironmentVariable("OMP_WAIT_POLICY", "passive");
    string filter = Argument("filter", "TestCategory!=Study");
    int status = Status("dotnet", ["test", "tests/Emax.Tests", "-c", "Release", "--logger", "trx;LogFileName=results.trx", "--results-directory", "artifacts/tests", "--filter", filter]);
    string[] outcomes = [.. Matching("artifacts/tests/*.trx").SelectMany(file => XDocument.Load(file).Descendants())
        .Where(element => element.Name.LocalName == "UnitTestResult").Select(result => (string)result.Attribute("outcome"))];
    int passed = outcomes.Count(outcome => outcome == "Passed"), failed = outcomes.Count(outcome => outcome == "Failed");
    Console.WriteLine($"{passed} passed, {failed} failed, {outcomes.Length - passed - failed} skipped");
    // A filter that matches nothing exits with 0.
    if (status != 0 || passed == 0)
        throw new CakeException("The tests failed.");
});

Task("bindings").Does(() => GenerateBindings(Bindings));

Task("format").Does(() =>
{
    Exec("dotnet", "csharpier", "format", ".");
    Exec("clang-format", ["-i", .. Matching("native/*/*.[ch]", "benchmarks/textbook/*.c", "tests/native/*.[ch]")]);
});

Task("lint").Does(() =>
{
    // Analyzers and nullability are errors in every build, so "dotnet format" need not run the analyzers again.
    Exec("dotnet", "build", Solution, "-c", "Release", "-v", "quiet");
    Exec("dotnet", "csharpier", "check", ".");
    Exec("dotnet", "format", "style", Solution, "--verify-no-changes", "--no-restore");

    GenerateBindings("artifacts/Bindings.g.cs");
    Exec("dotnet", "format", "style", Bindgen, "--verify-no-changes", "--no-restore");
    if (Status("diff", Bindings, "artifacts/Bindings.g.cs") != 0)
        throw new CakeException("The bindings have drifted from emax.h. Run ./build.sh bindings.");

    string[] sources = Matching("native/*/*.c", "benchmarks/textbook/*.c", "tests/native/*.c");
    Exec("clang-format", ["--dry-run", "--Werror", .. sources, .. Matching("native/*/*.h", "tests/native/*.h")]);
    string[] flags = ["--", "-Inative", "-Inative/include", "-DISA=baseline", "-DEMAX_X86"];
    // The narrower instruction sets differ only in the headers of native/core, whose parts by instruction set these files include.
    string[] narrow = ["native/job_search/candidates.c", "native/education/year.c"];
    var checks = sources.Select(file => (file, "x86-64-v4")).Concat(narrow.SelectMany(file => new[] { (file, "x86-64"), (file, "x86-64-v3") }));
    Parallel.ForEach(checks, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, check => Exec("clang-tidy", ["--quiet", check.file, .. flags, $"-march={check.Item2}"]));
    Exec("shellcheck", "build.sh", ".ci/run", ".ci/with-slurm", "tests/packages.sh", "examples/fit-education.sh", "examples/coverage-study.sh");
});

Task("sanitize").Does(() =>
{
    Exec("cmake", "-S", ".", "-B", "artifacts/sanitized", "-DEMAX_SANITIZE=ON", "-DEMAX_STRICT=ON", "--log-level=WARNING");
    Exec("cmake", "--build", "artifacts/sanitized", "--parallel", $"{Environment.ProcessorCount}", "--target", "kernel_tests", "textbook");
    Exec("artifacts/sanitized/kernel_tests");
});

Task("benchmark").IsDependentOn("build").Does(() =>
    Exec("dotnet", "run", "--project", "benchmarks/Emax.Benchmarks", "-c", "Release", "--", "--filter", Argument("filter", "*")));

Task("pack").Does(() =>
{
    const string Packages = "artifacts/packages", Staged = "artifacts/staged";
    string platform = System.Runtime.InteropServices.RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
    CleanDirectory(Packages);
    CleanDirectory(Staged);
    foreach (string project in new[] { Cli, "src/Emax.Package" })
        Exec("dotnet", "pack", project, "-c", "Release", "-v", "quiet", "-o", Packages);
    if (!IsRunningOnLinux())
        return;

    // A folder and not a single file, which would have to unpack itself into a home folder that cluster nodes may lack.
    Exec("dotnet", "publish", Cli, "-c", "Release", "-v", "quiet", "-r", $"linux-{platform}", "--self-contained", "-p:PackAsTool=false", "-p:RunAnalyzers=false", "--artifacts-path", "artifacts/self-contained", "-o", $"{Staged}/emax");
    MoveFile($"{Staged}/emax/Emax.Cli", $"{Staged}/emax/emax");
    Exec("tar", "-czf", $"{Packages}/emax-linux-{platform}.tar.gz", "-C", Staged, "emax");
    Exec("cmake", "--install", "artifacts/native", "--prefix", MakeAbsolute(Directory($"{Staged}/emax-kernel")).FullPath);
    Exec("tar", "-czf", $"{Packages}/emax-kernel-{platform}.tar.gz", "-C", Staged, "emax-kernel");
});

Task("test-packages").IsDependentOn("pack").Does(() => Exec("tests/packages.sh"));

Task("ci").IsDependentOn("lint").IsDependentOn("sanitize").IsDependentOn("test-packages");

RunTarget(Argument("target", "run"));
