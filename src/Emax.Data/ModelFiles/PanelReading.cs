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
