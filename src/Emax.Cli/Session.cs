using System.CommandLine;
using System.Text.Json;
using Emax.Data;
using Emax.Reports;

namespace Emax.Cli;

/// <summary>One command's work on a model file: what it reads, shows and writes.</summary>
internal sealed class Session : IDisposable
{
    private const string CheckpointName = "checkpoint.log";

    /// <summary>What a paper might take from a folder in the belief that it is the last run's.</summary>
    private static readonly string[] LaterResults =
    [
        "report.html",
        "tables.tex",
        "estimates.csv",
        "fit.csv",
        "experiments.csv",
        "decomposition.csv",
        "montecarlo.csv",
        "montecarlo_effects.csv",
    ];

    private readonly DateTimeOffset started = DateTimeOffset.UtcNow;
    private readonly Invocation call;
    private readonly ProgressLog log;
    private readonly Lazy<OutputFolder> output;
    private readonly List<string> notes = [];
    private readonly TableFormat format;
    private CheckpointFile? checkpoint;

    /// <summary><paramref name="folder"/> stands in for <c>--out</c>.</summary>
    public Session(Invocation call, ParseResult parsed, string? folder = null)
    {
        (this.call, Parsed, log, Terminal) = (
            call,
            parsed,
            new(call.Error, call.ErrorIsTerminal),
            new(call.Out, call.OutIsTerminal)
        );
        Run = Options.RunOf(parsed) with { OnProgress = log.Show, Cancellation = call.Cancellation };
        format = parsed.Find(Options.Format) is "dta"
            ? TableFormat.Stata
            : Text.Choice<TableFormat>(parsed.Find(Options.Format) ?? "csv", "format");
        if (format == TableFormat.Stata)
            Native.ReadStat.Require();
        var reading = new Reading(parsed.GetValue(Options.Set) ?? [])
        {
            Data = parsed.Find(Options.Data),
            Groups = parsed.Find(Options.Group) ?? [],
            TakesGroupsFromData =
                parsed.CommandResult.Command.Name is "estimate" or "moments"
                || (parsed.CommandResult.Command.Name == "run" && parsed.Find(Options.Data) is not null),
        };
        File = ModelFile.Load(parsed.GetRequiredValue(Options.Model), reading, Options.BackendOf(parsed));
        Model =
            File.Model.Groups.Count > 0 || File.TakesGroupsFromData
                ? File.Model
                : throw File.Root.Error(
                    "There are no groups. Give [groups], or data to calibrate them to: data.file, or --data."
                );
        Report = new(Model, File.Title);
        output = new(() =>
            new(folder ?? parsed.GetRequiredValue(Options.Out), () =>
                File.Inputs.Where(input => !input.IsBundled).Select(input => input.Name)
            )
        );
        Warn(new[] { File.Engine.Notice }.OfType<string>());
    }

    private enum TableFormat
    {
        Csv,
        Parquet,
        Stata,
    }

    public ParseResult Parsed { get; }

    public Terminal Terminal { get; }

    public RunOptions Run { get; }

    public ModelFile File { get; private set; }

    /// <summary>The file's model, set to make whatever moments the data holds once that is read.</summary>
    public Model Model { get; private set; }

    /// <summary>The uncertainty of the parameters: the file's, and then with this command's estimation added.</summary>
    public EstimateHistory History
    {
        get => field ?? File.History;
        set;
    }

    public Report Report { get; private set; }

    public OutputFolder Output => output.Value;

    public long Seed => Parsed.Find(Options.Seed) ?? File.Estimation.Seed;

    public bool HasData => Parsed.Find(Options.Data) is not null || File.Data.Default is not null;

    /// <summary>Whether the report is rendered, and not only stored.</summary>
    public bool Renders { get; set; }

    /// <summary>The model file's options, with those of the command line over them.</summary>
    public EstimationOptions Estimation =>
        File.Estimation with
        {
            Groups = Parsed.Find(Options.Group) is { Length: > 0 } groups ? groups : File.Estimation.Groups,
            Free = Parsed.Find(Options.Free) is { Length: > 0 } free
                ?
                [
                    .. free.SelectMany(list =>
                        list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    ),
                ]
                : File.Estimation.Free,
            Seed = Seed,
        };

    /// <summary>What a checkpoint or a batch of this command is recognised by.</summary>
    public Fingerprint FingerprintOf(params object[] more) =>
        Fingerprint.Of(
            File.Engine.Name,
            File.Inputs,
            Parsed.GetValue(Options.Set),
            Estimation.Groups,
            Estimation.Free,
            Seed,
            more
        );

    /// <summary>With <paramref name="keep"/>, what is to be said of the data is also reported and written.</summary>
    public Targets ReadData(bool keep = true)
    {
        var data = File.ReadData(Parsed.Find(Options.Data), Run);
        Model = Model.ComparedWith(data);
        if (Parsed.Find(Options.Group) is { Length: > 0 } named && !File.TakesGroupsFromData)
            Select(named);
        Report = new Report(Model, File.Title).With(Report.Content.Sections, Report.Content.Warnings);
        if (!keep)
            return data;
        Note(data.Notes);
        Warn(data.Warnings);
        if (data.Tables.Count > 0)
            Add(report => report.With([new Section("The data") { Paragraphs = data.Notes, Tables = data.Tables }], []));
        foreach (var table in data.Tables.Concat(data.Files).Concat(data.Starts.Select(start => start.Table)))
            WriteCsv(table);
        return data;
    }

    /// <summary>For commands that fit nothing: where the model starts from a panel's people, they must start from them too.</summary>
    public void StartFromData()
    {
        if (File.Kind is IStartsFromData && HasData)
            ReadData(keep: false);
    }

