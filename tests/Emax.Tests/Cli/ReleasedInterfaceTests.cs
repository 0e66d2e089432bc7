using System.Text.Json;
using Emax.Cli;
using Emax.Workflow;

namespace Emax.Tests.Cli;

/// <summary>The first release's commands, columns, stored files and library, as its users rely on them.</summary>
public class ReleasedInterfaceTests
{
    private static string[] CommandLines => File.ReadAllLines(Released.PathOf("commands.txt"));

    private static string[] OptionLists => File.ReadAllLines(Released.PathOf("options.txt"));

    [TestCaseSource(nameof(OptionLists))]
    public void A_command_keeps_its_options(string line)
    {
        string[] parts = line.Split(':');
        string[] words = parts[0].Split(' ');
        string[] releasedOptions = parts[1].Split(' ', StringSplitOptions.RemoveEmptyEntries);

        var call = new Invocation(words, TextWriter.Null, TextWriter.Null, false, false, CancellationToken.None);
        var parsed = CommandLine.Parse(call);
        var command = parsed.CommandResult.Command;
        var inherited = parsed.RootCommandResult.Command.Options.Where(option => option.Recursive);
        var names = command.Options.Concat(inherited).SelectMany(option => option.Aliases.Append(option.Name));

        Assert.That(command.Name, Is.EqualTo(words[^1]));
        Assert.That(releasedOptions.Except(names), Is.Empty);
    }

    [TestCaseSource(nameof(CommandLines))]
    public void A_commands_tables_start_with_their_released_columns(string command)
    {
        using var scratch = Released.Copy();
        string inScratch = command.Replace("model.toml", "~/model.toml").Replace("panel.csv", "~/panel.csv");
        scratch.Emax($"{inScratch} --out ~/out");

        var tables = ReleasedTables(command);
        Assert.That(tables, Is.Not.Empty);
        foreach (var (file, columns) in tables)
        {
            string header = File.ReadLines(scratch[$"out/{file}"]).First();
            Assert.That(header + ",", Does.StartWith(columns + ","), file);
        }
    }

    [Test]
    public void A_model_file_at_an_estimate_keeps_its_values_and_gives_the_same_intervals()
    {
        using var scratch = Released.Copy();
        var file = ModelFile.Load(scratch["finished/model.toml"]);
        var covariance = file.Covariance;
        var values = covariance.Paths.Select(path => file.Model.Parameters[path]);
        var errors = covariance.Paths.Select((_, i) => Math.Sqrt(covariance[i, i]));
        Assert.That(values, Is.EqualTo(scratch.Numbers("finished/estimates.csv", "estimate")));
        Assert.That(errors, Is.EqualTo(scratch.Numbers("finished/estimates.csv", "se")).Within(1e-12));

        scratch.Emax("decompose ~/finished/model.toml --from black --to white --out ~/gaps");
        Assert.That(scratch.Numbers("gaps/decomposition.csv", "gap_se"), Has.Some.Positive);
    }

    [Test]
    public void A_moments_file_is_read_with_its_covariance()
    {
        using var scratch = Released.Copy();
        var data = ModelFile.Load(scratch["finished/model.toml"]).ReadData();
        var values = data.Moments.Select(moment => moment.Value).OfType<double>();
        var measured = data.Moments.Where(moment => moment.Se is not null);
        var errors = measured.Select(moment => Math.Sqrt(data.Covariance[moment.Key, moment.Key]));

        Assert.That(values, Is.EqualTo(scratch.Numbers("data/moments.csv", "value")));
        Assert.That(errors, Is.EqualTo(scratch.Numbers("data/moments.csv", "se")).Within(1e-9));
    }

    [Test]
    public void Stored_results_give_the_same_report_and_a_run_record_keeps_its_keys()
    {
        using var scratch = Released.Copy();
        scratch.Emax("report ~/finished --out ~/again");
        string table = scratch.Text("again/tables/estimates.csv");
        string page = scratch.Text("again/report.html");
        Assert.That(table, Is.EqualTo(scratch.Text("finished/tables/estimates.csv")));
        Assert.That(page, Does.Contain("What accounts for the gaps").And.Contain("<td>0.1.0</td>"));
        Assert.That(scratch["again/figures/policy_rules.svg"], Does.Exist);

        scratch.Emax("solve ~/model.toml --out ~/new");
        string released = scratch.Text("finished/run.json");
        string current = scratch.Text("new/run.json");
        Assert.That(KeysAndKinds(released), Is.Not.Empty.And.SubsetOf(KeysAndKinds(current)));
        Assert.That(JsonSerializer.Deserialize<RunRecord>(released, RunRecord.Json).Version, Is.EqualTo("0.1.0"));
    }

    [Test]
    public void A_program_written_for_it_compiles_and_runs()
    {
        using var scratch = Released.Copy();
        string library = $"-p:EmaxFolder={AppContext.BaseDirectory}";
        var build = scratch.Run("dotnet", "build", "program", library, "-o", "built", "--disable-build-servers");
        Assert.That(build.Status, Is.Zero, build.Out);
        var exit = scratch.Run("dotnet", "built/User.dll");
        Assert.That(exit.Status, Is.Zero, exit.Error);
        Assert.That(exit.Out, Is.EqualTo(scratch.Text("program/output.txt")));
    }

    /// <summary>Each line of <c>columns.txt</c> is COMMAND|FILE|COLUMNS.</summary>
    private static List<(string File, string Columns)> ReleasedTables(string command)
    {
        var rows = File.ReadLines(Released.PathOf("columns.txt")).Select(line => line.Split('|'));
        return [.. rows.Where(row => row[0] == command).Select(row => (row[1], row[2]))];
    }

    private static string[] KeysAndKinds(string json)
    {
        using var document = JsonDocument.Parse(json);
        return [.. document.RootElement.EnumerateObject().Select(key => $"{key.Name}: {key.Value.ValueKind}")];
    }
}
