namespace Emax.Data;

/// <summary>How a kind of model turns a panel into its moments. <see cref="PanelReader.Moments"/> makes one.</summary>
public sealed class PanelReading
{
    internal PanelReading(IEnumerable<string> columns, Func<TableReader, RunOptions, Targets> read)
    {
        Columns = columns;
        Read = read;
    }

    /// <summary>The names that the panel's header is expected to have.</summary>
    internal IEnumerable<string> Columns { get; }

    internal Func<TableReader, RunOptions, Targets> Read { get; }

    /// <summary>
    /// Adds what the model needs to know of how moments were observed, be they a panel's or a moments file's.
    /// </summary>
    internal Func<Targets, DataOrigin, Targets> Complete { get; init; } = (data, _) => data;
}

/// <summary>The file that data came from, and how to record another as an input.</summary>
internal sealed record DataOrigin(Source Source, Func<Source, Source> Note);
