namespace Emax.Data;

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
        var table = file.Root.Section(
            "data",
            ["file", "covariance", "decimal", "encoding", "sheet", .. file.Kind.DataKeys]
        );
        Options = TableOptions.Of(file.Root);
        Default = table["file"] is { } path ? file.Open(path) : null;
        covariance = table["covariance"] is { } matrix ? file.Open(matrix) : null;
        panel = file.Kind.Panel(table, model, file.Open);
    }

    public Source? Default { get; }

    public TableOptions Options { get; }

    /// <summary>Data may spell names in any letter case; the bundled models' own are in lower case.</summary>
    public static MomentKey Respell(Model model, MomentKey key) =>
        new(
            model.Groups.FirstOrDefault(group => group.Equals(key.Group, StringComparison.OrdinalIgnoreCase))
                ?? key.Group,
            key.Variable.ToLowerInvariant(),
            key.Period,
            key.Cell.ToLowerInvariant()
        );

    public Source SourceOf(string? path) =>
        path is not null
            ? file.Note(new(path))
            : Default
                ?? throw new InputException("There is no data. Give --data FILE, or set data.file in the model file.");

    public Targets Read(string? path, RunOptions run)
    {
        var source = SourceOf(path);
        var data = Read(source, path is null ? covariance : null, run);
        return panel?.Complete(data, new(source, file.Note)) ?? data;
    }

    /// <summary>A table with the columns of a moments file is one; anything else is a panel.</summary>
    private Targets Read(Source source, Source? namedCovariance, RunOptions run)
    {
        using (
            var table = TableReader.Open(source, Options, [.. MomentsFile.KeyColumns, "value", .. panel?.Columns ?? []])
        )
        {
            if (
                panel is not null
                && table.Header.Count(name => name.ToLowerInvariant() is "variable" or "cell" or "value") < 2
            )
                return panel.Read(table, run);
        }
        var matrix = namedCovariance ?? MomentsFile.CovarianceBeside(source);
        return MomentsFile.Read(source, Options, key => Respell(model, key), matrix is null ? null : file.Note(matrix));
    }
}
