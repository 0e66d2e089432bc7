using Emax.Models;

namespace Emax.Data;

/// <summary>A model file, read and checked: the model, and what is to be done with it.</summary>
public sealed class ModelFile
{
    private const int Format = 1;

    private readonly List<Source> inputs;
    private readonly List<(TomlNode Node, Source Source)> named = [];
    private readonly Reading reading;
    private readonly Overrides overrides;
    private bool calibratedAsRead;

    /// <summary><paramref name="calibrated"/> replaces the file's groups.</summary>
    private ModelFile(Source source, Reading reading, Engine engine, Action<TomlNode>? calibrated = null)
    {
        (inputs, this.reading, Engine, Root) = ([source], reading, engine, TomlReader.Read(source));
        if (Root["format"] is { Long: not Format } format)
            throw format.Error(
                $"The file has format {format.Long}, but this version of Emax reads format {Format}. A newer Emax may have written it."
            );
        var kinds = Workflow.BundledModels.With(reading.Kinds);
        var kindName = Root["model"]
            ?? throw Root.Error(
                $"The key 'model' is missing. It must come before any [table], and be one of {Text.List(kinds.Select(kind => kind.Name))}."
            );
        string wanted = kindName.Words,
            name = InputException.At(kindName.Place, () =>
                Text.OneOf(wanted, kinds.Select(kind => kind.Name), "model")
            );
        Kind = kinds.First(kind => kind.Name == name);
        overrides = new(Root, Kind, reading.Overrides);
        Root.Only([.. ModelKind.CommonKeys, .. Kind.Keys]).ApplyParameterSet(Kind);
        Model = ReadModel(calibrated);
        if (TakesGroupsFromData && calibrated is null)
            Root.Drop("default_groups", "labels", "experiments", "decompositions");
        if (Root["default_groups"] is { } chosen)
            Model = Model.Selecting(
                chosen.Items.Count > 0 ? chosen.Items.Select(GroupAt) : throw chosen.Error("default_groups is empty.")
            );
        if (reading.Groups.Count > 0 && !TakesGroupsFromData)
            Model = Model.Selecting(reading.Groups);
        Labels = ReadLabels();

        Title = Root["title"]?.Words ?? Path.GetFileNameWithoutExtension(source.FileName);
        Estimation = TaskSections.Estimation(Root, node =>
            MomentsFile.ReadMatrix(Open(node), key => DataSection.Respell(Model, key))
        );
        if (Root["estimation"] is { } unwanted && Kind is ICalibrates)
            throw unwanted.Error($"The {Kind.Name} model is calibrated exactly, and takes no [estimation].");
        if (Root["estimation"] is { } estimation)
            InputException.At(estimation.Place, () =>
                new FreeParameters(Model, Model.Parameters, Estimation, [.. Model.Groups])
            );
        Experiments = [.. Root["experiments"]?.Items.Select(ReadExperiment) ?? []];
        InputException.At(source.Name, () => Effects.RequireDistinctNames(Experiments));
        Decompositions =
        [
            .. Root["decompositions"]
                ?.Items.Select(table =>
                    (GroupAt(table.Only("from", "to").Required("from")), GroupAt(table.Required("to")))
                )
                ?? [],
        ];
        var history = EstimatesSection.Read(Root, Model.Parameters, Open);
        History = history.Overriding(OverriddenEstimates(history));
        Data = new(this, Model);
        Paper = Root["published"] is { } published ? PublishedFile.Read(published, Open) : null;
    }

    /// <summary>The model, at the file's parameters.</summary>
    public Model Model { get; }

    /// <summary>The file's <c>[estimation]</c>, or the defaults.</summary>
    public EstimationOptions Estimation { get; }

    /// <summary>The file's <c>[[experiments]]</c>.</summary>
    public IReadOnlyList<Experiment> Experiments { get; }

    /// <summary>The covariance of the parameters, in a file that an estimation wrote. Overridden ones are left out.</summary>
    public ParameterCovariance? Covariance => History.Covariance;

    internal EstimateHistory History { get; }

    internal string Title { get; }

    /// <summary>By group, what its parameters are, for every output to repeat.</summary>
    internal Dictionary<string, string> Labels { get; }

    /// <summary>Whether the parameters are a paper's, as far as the file says.</summary>
    internal bool IsAsPublished =>
        Paper is not null
        && Labels.Count == 0
        && overrides.GroupsChanged(Model).Length == 0
        && !Originals
            .Select(example => example.ParametersOf(Paper))
            .OfType<ParameterSet>()
            .Any(published => Model.Groups.Any(group => BundledExample.Differs(Model, group, published)));

    internal bool TakesGroupsFromData => Kind is ICalibrates && reading.TakesGroupsFromData;

    internal TomlNode Root { get; }

    internal ModelKind Kind { get; }

    internal Engine Engine { get; }

    internal DataSection Data { get; }

    internal Publication? Paper { get; }

