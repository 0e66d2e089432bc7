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
        File = RevisedExamples.AsBegun(request, isBatch: command[0] == "batch").LoadFile(groupsFromData);
        Model = File.Model;
        if (Model.Groups.Count == 0 && !File.TakesGroupsFromData)
        {
            throw File.Root.Error(
                "There are no groups. Give [groups], or data to calibrate them to: data.file, or --data."
            );
        }

        (Model as INeedsMemoryPerThread)?.RequireMemory(Run.Threads);
        Fitting = IFitting.Of(File.Kind);
        Report = new(request, Model, File.Title);
        Checkpoint = new(Output, Report, File.Engine, request.Resume);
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

    /// <summary>The replicates of the model's calibration, once this command has made them.</summary>
    public ParameterDraws? Draws { get; set; }

    public ReportDraft Report { get; }

    public ResultWriter Output { get; }

    public RunCheckpoint Checkpoint { get; }

    public long Seed => Estimation.Seed;

    public bool HasData => Request.Data is not null || File.Data.Default is not null;

    /// <summary>The model file's options, with those of the request over them.</summary>
    public EstimationOptions Estimation => Request.Over(File.Estimation);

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

    /// <summary>Goes on with the model set to make the moments that the data holds.</summary>
    public void CompareWith(Targets data)
    {
        Model = Model.ComparedWith(data);
        if (Request.Groups.Count > 0 && !File.TakesGroupsFromData)
            Select(Request.Groups);
        Report.Describe(Model, File.Title);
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

    /// <summary>What the model says of itself, with the intervals of any <see cref="Draws"/>.</summary>
    public Description Describe(ParameterSet parameters) =>
        Draws is not null && Model is IDescribesDraws drawn
            ? drawn.Describe(Draws, Run)
            : Model.Describe(parameters, Run);

    /// <summary>What the model adds to decompositions, with the intervals of any <see cref="Draws"/>.</summary>
    public Description Describe(IReadOnlyList<Decomposition> decompositions, ParameterSet parameters) =>
        Draws is not null && Model is IDescribesDraws drawn
            ? drawn.Describe(decompositions, Draws, Run)
            : Model.Describe(decompositions, parameters, Run);

    /// <summary>Reports a model's own sections, and writes its own files.</summary>
    public void Publish(Description description)
    {
        Report.Show(description.Sections);
        foreach (var table in description.Files)
            Write(table);
    }

    public void Dispose()
    {
        Checkpoint.Dispose();
        Output.Dispose();
    }

    private IEnumerable<string> UsersInputs() =>
        File.Inputs.Where(input => !input.IsBundled).Select(input => input.Name);
}
