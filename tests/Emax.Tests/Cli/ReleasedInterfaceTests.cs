using System.Text.Json;
using Emax.Cli;
using Emax.Workflow;

namespace Emax.Tests.Cli;

/// <summary>The first release's commands, columns, stored files and library, as its users rely on them.</summary>
public class ReleasedInterfaceTests
{
    private static string[] Commands => File.ReadAllLines(Released.PathOf("commands.txt"));

    private static string[] OptionLists => File.ReadAllLines(Released.PathOf("options.txt"));

    [TestCaseSource(nameof(OptionLists))]
    public void A_command_keeps_its_options(string line)
    {
        string[] words = line.Split(':')[0].Split(' ');
        var parsed = CommandLine.Parse(
            new(words, TextWriter.Null, TextWriter.Null, false, false, CancellationToken.None)
        );
        var command = parsed.CommandResult.Command;
        var options = command.Options.Concat(
            parsed.RootCommandResult.Command.Options.Where(option => option.Recursive)
        );
        var released = line.Split(':')[1].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.That(command.Name, Is.EqualTo(words[^1]));
        Assert.That(released.Except(options.SelectMany(option => option.Aliases.Append(option.Name))), Is.Empty);
    }

    [TestCaseSource(nameof(Commands))]
    public void A_commands_tables_start_with_their_released_columns(string command)
    {
        using var scratch = Released.Copy();
        scratch.Emax(
            $"{command} --out ~/out".Replace("model.toml", "~/model.toml").Replace("panel.csv", "~/panel.csv")
        );
        var tables = File.ReadLines(Released.PathOf("columns.txt"))
            .Select(line => line.Split('|'))
            .Where(row => row[0] == command)
            .ToList();
        Assert.That(tables, Is.Not.Empty);
        foreach (string[] table in tables)
            Assert.That(
                File.ReadLines(scratch[$"out/{table[1]}"]).First() + ",",
                Does.StartWith(table[2] + ","),
                table[1]
            );
    }

    [Test]
    public void A_model_file_at_an_estimate_keeps_its_values_and_gives_the_same_intervals()
    {
        using var scratch = Released.Copy();
        var file = ModelFile.Load(scratch["finished/model.toml"]);
        var (paths, covariance) = (file.Covariance.Paths, file.Covariance);
        Assert.That(
            paths.Select(path => file.Model.Parameters[path]),
            Is.EqualTo(scratch.Numbers("finished/estimates.csv", "estimate"))
        );
        Assert.That(
            paths.Select((_, i) => Math.Sqrt(covariance[i, i])),
            Is.EqualTo(scratch.Numbers("finished/estimates.csv", "se")).Within(1e-12)
        );
        scratch.Emax("decompose ~/finished/model.toml --from black --to white --out ~/gaps");
        Assert.That(scratch.Numbers("gaps/decomposition.csv", "gap_se"), Has.Some.Positive);
    }

    [Test]
    public void A_moments_file_is_read_with_its_covariance()
    {
        using var scratch = Released.Copy();
        var data = ModelFile.Load(scratch["finished/model.toml"]).ReadData();
        var measured = data.Moments.Where(moment => moment.Se is not null).ToList();
        Assert.That(
            data.Moments.Select(moment => moment.Value).OfType<double>(),
            Is.EqualTo(scratch.Numbers("data/moments.csv", "value"))
        );
        Assert.That(
            measured.Select(moment => Math.Sqrt(data.Covariance[moment.Key, moment.Key])),
            Is.EqualTo(scratch.Numbers("data/moments.csv", "se")).Within(1e-9)
        );
    }

    [Test]
    public void Stored_results_give_the_same_report_and_a_run_record_keeps_its_keys()
    {
        using var scratch = Released.Copy();
        scratch.Emax("report ~/finished --out ~/again");
        Assert.That(
            scratch.Text("again/tables/estimates.csv"),
            Is.EqualTo(scratch.Text("finished/tables/estimates.csv"))
        );
        Assert.That(
            scratch.Text("again/report.html"),
            Does.Contain("What accounts for the gaps").And.Contain("<td>0.1.0</td>")
        );
        Assert.That(scratch["again/figures/policy_rules.svg"], Does.Exist);

        scratch.Emax("solve ~/model.toml --out ~/new");
        string[] Keys(string folder) =>
            [
                .. JsonDocument
                    .Parse(scratch.Text($"{folder}/run.json"))
                    .RootElement.EnumerateObject()
                    .Select(key => $"{key.Name}: {key.Value.ValueKind}"),
            ];
        Assert.That(Keys("finished"), Is.Not.Empty.And.SubsetOf(Keys("new")));
        Assert.That(
            JsonSerializer.Deserialize<RunRecord>(scratch.Text("finished/run.json"), RunRecord.Json).Version,
            Is.EqualTo("0.1.0")
        );
    }

    [Test]
    public void A_program_written_for_it_compiles_and_runs()
    {
        using var scratch = Released.Copy();
        var build = scratch.Run(
            "dotnet",
            "build",
            "program",
            $"-p:EmaxFolder={AppContext.BaseDirectory}",
            "-o",
            "built",
            "--disable-build-servers"
        );
        Assert.That(build.Status, Is.Zero, build.Out);
        var exit = scratch.Run("dotnet", "built/User.dll");
        Assert.That(exit.Status, Is.Zero, exit.Error);
        Assert.That(exit.Out, Is.EqualTo(scratch.Text("program/output.txt")));
    }
}
