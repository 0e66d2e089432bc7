using Emax.Models;
using Emax.Workflow;

namespace Emax.Data;

/// <summary>A model file, read and checked: the model, and what is to be done with it.</summary>
public sealed class ModelFile
{
    private readonly Reading reading;
    private readonly ModelInput input;
    private readonly ModelBuilder builder;
    private readonly Provenance provenance;

    /// <param name="source">The file.</param>
    /// <param name="reading">What the command line says.</param>
    /// <param name="engine">What solves the model.</param>
    /// <param name="replaceGroups">Puts the groups of a calibration into the tree, before the model is read.</param>
    private ModelFile(Source source, Reading reading, Engine engine, Action<TomlNode>? replaceGroups = null)
    {
        // The tree, as the command line and the chosen parameter set leave it.
        this.reading = reading;
        var root = TomlReader.Read(source);
        FileHeader.CheckFormat(root);
        var kind = FileHeader.KindOf(root, BundledModels.With(reading.Kinds));
        var overrides = new Overrides(root, kind, reading.Overrides);
        root.Only(kind.TopLevelKeys);
        root.ApplyParameterSet(kind);
        replaceGroups?.Invoke(root);
        input = new(root, kind, new(source), engine)
        {
            HasOtherData = reading.Data is not null || overrides.ChangesData,
        };

        // The model. What the file says of groups means nothing while they are still to come from the data.
        builder = new(input, reading, overrides);
        var model = builder.Build();
        if (TakesGroupsFromData && replaceGroups is null)
            root.Drop("default_groups", "labels", "experiments", "decompositions");
        Model = WithChosenGroups(model);
        provenance = new(input, reading, overrides, Model);
        Labels = provenance.ReadLabels();
        Title = root["title"]?.Words ?? Path.GetFileNameWithoutExtension(source.FileName);

        // What is to be done with it.
        Estimation = EstimationSection.Read(input, Model);
        bool hasGroups = Model.Groups.Count > 0;
        Experiments = hasGroups ? ExperimentSections.Experiments(root, Model, reading.Run) : [];
        Decompositions = hasGroups ? ExperimentSections.Decompositions(root, Model) : [];
        Robustness = RobustnessChecks.Read(root, Model);
        var history = EstimatesSection.Read(root, Model.Parameters, input.Open);
        History = history.Overriding(overrides.ChangedEstimates(history, Model.Parameters, source));
        Data = new(input, Model);
        Paper = root["published"] is { } published ? PublishedFile.Read(published, input.Open) : null;
    }

    /// <summary>The model, at the file's parameters.</summary>
    public Model Model { get; }

    /// <summary>The file's <c>[estimation]</c>, or the defaults.</summary>
    public EstimationOptions Estimation { get; }

    /// <summary>The file's <c>[[experiments]]</c>.</summary>
    public IReadOnlyList<Experiment> Experiments { get; }

    /// <summary>
    /// The covariance of the parameters, in a file that an estimation wrote. Overridden ones are left out.
    /// </summary>
    public ParameterCovariance? Covariance => History.Covariance;

    internal EstimateHistory History { get; }

    internal string Title { get; }

    /// <summary>By group, what its parameters are, for every output to repeat.</summary>
    internal Dictionary<string, string> Labels { get; }

    internal DataSection Data { get; }

    internal Publication? Paper { get; }

    internal IReadOnlyList<(string From, string To)> Decompositions { get; }

    internal IReadOnlyList<RobustnessCheck> Robustness { get; }

    /// <summary>Whether the parameters are a paper's, as far as the file says.</summary>
    internal bool IsAsPublished => Paper is not null && Labels.Count == 0 && provenance.HasParametersOf(Paper);

    internal bool TakesGroupsFromData => builder.TakesGroupsFromData;

    /// <summary>The <c>[estimation]</c> of a model that is calibrated only sets its bootstrap.</summary>
    internal bool AsksForSearch => Root["estimation"] is not null && Kind is not ICalibrates;

    internal TomlNode Root => input.Root;

    internal ModelKind Kind => input.Kind;

    internal Engine Engine => input.Engine;

    /// <summary>This file, and then every other that it names or that has been read for it.</summary>
    internal IReadOnlyList<Source> Inputs => input.Files.All;

    /// <summary>Reads a model file, or the bundled example of that name.</summary>
    /// <param name="model">A path, or a name such as <c>rendon-2007</c>.</param>
    /// <param name="overrides">Each <c>PATH=VALUE</c>, as for <c>--set</c>.</param>
    /// <param name="backend">What solves the model.</param>
    public static ModelFile Load(
        string model,
        IEnumerable<string>? overrides = null,
        Backend backend = Backend.Automatic
    ) => Load(model, new Reading([.. overrides ?? []]), backend);

    /// <summary>Reads a model file that may name a kind of model of your own.</summary>
    /// <param name="kind">Known beside the bundled kinds.</param>
    /// <param name="path">The file.</param>
    /// <param name="overrides">Each <c>PATH=VALUE</c>, as for <c>--set</c>.</param>
    public static ModelFile Load(ModelKind kind, string path, IEnumerable<string>? overrides = null) =>
        Load(path, new Reading([.. overrides ?? []]) { Kinds = [kind] }, Backend.Automatic);

