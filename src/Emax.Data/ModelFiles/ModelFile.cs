using Emax.Models;

namespace Emax.Data;

/// <summary>A model file, read and checked: the model, and what is to be done with it.</summary>
public sealed class ModelFile
{
    private const int Format = 1;

    internal static readonly string[] CommonKeys = ["format", "model", "title", "default_groups", "labels", "data", "estimation", "estimates", "experiments", "decompositions", "published"];

    private readonly List<Source> inputs;
    private readonly List<(TomlNode Node, Source Source)> named = [];
    private readonly IReadOnlyList<string> overrides;

    private ModelFile(Source source, IReadOnlyList<string> overrides, Engine engine)
    {
        (inputs, this.overrides, Engine, Root) = ([source], overrides, engine, TomlReader.Read(source));
        if (Root["format"] is { Long: not Format } format)
            throw format.Error($"The file has format {format.Long}, but this version of Emax reads format {Format}. A newer Emax may have written it.");
        var kindName = Root["model"] ?? throw Root.Error($"The key 'model' is missing. It must come before any [table], and be one of {Text.List(ModelKind.All.Select(kind => kind.Name))}.");
        string wanted = kindName.Words, name = InputException.At(kindName.Place, () => Text.OneOf(wanted, ModelKind.All.Select(kind => kind.Name), "model"));
        Kind = ModelKind.All.First(kind => kind.Name == name);
        Model = ReadModel();
        if (Root["default_groups"] is { } chosen)
            Model = Model.Selecting(chosen.Items.Count > 0 ? chosen.Items.Select(GroupAt) : throw chosen.Error("default_groups is empty."));
        Labels = (Root["labels"]?.Entries ?? []).ToDictionary(entry => GroupAt(new(entry.Value.Path, entry.Value.Place, entry.Key)), entry => entry.Value.Words);

        Title = Root["title"]?.Words ?? Path.GetFileNameWithoutExtension(source.FileName);
        Estimation = TaskSections.Estimation(Root, node => MomentsFile.ReadMatrix(Open(node), Respell));
        if (Root["estimation"] is { } estimation)
            InputException.At(estimation.Place, () => new FreeParameters(Model, Model.Parameters, Estimation, [.. Model.Groups]));
        Experiments = [.. Root["experiments"]?.Items.Select(ReadExperiment) ?? []];
        InputException.At(source.Name, () => Effects.Names(Experiments));
        Decompositions = [.. Root["decompositions"]?.Items.Select(table => (GroupAt(table.Only("from", "to").Required("from")), GroupAt(table.Required("to")))) ?? []];
        Covariance = Root["estimates"] is { } estimates ? ReadCovariance(estimates.Only("covariance", "unidentified")) : null;
        Data = new(this);
        Paper = Root["published"] is { } published ? PublishedFile.Read(published, Open) : null;
    }

    /// <summary>The model, at the file's parameters.</summary>
    public Model Model { get; }

    /// <summary>The file's <c>[estimation]</c>, or the defaults.</summary>
    public EstimationOptions Estimation { get; }

    /// <summary>The file's <c>[[experiments]]</c>.</summary>
    public IReadOnlyList<Experiment> Experiments { get; }

    /// <summary>The covariance of the parameters, in a file that an estimation wrote.</summary>
    public ParameterCovariance? Covariance { get; }

    internal string Title { get; }

    /// <summary>By group, what its parameters are, for every output to repeat.</summary>
    internal Dictionary<string, string> Labels { get; }

    internal TomlNode Root { get; }

    internal ModelKind Kind { get; }

    internal Engine Engine { get; }

    internal DataSection Data { get; }

    internal Publication? Paper { get; }

    internal IReadOnlyList<(string From, string To)> Decompositions { get; }

    /// <summary>This file, and then every other that it names or that has been read for it.</summary>
    internal IReadOnlyList<Source> Inputs => [.. inputs.Distinct()];

    /// <summary>Reads a model file, or the bundled example of that name.</summary>
    /// <param name="model">A path, or a name such as <c>rendon-2007</c>.</param>
    /// <param name="overrides">Each <c>PATH=VALUE</c>, as for <c>--set</c>.</param>
    /// <param name="backend">What solves the model.</param>
    public static ModelFile Load(string model, IEnumerable<string>? overrides = null, Backend backend = Backend.Automatic)
    {
        string? example = File.Exists(model) ? null : Source.Examples.FirstOrDefault(name => name.Equals(model, StringComparison.OrdinalIgnoreCase));
        if (example is null && !Path.Exists(model) && !new Source(model).IsBundled)
            throw new InputException($"There is no model file or bundled example '{model}'. {Text.Suggest(model, Source.Examples)}");
        return new(example is null ? new(model) : Source.Example($"{example}.toml"), [.. overrides ?? []], Engine.For(backend));
    }

    /// <summary>The data moments, from a moments file or a panel: by default the file's <c>data.file</c>.</summary>
    public Targets ReadData(string? path = null, RunOptions? run = null) => Data.Read(path, run ?? new());

    /// <summary>A file that a key names. One given on the command line is found from the working folder.</summary>
    internal Source Open(TomlNode node)
    {
        var source = node.Place.StartsWith("--set", StringComparison.Ordinal) ? new(node.Words) : inputs[0].Beside(node.Words);
        named.Add((node, source));
        return Note(source);
    }

