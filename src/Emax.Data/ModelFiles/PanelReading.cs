namespace Emax.Data;

/// <summary>How a kind of model turns a panel into its moments. <see cref="PanelReader.Moments"/> makes one.</summary>
public sealed class PanelReading
{
    internal PanelReading(PanelMapping mapping, Func<TableReader, RunOptions, Targets> read)
    {
        Mapping = mapping;
        Read = read;
    }

    internal PanelMapping Mapping { get; }

    /// <summary>Columns that mark a table of the kind's own, which it reads too but which is no panel.</summary>
    internal IReadOnlyList<string> OwnTableColumns { get; init; } = [];

    /// <summary>The names that the header is expected to have.</summary>
    internal IEnumerable<string> Columns => [.. Mapping.Names, .. OwnTableColumns];

    internal Func<TableReader, RunOptions, Targets> Read { get; }

    /// <summary>
    /// Adds what the model needs to know of how moments were observed, be they a panel's or a moments file's.
    /// </summary>
    internal Func<Targets, DataOrigin, Targets> Complete { get; init; } = (data, _) => data;

    internal bool IsOwnTable(TableReader table) => OwnTableColumns.Any(name => table.Find(name) >= 0);
}

/// <summary>The file that data came from, and how to record another as an input.</summary>
internal sealed record DataOrigin(Source Source, Func<Source, Source> Note);
