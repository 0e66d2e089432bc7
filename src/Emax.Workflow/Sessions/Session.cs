using Emax.Data;

namespace Emax.Workflow;

/// <summary>One command's work on a model file: the state that its steps share.</summary>
internal sealed class Session : IDisposable
{
    /// <param name="request">What to work on.</param>
    /// <param name="command">The command and its own options, for the record.</param>
    /// <param name="groupsFromData">Whether a model that is calibrated is to take its groups from the data.</param>
    public Session(Request request, string[] command, bool groupsFromData = false)
    {
        if (request.Run.Checkpoint is not null)
            throw new InputException("A request keeps its checkpoint in its output folder. Set Resume instead.");
        Request = request;
        Arguments = request.ArgumentsOf(command);
        Output = new(request.OutputFolder, request.Format, UsersInputs);
        File = request.LoadFile(groupsFromData);
        Model = File.Model;
        if (Model.Groups.Count == 0 && !File.TakesGroupsFromData)
        {
            throw File.Root.Error(
                "There are no groups. Give [groups], or data to calibrate them to: data.file, or --data."
            );
        }

        Fitting = IFitting.Of(File.Kind);
        Report = new(request, Model, File.Title);
        Checkpoint = new(Output, Report, request.Resume);
        if (File.Engine.Notice is { } notice)
            Report.Warn([notice]);
    }

    public DateTimeOffset Started { get; } = DateTimeOffset.UtcNow;

    public Request Request { get; }

    public string[] Arguments { get; }

    public RunOptions Run => Request.Run;

    public ModelFile File { get; private set; }

    /// <summary>The file's model, set to make whatever moments the data holds once that is read.</summary>
    public Model Model { get; private set; }

    public IFitting Fitting { get; }

    /// <summary>The uncertainty of the parameters: the file's, and then with this command's estimation added.</summary>
    public EstimateHistory History
    {
        get => field ?? File.History;
        set;
    }

    public ReportDraft Report { get; }

    public ResultWriter Output { get; }

    public RunCheckpoint Checkpoint { get; }

    public long Seed => Request.Seed ?? File.Estimation.Seed;

    public bool HasData => Request.Data is not null || File.Data.Default is not null;

    /// <summary>Whether the request names free parameters of its own.</summary>
    public bool HasOwnFree => Request.Free.Count > 0;

    /// <summary>The model file's options, with those of the request over them.</summary>
    public EstimationOptions Estimation =>
        File.Estimation with
        {
            Groups = Request.Groups.Count > 0 ? Request.Groups : File.Estimation.Groups,
            Free = HasOwnFree ? [.. Request.Free.SelectMany(SplitAtCommas)] : File.Estimation.Free,
            Seed = Seed,
        };

    /// <summary>What a checkpoint or a batch is recognised by. Stored ones hold it, so it can never change.</summary>
    public Fingerprint FingerprintOf(params object[] commandOptions) =>
        RunFingerprint.Of(
            File.Engine.Name,
            File.Inputs,
            Request.Overrides,
            Estimation.Groups,
            Estimation.Free,
            Seed,
            commandOptions
        );

    /// <summary>Reads the data, and reports and writes what is to be said of it.</summary>
    public Targets ReadData()
    {
        var data = ReadDataQuietly();
        Report.Note(data.Notes);
        Report.Warn(data.Warnings);
        if (data.Tables.Count > 0)
            Report.Show([new Section("The data") { Paragraphs = data.Notes, Tables = data.Tables }]);
        var startingPeople = data.Starts.Select(start => start.Table);
        foreach (var table in data.Tables.Concat(data.Files).Concat(startingPeople))
            Output.WriteCsv(table);
        return data;
    }

    /// <summary>Reads the data, and sets the model to make its moments.</summary>
    public Targets ReadDataQuietly()
    {
        var data = File.ReadData(Request.Data, Run);
        Model = Model.ComparedWith(data);
        if (Request.Groups.Count > 0 && !File.TakesGroupsFromData)
            Select(Request.Groups);
        Report.Describe(Model, File.Title);
        return data;
    }

    /// <summary>Where the model starts from a panel's people, commands that fit nothing start from them too.</summary>
    public void StartFromData()
    {
        if (File.Kind is IStartsFromData && HasData)
            ReadDataQuietly();
    }

    /// <summary>Goes on with another reading of the model file.</summary>
    public void Adopt(ModelFile file)
    {
        File = file;
        Model = file.Model;
        Report.Describe(Model, File.Title);
    }

    /// <summary>Sets the groups that the command is about.</summary>
    public void Select(IEnumerable<string> groups) => Model = Model.Selecting(groups);

    /// <summary>Writes a result table in the requested format, with the model's tag if it has one.</summary>
    public void Write(Table table) => Output.WriteTable(table, Model.Vocabulary);

    public void Dispose()
    {
        Checkpoint.Dispose();
        Output.Dispose();
    }

    private static string[] SplitAtCommas(string list) =>
        list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private IEnumerable<string> UsersInputs() =>
        File.Inputs.Where(input => !input.IsBundled).Select(input => input.Name);
}