    internal IReadOnlyList<(string From, string To)> Decompositions { get; }

    /// <summary>This file, and then every other that it names or that has been read for it.</summary>
    internal IReadOnlyList<Source> Inputs => [.. inputs.Distinct()];

    /// <summary>The examples that this file may be an edited copy of. Other data makes one of a calibrated example too.</summary>
    private IEnumerable<BundledExample> Originals =>
        !inputs[0].IsBundled || (Kind is ICalibrates && overrides.ChangesData) ? BundledExample.Of(Kind) : [];

    /// <summary>Reads a model file, or the bundled example of that name.</summary>
    /// <param name="model">A path, or a name such as <c>rendon-2007</c>.</param>
    /// <param name="overrides">Each <c>PATH=VALUE</c>, as for <c>--set</c>.</param>
    /// <param name="backend">What solves the model.</param>
    public static ModelFile Load(
        string model,
        IEnumerable<string>? overrides = null,
        Backend backend = Backend.Automatic
    ) => Load(model, new Reading([.. overrides ?? []]), backend);

    /// <summary>The same file with the data's groups, calibrated exactly. Only the life-cycle-matching model can be.</summary>
    public ModelFile Calibrated(Targets data) => Calibrated(Calibrate(Model, data, [], new()), ownData: false, out _);

    internal static ModelFile Load(string model, Reading reading, Backend backend)
    {
        string? example = File.Exists(model)
            ? null
            : Source.Examples.FirstOrDefault(name => name.Equals(model, StringComparison.OrdinalIgnoreCase));
        if (example is null && !Path.Exists(model) && !new Source(model).IsBundled)
            throw new InputException(
                $"There is no model file or bundled example '{model}'. {Text.Suggest(model, Source.Examples)}"
            );
        return new(example is null ? new(model) : Source.Example($"{example}.toml"), reading, Engine.For(backend));
    }

    /// <summary>The data moments, from a moments file or a panel: by default the file's <c>data.file</c>.</summary>
    public Targets ReadData(string? path = null, RunOptions? run = null) => Data.Read(path, run ?? new());

    /// <summary>
    /// The paper with only those stored findings and notes that were written for the model as it is run: none if the
    /// command line has changed it, and none of an example's if the file has been edited.
    /// </summary>
    internal Publication? PaperAsRun(bool otherEstimation)
    {
        if (Paper is null)
            return null;
        bool otherGroups =
            reading.Groups.Count > 0
            && !reading
                .Groups.ToHashSet(StringComparer.OrdinalIgnoreCase)
                .SetEquals(Root["default_groups"]?.AllWords ?? []);
        if (otherEstimation || otherGroups || overrides.ChangesModel || reading.Data is not null)
            return Paper.Without([.. Paper.Findings, .. Paper.Notes]);
        return Originals.Any(example => example.IsCopiedBy(Inputs))
            ? Paper
            : Paper.Without([.. Originals.SelectMany(example => example.Prose)]);
    }

    /// <summary>A file that a key names. One given on the command line is found from the working folder.</summary>
    internal Source Open(TomlNode node)
    {
        var source = node.Place.StartsWith("--set", StringComparison.Ordinal)
            ? new(node.Words)
            : inputs[0].Beside(node.Words);
        named.Add((node, source));
        return Note(source);
    }

    internal Source Note(Source source)
    {
        inputs.Add(source);
        return source;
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
        var copy = new ModelFile(inputs[0], reading, Engine);
        copy.Root.Store(
            Kind,
            estimate.Parameters.Where(parameter =>
                parameter.Value != Model.Parameters[parameter.Path] || parameter.ShareOf is not null
            ),
            ""
        );
        copy.MoveTo(folder, data);
        string[] changed = Model.GroupsAffectedBy(estimate.Free.Select(row => row.Path));
        var earlier = Model.Groups.Where(group => History.Paths.Any(path => Scenario.BlockOf(path, group) is not null));
        var estimated = Model.Groups.Intersect(estimate.Searches.SelectMany(search => search.Groups).Concat(earlier));
        copy.Root.Record(estimated, options, targets, Labels.ExceptBy(changed, label => label.Key));
        EstimatesSection.Write(copy.Root, History.After(estimate, Model, targets));
        return TomlWriter.Document(copy.Root);
    }

    /// <summary>Whether a whole run starts by calibrating: to other data, or to its own if that alone gave the groups their values.</summary>
    internal bool CalibratesTo(string? data) => Kind is ICalibrates && (data is not null || calibratedAsRead);

    /// <summary>With other data than its own, the file's labels and its paper no longer apply.</summary>
    internal ModelFile Calibrated(Estimate calibration, bool ownData, out int tasksDropped)
    {
        int dropped = 0;
        var file = new ModelFile(inputs[0], reading with { TakesGroupsFromData = true }, Engine, root =>
        {
            StoreGroups(root, calibration);
            dropped = root.KeepTasksOf([.. root["groups"]!.Entries.Keys]);
            root.Drop(ownData ? [] : ["labels", "published"]);
        });
        file.inputs.AddRange(inputs);
        tasksDropped = dropped;
        return file;
    }

