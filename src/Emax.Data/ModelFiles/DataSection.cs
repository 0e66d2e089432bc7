namespace Emax.Data;

/// <summary>A model file's <c>[data]</c>: where the data is, and how to read it.</summary>
internal sealed class DataSection
{
    private readonly ModelFile file;
    private readonly TableOptions options;
    private readonly Source? covariance;

    public DataSection(ModelFile file)
    {
        this.file = file;
        var table = file.Root.Section("data", "file", "covariance", "decimal", "encoding", "sheet");
        options = new(table["decimal"]?.Choice<DecimalMark>(), table["encoding"]?.Words, table["sheet"]?.Words);
        Default = table["file"] is { } path ? file.Open(path) : null;
        covariance = table["covariance"] is { } matrix ? file.Open(matrix) : null;
    }

    public Source? Default { get; }

    public Targets Read(string? path, RunOptions run)
    {
        run.Cancellation.ThrowIfCancellationRequested();
        var source = path is not null ? file.Note(new(path)) : Default ?? throw new InputException("There is no data. Give --data FILE, or set data.file in the model file.");
        var matrix = (path is null ? covariance : null) ?? MomentsFile.CovarianceBeside(source);
        return MomentsFile.Read(source, options, file.Respell, matrix is null ? null : file.Note(matrix));
    }
}