    internal Source Note(Source source)
    {
        inputs.Add(source);
        return source;
    }

    /// <summary>Data may spell names in any letter case; the bundled models' own are in lower case.</summary>
    internal MomentKey Respell(MomentKey key) => new(
        Model.Groups.FirstOrDefault(group => group.Equals(key.Group, StringComparison.OrdinalIgnoreCase)) ?? key.Group, key.Variable.ToLowerInvariant(), key.Period, key.Cell.ToLowerInvariant());

    /// <summary>The text of this file at an estimate, for the folder that also holds its <c>covariance.csv</c>. A paper's figures no longer apply there.</summary>
    internal string AtEstimate(Estimate estimate, EstimationOptions options, Targets targets, string? data, string folder)
    {
        var copy = new ModelFile(inputs[0], overrides, Engine);
        void Set(string path, object value) => copy.Root.Set(path.Split('.'), value, "");
        static List<TomlNode> ListOf(IEnumerable<string> words) => [.. words.Select(word => new TomlNode("", "", word))];
        copy.Store(estimate.Parameters.Where(parameter => parameter.Value != Model.Parameters[parameter.Path] || parameter.ShareOf is not null), "");
        foreach (var (node, source) in copy.named)
            Set(node.Path, source.From(folder));
        if (data is not null)
        {
            Set("data.file", new Source(data).From(folder));
            copy.Root["data"]!.Entries.Remove("covariance");
        }
        foreach (var start in targets.Starts)
            Set(start.Key, $"{start.Table.Name}.csv");
        string[] estimated = [.. estimate.Searches.SelectMany(search => search.Groups)];
        foreach (string group in estimated)
            copy.Root["labels"]?.Entries.Remove(group);
        if (Root["default_groups"] is not null)
            Set("default_groups", ListOf(estimated));
        Set("format", (long)Format);
        Set("estimation.free", ListOf(options.Free));
        if (options.Groups.Count > 0)
            Set("estimation.groups", ListOf(options.Groups));
        copy.Root.Entries.Remove("published");
        copy.Root.Entries.Remove("estimates");
        if (estimate.Covariance is not null)
            Set("estimates.covariance", "covariance.csv");
        if (Estimator.Unidentified(estimate.Free) is { Length: > 0 } loose)
            Set("estimates.unidentified", ListOf(loose));
        return TomlWriter.Document(copy.Root);
    }

    /// <summary>Overrides of settings go into the tree before it is read. Those of parameters may hold wildcards, and so need a first reading.</summary>
    private Model ReadModel()
    {
        string[] keys = [.. CommonKeys, .. Kind.Keys];
        var ofParameters = new List<(string Pattern, TomlNode Value)>();
        foreach (string item in overrides)
        {
            if (item.Split('=', StringSplitOptions.TrimEntries) is not [.., { Length: > 0 }] || item.IndexOf('=', 1) is not (var at and > 0))
                throw new InputException($"--set {item}: write PATH=VALUE, such as black.labor.1.layoff_rate=0.1.");
            string path = item[..at].Trim(), place = $"--set {item}";
            object value = TomlReader.ValueOf(item[(at + 1)..].Trim(), path, place);
            if (path.StartsWith("groups.", StringComparison.OrdinalIgnoreCase))
                path = path["groups.".Length..];
            if (keys.Contains(path.Split('.')[0], StringComparer.OrdinalIgnoreCase) && !PathPattern.HasWildcard(path))
                Root.Set(path.Split('.'), value, place);
            else
                ofParameters.Add((path, new(path, place, value)));
        }
        Root.Only(keys);
        var model = Build();
        foreach (var (pattern, value) in ofParameters)
        {
            double number = value.Number;
            Store(InputException.At(value.Place, () => model.Parameters.Matching(pattern)).Select(i => model.Parameters[i] with { Value = number }), value.Place);
        }
        return ofParameters.Count == 0 ? model : Build();
    }

    private Model Build()
    {
        try
        {
            return Kind.Read(Root, Engine, Open);
        }
        catch (InputException error) when (!error.Message.StartsWith(inputs[0].Name, StringComparison.Ordinal) && !error.Message.StartsWith("--set", StringComparison.Ordinal))
        {
            throw (error.Path is null ? Root : Root.Nearest(Kind.Address(error.Path))).Error(error.Message);
        }
    }

    private void Store(IEnumerable<Parameter> parameters, string place)
    {
        foreach (var parameter in parameters)
            Root.Set(Kind.Address(parameter.Path), parameter.Value, place);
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

    private ParameterCovariance ReadCovariance(TomlNode estimates)
    {
        string[] unidentified = estimates["unidentified"]?.AllWords ?? [];
        if (estimates["covariance"] is null)
            return new([], new double[0, 0]) { Unidentified = unidentified };
        using var table = TableReader.Open(Open(estimates.Required("covariance")), new(), "parameter", "parameter2", "value");
        var (first, second) = (table.Column("parameter"), table.Column("parameter2"));
        string Known(int column) => Model.Parameters.PathAt(InputException.At($"{table.Source}, row {table.Row}", () => Model.Parameters.IndexOf(table.Words(column))));
        var (paths, values) = MatrixEntries.Read(table, () => Known(first), () => Known(second));
        return InputException.At(table.Source.Name, () => new ParameterCovariance(paths, values) { Unidentified = unidentified });
    }
}
