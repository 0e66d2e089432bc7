// Run through ./build.sh TARGET, which first installs what is missing.
using System.Runtime.InteropServices;
using System.Xml.Linq;

const string Solution = "Hybrid.sln";
const string Cli = "src/Emax.Cli";
const string Bindgen = "native/bindgen";
const string Bindings = "src/Emax.Native/Bindings.g.cs";

const string Launcher = "artifacts/bin/emax";
const string Application = "artifacts/app";
const string TestResults = "artifacts/tests";
const string Sanitized = "artifacts/sanitized";
const string Portability = "artifacts/portability";
const string Packages = "artifacts/packages";
const string Staged = "artifacts/staged";
const string SelfContained = Staged + "/emax";

// ---- Targets ----

Task("build").Does(() =>
{
    PublishCommand();
    WriteLauncher();
});

Task("run").IsDependentOn("build").Does(() => Exec(Launcher, "run", "nlsy79-men"));

Task("test").Does(() =>
{
    int status = RunTests(Argument("filter", "TestCategory!=Study"));
    string[] outcomes = TestOutcomes();
    int passed = outcomes.Count(outcome => outcome == "Passed");
    int failed = outcomes.Count(outcome => outcome == "Failed");
    int skipped = outcomes.Length - passed - failed;
    Console.WriteLine($"{passed} passed, {failed} failed, {skipped} skipped");

    // A filter that matches nothing exits with 0.
    if (status != 0 || passed == 0)
        throw new CakeException("The tests failed.");
});

Task("bindings").Does(() => GenerateBindings(Bindings));

Task("format").Does(() =>
{
    Exec("dotnet", "csharpier", "format", ".");
    Exec("clang-format", ["-i", .. CSources(), .. CHeaders()]);
});

Task("lint").Does(() =>
{
    LintCSharp();
    LintBindings();
    LintC();
    LintShellScripts();
    Exec("flake8", "--max-line-length=120", "tests/Emax.Tests/Fixtures");
});

Task("sanitize").Does(() =>
{
    string jobs = $"{Environment.ProcessorCount}";
    Exec("cmake", "-S", ".", "-B", Sanitized, "-DEMAX_SANITIZE=ON", "-DEMAX_STRICT=ON", "--log-level=WARNING");
    Exec("cmake", "--build", Sanitized, "--parallel", jobs, "--target", "kernel_tests", "textbook");
    Exec($"{Sanitized}/kernel_tests");
});

Task("portability").Does(() =>
{
    string[] withOpenMP = ["-DCMAKE_REQUIRE_FIND_PACKAGE_OpenMP=ON"];
    string[] withoutOpenMP = ["-DEMAX_OPENMP=OFF"];
    string[] forArm = ["-DCMAKE_SYSTEM_NAME=Linux", "-DCMAKE_C_COMPILER_TARGET=aarch64-linux-gnu"];
    Exec(BuildKernelTests("gcc-11", "gcc-11", withOpenMP));
    Exec(BuildKernelTests("clang", "clang", withOpenMP));
    Exec(BuildKernelTests("clang-serial", "clang", withoutOpenMP));
    string armTests = BuildKernelTests("arm64", "clang", [.. forArm, .. withoutOpenMP]);
    Exec("qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", armTests);
});

Task("benchmark").IsDependentOn("build").Does(() =>
{
    string filter = Argument("filter", "*");
    Exec("dotnet", "run", "--project", "benchmarks/Emax.Benchmarks", "-c", "Release", "--", "--filter", filter);
});

Task("pack").Does(() =>
{
    CleanDirectory(Packages);
    CleanDirectory(Staged);
    PublishSelfContained();
    PackForNuGet(Cli);
    PackForNuGet("src/Emax.Package");
    if (!IsRunningOnLinux())
        return;

    PackSelfContained();
    PackKernel();
});

Task("test-packages").IsDependentOn("pack").Does(() => Exec("tests/packages.sh"));

Task("ci")
    .IsDependentOn("lint")
    .IsDependentOn("sanitize")
    .IsDependentOn("portability")
    .IsDependentOn("test-packages");