    /// <summary>Adds to the report, and shows what was added.</summary>
    public void Add(Func<Report, Report> add, bool show = true)
    {
        int before = Report.Content.Sections.Count;
        Report = add(Report);
        log.Clear();
        foreach (var section in Report.Content.Sections.Skip(before).Where(_ => show))
            Terminal.Show(section);
        log.Say("warning", Report.Content.Warnings);
    }

    public void Warn(IEnumerable<string> warnings) => Add(report => report.With([], warnings));

    public void Note(IReadOnlyList<string> messages)
    {
        notes.AddRange([.. messages.Except(notes)]);
        log.Say("note", messages);
    }

    public void Write(Table table)
    {
        if (Model.Vocabulary.Tag is var (column, value) && !table.Columns.Contains(column))
            table = table with
            {
                Columns = [.. table.Columns, column],
                Rows = table.Rows.Select(row => (Cell[])[.. row, value]),
            };
        if (format == TableFormat.Csv)
            WriteCsv(table);
        else if (format == TableFormat.Parquet)
            Output.WriteFile($"{table.Name}.parquet", path => BinaryTables.WriteParquet(path, table));
        else
            Output.WriteFile($"{table.Name}.dta", path => BinaryTables.WriteStata(path, table));
    }

    /// <summary>For the tables that Emax itself looks for by name.</summary>
    public void WriteCsv(Table table) =>
        Output.Write($"{table.Name}.csv", writer => CsvFile.Write(writer, table.Columns, table.Rows));

    /// <summary>The run's options with a checkpoint in the output folder. It is removed once the results are written.</summary>
    public RunOptions Checkpointed(params object[] more)
    {
        string path = Output.PathOf(CheckpointName);
        bool resume = Parsed.Find(Options.Resume),
            exists = System.IO.File.Exists(path);
        if (exists && !resume)
            throw new InputException(
                $"{path} holds the progress of a run that did not finish. Add --resume to go on with it, or delete it to start again."
            );
        checkpoint = new(path, FingerprintOf(more));
        if (resume)
            Note([
                exists
                    ? Resuming(checkpoint)
                    : $"There is no {path} to resume from, so the run starts at the beginning.",
            ]);
        return Run with { Checkpoint = checkpoint };
    }

    /// <summary>Goes on with another reading of the model file.</summary>
    public void Adopt(ModelFile file)
    {
        (File, Model) = (file, file.Model);
        Report = new Report(Model, File.Title).With(Report.Content.Sections, Report.Content.Warnings);
    }

    /// <summary>Sets the groups that the command is about.</summary>
    public void Select(IEnumerable<string> groups) => Model = Model.Selecting(groups);

    public void Finish()
    {
        string[] labels =
        [
            .. File
                .Labels.Where(label => Model.Selected.Contains(label.Key))
                .GroupBy(
                    label => label.Value,
                    (label, same) =>
                        $"{(same.Count() > 1 && same.Count() == Model.Selected.Count ? "All groups" : Text.List(same.Select(pair => pair.Key), 3))}: {label}"
                ),
        ];
        notes.AddRange(labels);
        var record = new RunRecord(
            RunRecord.CurrentFormat,
            Release.Current,
            ["emax", .. call.Arguments],
            Model.Name,
            Model.Vocabulary.Label,
            File.Inputs.ToDictionary(input => input.Name, input => input.Sha256()),
            Seed,
            File.Engine.Name,
            File.Engine.Kernel?.InstructionSet,
            Run.Threads,
            started,
            (DateTimeOffset.UtcNow - started).TotalSeconds,
            Report.Content.Warnings,
            notes,
            []
        );
        var document = Report.Content.Stamped(Model.Vocabulary.Tag is null ? null : Model.Vocabulary.Label, labels) with
        {
            Provenance = record.Provenance(),
        };
        Output.Write(Document.FileName, document.ToJson());
        if (Renders)
            document.Render(Output, Run);
        Output.Write(
            RunRecord.FileName,
            JsonSerializer.Serialize(record with { Outputs = [.. Output.Names] }, RunRecord.Json) + "\n"
        );
        call.Cancellation.ThrowIfCancellationRequested();
        Output.Commit();
        if (Output.Leftovers(LaterResults).ToList() is [_, ..] stale)
            log.Say(
                "warning",
                [
                    $"{Output.Location} also holds {Text.List(stale, 5)} from an earlier run. Use a new --out to keep runs apart.",
                ]
            );
        DropCheckpoint();

        log.Clear();
        foreach (
            string finding in document
                .Sections.OrderBy(section => section.FindingRank)
                .SelectMany(section => section.Findings)
        )
            Terminal.Line(finding);
        Terminal.Line(
            $"\n{document.Subtitle}. {(Renders ? $"The report is {Output.PathOf("report.html")}" : $"The results are in {Output.Location}")}."
        );
    }

    public void Dispose()
    {
        log.Clear();
        // A run that failed before its first step leaves nothing to resume.
        if (checkpoint?.Count == 0)
            DropCheckpoint();
        checkpoint?.Dispose();
        if (output.IsValueCreated)
            Output.Dispose();
    }

    private string Resuming(CheckpointFile stopped)
    {
        if (stopped.OtherReleases is not [_, ..] releases)
            return $"Resuming with {Text.Count(stopped.Count, "finished step")}.";
        string resuming = $"Resuming a run that Emax {Text.List(releases)} began.";
        return Parsed.CommandResult.Command.Name == "montecarlo"
            ? $"{resuming} Its finished samples are kept, so the study mixes releases, whose estimators may differ."
            : resuming;
    }

    private void DropCheckpoint()
    {
        checkpoint?.Dispose();
        if (checkpoint is not null)
            System.IO.File.Delete(Output.PathOf(CheckpointName));
        checkpoint = null;
    }
}
