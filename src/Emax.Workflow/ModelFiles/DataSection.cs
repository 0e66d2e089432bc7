namespace Emax.Data;

/// <summary>A model file's <c>[data]</c>: where the data is, and how to read it.</summary>
internal sealed class DataSection
{
    /// <summary>The keys that any table may need, be it a moments file or a panel.</summary>
    private static readonly string[] TableKeys =
    [
        "file",
        "covariance",
        "decimal",
        "encoding",
        "sheet",
        "entry",
        MomentLayout.Key,
    ];

    private readonly InputFiles files;
    private readonly Model model;
    private readonly Source? covariance;
    private readonly MomentLayout layout;
    private readonly PanelReading? panel;
    private readonly WideSection? wide;

    public DataSection(ModelInput file, Model model)
    {
        files = file.Files;
        this.model = model;
        var data = file.Data.Only([.. TableKeys, WideSection.Key, .. file.Kind.DataKeys.Union(PanelMapping.Keys)]);
        Options = TableOptions.Of(file.Root);
        layout = MomentLayout.In(data, model.Selected);
        Default = data["file"] is { } path ? file.Open(path) : null;
        covariance = data["covariance"] is { } matrix ? file.Open(matrix) : null;
        panel = file.Kind.Panel(file, model);

        // Without a panel, its keys would be passed over in silence.
        if (panel is null)
            data.Only([.. TableKeys, .. file.Kind.DataKeys]);
        else
            wide = WideSection.In(data, panel.Mapping.UsualTime);
    }

    public Source? Default { get; }

    public TableOptions Options { get; }

    /// <summary>Data may spell names in any letter case; a model's variables and cells are in lower case.</summary>
    public static MomentKey Respell(Model model, MomentKey key)
    {
        string? group = model.Groups.FirstOrDefault(name => name.Equals(key.Group, StringComparison.OrdinalIgnoreCase));
        return new(group ?? key.Group, key.Variable.ToLowerInvariant(), key.Period, key.Cell.ToLowerInvariant());
    }

    /// <summary>The data at <paramref name="path"/>, or else the file's own.</summary>
    public Source SourceOf(string? path)
    {
        if (path is not null)
            return files.Note(new(path));
        return Default
            ?? throw new InputException("There is no data. Give --data FILE, or set data.file in the model file.");
    }

    public Targets Read(string? path, RunOptions run)
    {
        var source = SourceOf(path);
        var data = ReadIfPanel(source, run) ?? ReadMoments(source, path is null ? covariance : null);
        return panel?.Complete(data, new(source, files.Note)) ?? data;
    }

    private bool HasColumnsOfMoments(TableReader table)
    {
        string[] telling = ["variable", "cell", "value"];
        return telling.Count(role => table.Header.Contains(layout.HeaderOf(role), StringComparer.OrdinalIgnoreCase))
            >= 2;
    }

    /// <summary>A table with the columns of a moments file is one; anything else is a panel.</summary>
    private Targets? ReadIfPanel(Source source, RunOptions run)
    {
        if (panel is null)
            return null;
        using var table = Open(source, panel);
        return HasColumnsOfMoments(table) ? null : panel.Read(table, run);
    }

    /// <summary>A wide panel is made long.</summary>
    private TableReader Open(Source source, PanelReading reading)
    {
        var file = TableReader.Open(source, Options, [.. MomentsFile.KeyColumns, "value", .. reading.Columns]);
        try
        {
            bool isPanel = !HasColumnsOfMoments(file) && !reading.IsOwnTable(file);
            var table = isPanel && wide is not null ? wide.Reshape(file) : file;
            table.Reopen = () => Open(source, reading);
            return table;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private Targets ReadMoments(Source source, Source? namedCovariance)
    {
        var matrix = namedCovariance ?? MomentsFile.CovarianceBeside(source);
        if (matrix is not null)
            files.Note(matrix);
        return MomentsFile.Read(source, Options, key => Respell(model, key), matrix, layout);
    }
}