RunTarget(Argument("target", "run"));

// ---- Building ----

void BuildRelease(string project) => Exec("dotnet", "build", project, "-c", "Release", "-v", "quiet");

// Precompiled, the command starts in about half the time. A platform without that compiler gets the plain program.
void PublishCommand()
{
    string[] publish = ["publish", Cli, "-c", "Release", "-v", "quiet", "-p:PackAsTool=false", "-p:RunAnalyzers=false"];
    string[] folders = ["--artifacts-path", "artifacts/precompiled", "-o", Application];
    string[] precompiled = ["--use-current-runtime", "--no-self-contained", "-p:PublishReadyToRun=true"];
    CleanDirectory(Application);
    if (ExitStatusOf("dotnet", [.. publish, .. folders, .. precompiled]) == 0)
        return;
    Console.WriteLine("Building again without precompiling.");
    Exec("dotnet", [.. publish, .. folders]);
}

// A launcher, because the built program finds .NET only where that is installed system-wide.
void WriteLauncher()
{
    string root = "$(dirname \"$(readlink -f \"$0\")\")/../..";
    string program = $"{root}/{Application}/Emax.Cli.dll";
    CreateDirectory("artifacts/bin");
    System.IO.File.WriteAllText(Launcher, $"#!/bin/sh\nexec dotnet \"{program}\" \"$@\"\n");
    Exec("chmod", "+x", Launcher);
}

void GenerateBindings(string output)
{
    var askForHeaders = new ProcessSettings { Arguments = "-print-file-name=include", RedirectStandardOutput = true };
    StartProcess("cc", askForHeaders, out var compilerHeaders);
    Exec("dotnet", "run", "--project", Bindgen, "--", "native/include/emax.h", compilerHeaders.Single(), output);
}

// ---- Testing ----

int RunTests(string filter)
{
    CleanDirectory(TestResults);
    // Tests run side by side, and OpenMP's idle threads would otherwise spin on the cores that the others need.
    Environment.SetEnvironmentVariable("OMP_WAIT_POLICY", "passive");
    string[] logging = ["--logger", "trx;LogFileName=results.trx", "--results-directory", TestResults];
    return ExitStatusOf("dotnet", ["test", "tests/Emax.Tests", "-c", "Release", .. logging, "--filter", filter]);
}

// Returns the program's path. Little is optimised, since compiling takes longer than the tests.
string BuildKernelTests(string name, string compiler, string[] options)
{
    Console.WriteLine($"The kernel for {name}");
    Environment.SetEnvironmentVariable("OMP_WAIT_POLICY", "passive");
    string folder = $"{Portability}-{name}";
    string[] compiling = [$"-DCMAKE_C_COMPILER={compiler}", "-DCMAKE_C_FLAGS_RELEASE=-O1", "-DEMAX_STRICT=ON"];
    string[] quietly = ["--log-level=WARNING", "-DCMAKE_RULE_MESSAGES=OFF"];
    Exec("cmake", ["-S", ".", "-B", folder, .. compiling, .. options, .. quietly]);
    Exec("cmake", "--build", folder, "--parallel", $"{Environment.ProcessorCount}", "--target", "kernel_tests");
    return $"{folder}/kernel_tests";
}

string[] TestOutcomes()
{
    var elements = Matching($"{TestResults}/*.trx").SelectMany(file => XDocument.Load(file).Descendants());
    var results = elements.Where(element => element.Name.LocalName == "UnitTestResult");
    return [.. results.Select(result => (string)result.Attribute("outcome"))];
}

// ---- Linting ----

void LintCSharp()
{
    // Analyzers and nullability are errors in every build, so "dotnet format" need not run the analyzers again.
    BuildRelease(Solution);
    Exec("dotnet", "csharpier", "check", ".");
    CheckStyle(Solution);
}

void LintBindings()
{
    const string Fresh = "artifacts/Bindings.g.cs";
    GenerateBindings(Fresh);
    CheckStyle(Bindgen);
    if (ExitStatusOf("diff", Bindings, Fresh) != 0)
        throw new CakeException("The bindings have drifted from emax.h. Run ./build.sh bindings.");
}