    /// <summary>Makes the tree name its files as a copy in <paramref name="folder"/> must.</summary>
    internal TomlNode MoveTo(string folder, string? data)
    {
        foreach (var (node, source) in named)
            Root.Set(node.Path, source.From(folder));
        if (data is not null)
            Root.UseData(data, folder);
        Root.Set("format", (long)Format);
        return Root;
    }

    internal Estimate Calibrate(Model model, Targets data, IReadOnlyList<string> groups, RunOptions run) =>
        Kind is ICalibrates kind
            ? kind.Calibrate(model, data, groups, run)
            : throw new InputException($"The {Kind.Name} model has no exact calibration; estimate it.");

    private void StoreGroups(TomlNode root, Estimate calibration)
    {
        root.Drop("groups");
        root.Store(
            Kind,
            calibration.Parameters.Where(parameter =>
                !parameter.Path.StartsWith("settings.", StringComparison.Ordinal)
            ),
            root.Place
        );
    }

    private Model ReadModel(Action<TomlNode>? calibrated)
    {
        calibrated?.Invoke(Root);
        var model = Build();
        model = overrides.Store(model, ofSettings: true) ? Build() : model;
        if (TakesGroupsFromData && overrides.OfGroups is { } lost)
            throw lost.Error(
                "The groups' parameters come from the data here, so this would have no effect. Calibrate first, and change the model.toml that is written."
            );
        if (
            model.Groups.Count == 0
            && !TakesGroupsFromData
            && (Root["data"]?["file"] is not null || reading.Data is not null)
        )
        {
            StoreGroups(
                Root,
                Calibrate(
                    model,
                    new DataSection(this, model).Read(Root["data"]?["file"] is null ? reading.Data : null, new()),
                    [],
                    new()
                )
            );
            (model, calibratedAsRead) = (Build(), overrides.OfGroups is null);
        }
        return overrides.Store(model, ofSettings: false) ? Build() : model;
    }

    /// <summary>A label vouches for a group's parameters, so it must say when the command line or an edit has changed them.</summary>
    private Dictionary<string, string> ReadLabels()
    {
        var labels = new Dictionary<string, string>();
        foreach (var (key, label) in Root["labels"]?.Entries ?? [])
        {
            foreach (string group in key == "*" ? Model.Groups : [GroupAt(new(label.Path, label.Place, key))])
                labels[group] = label.Words;
        }
        foreach (string group in labels.Count == 0 ? [] : overrides.GroupsChanged(Model).Where(labels.ContainsKey))
            Root.Set($"labels.{group}", labels[group] += ", changed with --set");
        foreach (string group in labels.Keys.Where(group => IsEdited(group, labels[group])).ToList())
            Root.Set($"labels.{group}", labels[group] = $"changed from the example, which has {labels[group]}");
        return labels;
    }

    private bool IsEdited(string group, string label) =>
        Originals
            .Select(example => example.ParametersLabelled(label))
            .Any(labelled => labelled is not null && BundledExample.Differs(Model, group, labelled));

    private Model Build()
    {
        try
        {
            return Kind.Read(Root, Engine, Open);
        }
        catch (InputException error)
            when (!error.Message.StartsWith(inputs[0].Name, StringComparison.Ordinal)
                && !error.Message.StartsWith("--set", StringComparison.Ordinal)
            )
        {
            throw (error.Path is null ? Root : Root.Nearest(Kind.Address(error.Path))).Error(error.Message);
        }
    }

    private string GroupAt(TomlNode node)
    {
        string name = node.Words;
        return InputException.At(node.Place, () => Model.GroupNamed(name));
    }

    private Experiment ReadExperiment(TomlNode table)
    {
        var experiment = TaskSections.Experiment(table);
        InputException.At(table.Place, () => experiment.Cases(Model, Model.Parameters));
        return experiment;
    }

    /// <summary>The estimates that <c>--set</c> has changed. Shares go together, as each is what the others leave.</summary>
    private string[] OverriddenEstimates(EstimateHistory history)
    {
        var parameters = Model.Parameters;
        int[] set = [.. history.Paths.Where(parameters.Has).Where(overrides.Changes).Select(parameters.IndexOf)];
        if (set.Length == 0)
            return [];
        var written = TomlReader.Read(inputs[0]);
        bool IsAsWritten(int i) =>
            written.Nearest(Kind.Address(parameters.PathAt(i))) is { Value: double or long } node
            && node.Number == parameters.ValueAt(i);
        int[] changed = [.. set.Where(i => !IsAsWritten(i))];
        var shares = parameters.ShareSets.Where(all => all.Intersect(changed).Any()).SelectMany(all => all);
        return [.. changed.Union(shares).Select(parameters.PathAt).Intersect(history.Paths)];
    }
}
