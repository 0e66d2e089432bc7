namespace Emax.Data;

/// <summary>How a kind of model turns a panel into its moments.</summary>
/// <param name="Columns">The names that the panel's header is expected to have.</param>
/// <param name="Read">Reads it.</param>
internal sealed record PanelReading(IEnumerable<string> Columns, Func<TableReader, RunOptions, Targets> Read)
{
    /// <summary>
    /// Adds what the model needs to know of how moments were observed, be they a panel's or a moments file's.
    /// </summary>
    public Func<Targets, DataOrigin, Targets> Complete { get; init; } = (data, _) => data;
}

/// <summary>The file that data came from, and how to record another as an input.</summary>
internal sealed record DataOrigin(Source Source, Func<Source, Source> Note);

/// <summary>A model file's <c>[data]</c>: where the data is, and how to read it.</summary>
internal sealed class DataSection
{
    private readonly ModelFile file;
    private readonly Model model;
    private readonly Source? covariance;
    private readonly PanelReading? panel;

    public DataSection(ModelFile file, Model model)
    {
        (this.file, this.model) = (file, model);
        var table = file.Root.Section("data", ["file", "covariance", "decimal", "encoding", "sheet", .. file.Kind.DataKeys]);
        Options = OptionsOf(file.Root);
        Default = table["file"] is { } path ? file.Open(path) : null;
        covariance = table["covariance"] is { } matrix ? file.Open(matrix) : null;
        panel = file.Kind.Panel(table, model, file.Open);
    }

    public Source? Default { get; }

    public TableOptions Options { get; }

    public static TableOptions OptionsOf(TomlNode root) => OptionsIn(root["data"]);

    public static TableOptions OptionsIn(TomlNode? data) => new(data?["decimal"]?.Choice<DecimalMark>(), data?["encoding"]?.Words, data?["sheet"]?.Words);

    /// <summary>Data may spell names in any letter case; the bundled models' own are in lower case.</summary>
    public static MomentKey Respell(Model model, MomentKey key) => new(
        model.Groups.FirstOrDefault(group => group.Equals(key.Group, StringComparison.OrdinalIgnoreCase)) ?? key.Group, key.Variable.ToLowerInvariant(), key.Period, key.Cell.ToLowerInvariant());

    public Source SourceOf(string? path) =>
        path is not null ? file.Note(new(path)) : Default ?? throw new InputException("There is no data. Give --data FILE, or set data.file in the model file.");

    public Targets Read(string? path, RunOptions run)
    {
        var source = SourceOf(path);
        var data = Read(source, path is null ? covariance : null, run);
        return panel?.Complete(data, new(source, file.Note)) ?? data;
    }

    /// <summary>A table with the columns of a moments file is one; anything else is a panel.</summary>
    private Targets Read(Source source, Source? namedCovariance, RunOptions run)
    {
        using (var table = TableReader.Open(source, Options, [.. MomentsFile.KeyColumns, "value", .. panel?.Columns ?? []]))
        {
            if (panel is not null && table.Header.Count(name => name.ToLowerInvariant() is "variable" or "cell" or "value") < 2)
                return panel.Read(table, run);
        }
        var matrix = namedCovariance ?? MomentsFile.CovarianceBeside(source);
        return MomentsFile.Read(source, Options, key => Respell(model, key), matrix is null ? null : file.Note(matrix));
    }
}