    /// <summary>The data moments, from a moments file or a panel: by default the file's <c>data.file</c>.</summary>
    public Targets ReadData(string? path = null, RunOptions? run = null) => Data.Read(path, run ?? new());

    /// <summary>
    /// The same file with the data's groups, calibrated exactly. Its kind must be an <see cref="ICalibrates"/>.
    /// </summary>
    public ModelFile Calibrated(Targets data) => Calibrated(Calibrate(Model, data, [], new()), ownData: false, out _);

    internal static ModelFile Load(string model, Reading reading, Backend backend) =>
        new(Find(model), reading, Engine.For(backend));

    /// <summary>The paper, with only the prose that was written for the model as it is run.</summary>
    internal Publication? PaperAsRun(bool otherEstimation) =>
        Paper is null ? null : provenance.AsRun(Paper, otherEstimation);

    /// <summary>
    /// This file with one value changed. A model that is calibrated is left to take its groups later.
    /// </summary>
    internal ModelFile Under(RobustnessCheck check)
    {
        var changed = reading with { Overrides = [.. reading.Overrides, check.Override], TakesGroupsFromData = true };
        string place = $"{Root.Required(ModelKind.RobustnessKey).Place}: {check.Name}";
        return InputException.At(place, () => new ModelFile(Inputs[0], changed, Engine));
    }

    /// <summary>Adds a file to the <see cref="Inputs"/>.</summary>
    internal Source Note(Source source) => input.Files.Note(source);

    /// <summary>
    /// Whether a whole run starts by calibrating: to other data, or to its own if that alone gave the groups their
    /// values.
    /// </summary>
    internal bool CalibratesTo(string? data) => Kind is ICalibrates && (data is not null || builder.IsCalibratedAsRead);

    internal Estimate Calibrate(Model model, Targets data, IReadOnlyList<string> groups, RunOptions run) =>
        builder.Calibrate(model, data, groups, run);

    /// <summary>With other data than its own, the file's labels and its paper no longer apply.</summary>
    internal ModelFile Calibrated(Estimate calibration, bool ownData, out int tasksDropped)
    {
        int dropped = 0;
        void ReplaceGroups(TomlNode root)
        {
            root.StoreGroups(Kind, calibration);
            dropped = root.KeepTasksOf(root.Required("groups").Keys);
            if (!ownData)
                root.Drop("labels", "published");
        }

        var file = new ModelFile(Inputs[0], reading with { TakesGroupsFromData = true }, Engine, ReplaceGroups);
        foreach (var source in Inputs)
            file.Note(source);
        tasksDropped = dropped;
        return file;
    }

    /// <summary>The text of this file at an estimate, as it is to stand in <paramref name="folder"/>.</summary>
    internal string AtEstimate(
        Estimate estimate,
        EstimationOptions options,
        Targets targets,
        string? data,
        string folder
    )
    {
        // A fresh reading is rewritten, so that this one's tree stays as it is.
        var copy = new ModelFile(Inputs[0], reading, Engine);
        copy.Root.StoreEstimate(Kind, estimate, start: Model.Parameters);
        copy.MoveTo(folder, data);
        copy.Root.RecordEstimation(this, estimate, options, targets);
        return TomlWriter.Document(copy.Root);
    }

    /// <summary>Makes the tree name its files as a copy in <paramref name="folder"/> must.</summary>
    internal TomlNode MoveTo(string folder, string? data)
    {
        foreach (var (key, source) in input.Files.Named)
            Root.Set(key.Path, source.From(folder));
        if (data is not null)
            Root.UseData(data, folder);
        Root.Set("format", FileHeader.Format);
        return Root;
    }

    /// <summary>A file on disk goes before an example of the same name.</summary>
    private static Source Find(string model)
    {
        var source = new Source(model);
        if (File.Exists(model))
            return source;
        string? example = Source.Examples.FirstOrDefault(name =>
            name.Equals(model, StringComparison.OrdinalIgnoreCase)
        );
        if (example is not null)
            return Source.Example($"{example}.toml");
        if (Path.Exists(model) || source.IsBundled)
            return source;
        throw new InputException(
            $"There is no model file or bundled example '{model}'. {Text.Suggest(model, Source.Examples)}"
        );
    }

    /// <summary>The groups of the command line go before the file's <c>default_groups</c>.</summary>
    private Model WithChosenGroups(Model model)
    {
        if (Root["default_groups"] is { } defaults)
        {
            if (defaults.Items.Count == 0)
                throw defaults.Error("default_groups is empty.");
            model = model.Selecting([.. defaults.Items.Select(name => ExperimentSections.GroupAt(name, model))]);
        }
        bool isChosenByCommand = reading.Groups.Count > 0 && !TakesGroupsFromData;
        return isChosenByCommand ? model.Selecting(reading.Groups) : model;
    }
}