void LintC()
{
    Exec("clang-format", ["--dry-run", "--Werror", .. CSources(), .. CHeaders()]);

    var checks = CSources().Select(file => (File: file, Processor: "x86-64-v4")).ToList();
    // The narrower instruction sets differ only in the headers of native/core, which these files include.
    string[] coveringCore = ["native/job_search/candidates.c", "native/education/year.c"];
    foreach (string file in coveringCore)
    {
        checks.Add((file, "x86-64"));
        checks.Add((file, "x86-64-v3"));
    }
    var onEveryCore = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
    Parallel.ForEach(checks, onEveryCore, check => ClangTidy(check.File, check.Processor));
}

void LintShellScripts() =>
    Exec(
        "shellcheck",
        "build.sh",
        ".ci/run",
        ".ci/with-slurm",
        "tests/packages.sh",
        "tests/released/make.sh",
        "examples/sipp-couples.sh",
        "examples/coverage-study.sh"
    );

void CheckStyle(string project) => Exec("dotnet", "format", "style", project, "--verify-no-changes", "--no-restore");

void ClangTidy(string file, string processor)
{
    string[] compilerFlags = ["-Inative", "-Inative/include", "-DISA=baseline", "-DEMAX_X86", $"-march={processor}"];
    Exec("clang-tidy", ["--quiet", file, "--", .. compilerFlags]);
}

string[] CSources() => Matching("native/*/*.c", "benchmarks/textbook/*.c", "tests/native/*.c");

string[] CHeaders() => Matching("native/*/*.h", "tests/native/*.h");

// ---- Packing ----

// All packages take their precompiled assemblies from here, and are compiled from C# once, in the ordinary folders.
void PublishSelfContained()
{
    string[] runtime = ["-r", PortableRuntime(), "--self-contained"];
    string[] properties = ["-p:PackAsTool=false", "-p:PublishReadyToRun=true"];
    Exec("dotnet", ["publish", Cli, "-c", "Release", "-v", "quiet", .. runtime, .. properties, "-o", SelfContained]);
}

void PackForNuGet(string project)
{
    string folder = MakeAbsolute(Directory(SelfContained)).FullPath;
    string[] precompiled = [$"-p:PrecompiledFolder={folder}/", $"-p:PrecompiledRuntime={PortableRuntime()}"];
    Exec("dotnet", ["pack", project, "-c", "Release", "-v", "quiet", .. precompiled, "-o", Packages]);
}

// A folder and not a single file, which would have to unpack itself into a home folder that cluster nodes may lack.
void PackSelfContained()
{
    MoveFile($"{SelfContained}/Emax.Cli", $"{SelfContained}/emax");
    Archive("emax", $"emax-{PortableRuntime()}");
}

void PackKernel()
{
    string prefix = MakeAbsolute(Directory($"{Staged}/emax-kernel")).FullPath;
    Exec("cmake", "--install", "artifacts/native", "--prefix", prefix);
    Archive("emax-kernel", $"emax-kernel-{Processor()}");
}

void Archive(string stagedFolder, string name) =>
    Exec("tar", "-czf", $"{Packages}/{name}.tar.gz", "-C", Staged, stagedFolder);

// Such as linux-x64. A distribution's own build of .NET calls itself by the distribution's name.
string PortableRuntime()
{
    if (IsRunningOnWindows())
        return $"win-{Processor()}";
    return IsRunningOnMacOs() ? $"osx-{Processor()}" : $"linux-{Processor()}";
}

string Processor() => RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();

// ---- Tools and files ----

void Exec(string tool, params string[] arguments)
{
    if (ExitStatusOf(tool, arguments) != 0)
        throw new CakeException($"{tool} {string.Join(' ', arguments)} failed.");
}

int ExitStatusOf(string tool, params string[] arguments)
{
    using var process = System.Diagnostics.Process.Start(tool, arguments);
    process.WaitForExit();
    return process.ExitCode;
}

string[] Matching(params string[] patterns)
{
    var files = patterns.SelectMany(pattern => GetFiles(pattern));
    return [.. files.Select(file => file.FullPath)];
}
