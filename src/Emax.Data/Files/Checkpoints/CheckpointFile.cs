using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace Emax.Data;

/// <summary>
/// A checkpoint on disk. It is only ever appended to, a line per step, and each line carries a checksum, so a process
/// killed in mid-write loses that one step. Each release that works on it writes under a header of its own, and never
/// replays another's solves.
/// </summary>
public sealed class CheckpointFile : ICheckpoint, IKeepsOlderSearch, IDisposable
{
    private const int BufferSize = 1 << 16;

    /// <summary>The steps that this release took.</summary>
    private readonly ConcurrentDictionary<string, double[]> steps = new();

    /// <summary>Those that were taken before it last took the file over, oldest first.</summary>
    private readonly List<ReleaseSteps> older = [];

    private readonly FileStream file;

    /// <summary>What computed the steps that the file held, in order.</summary>
    private readonly List<string> earlierArithmetic = [];

    private volatile bool hasGrown;

    /// <summary>
    /// Opens or starts a checkpoint. One made under another <paramref name="fingerprint"/> is refused.
    /// </summary>
    /// <param name="path">The file.</param>
    /// <param name="fingerprint">Any text that changes whenever the model, the data or the options do.</param>
    public CheckpointFile(string path, string fingerprint)
        : this(path, new Fingerprint(fingerprint, fingerprint)) { }

    internal CheckpointFile(string path, Fingerprint fingerprint)
    {
        file = OpenExclusively(path);
        try
        {
            Load(path, fingerprint);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The number of steps that it holds.</summary>
    public int Count => OwnCount + older.Sum(release => release.Steps.Count);

    /// <summary>The number of those that this release took.</summary>
    internal int OwnCount => steps.Count;

    /// <summary>The other releases that took any.</summary>
    internal string[] OtherReleases => [.. older.Select(release => release.Release).Distinct()];

    /// <summary>Whether a step has been stored since it was opened.</summary>
    internal bool HasGrown => hasGrown;

    /// <summary>The instruction set and the BLAS of this run, which are recorded before its first step.</summary>
    internal string? Arithmetic { get; init; }

    /// <summary>What to say if stored steps were computed otherwise than this run's will be.</summary>
    internal string? MixedArithmeticNote
    {
        get
        {
            string[] others = [.. earlierArithmetic.Distinct().Where(earlier => earlier != Arithmetic)];
            if (others.Length == 0)
                return null;
            return $"The checkpoint has steps computed with {string.Join(", and with ", others)}, but this run has "
                + $"{Arithmetic}. The last digits may differ from those of an unbroken run.";
        }
    }

    /// <inheritdoc/>
    public double[]? Find(string key)
    {
        if (steps.TryGetValue(key, out double[]? own))
            return own;
        return older.Select(release => release.Reusable(key)).LastOrDefault(values => values is not null);
    }

    /// <inheritdoc/>
    public void Store(string key, double[] values)
    {
        string line = CheckpointLines.Step(key, values);
        if (!steps.TryAdd(key, values))
            return;
        lock (file)
        {
            if (!hasGrown && Arithmetic is not null)
                Append(CheckpointLines.Arithmetic(Arithmetic));
            Append(line);
            hasGrown = true;
        }
    }

    /// <inheritdoc/>
    public void Dispose() => file.Dispose();

    Resumption? IKeepsOlderSearch.Resume(Model model, Targets data, EstimationOptions options, RunOptions run) =>
        older.Count == 0 ? null : new OlderSearch(older, model, data, options, run).Resume(this);

    /// <summary>The first half of a text's SHA-256.</summary>
    internal static string Checksum(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, SHA256.HashSizeInBytes / 2);

    /// <summary>Unbuffered, so that a step is on disk as soon as it is stored.</summary>
    private static FileStream OpenExclusively(string path)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException error)
        {
            throw new InputException(
                $"The checkpoint {path} cannot be opened; another run may be using it. {error.Message}"
            );
        }
    }

    private void Load(string path, Fingerprint fingerprint)
    {
        string header = CheckpointLines.Header(fingerprint);
        using var reader = new StreamReader(file, Encoding.ASCII, false, BufferSize, leaveOpen: true);
        string firstLine = reader.ReadLine() ?? "";
        if (EndsWithin(header, firstLine) || EndsWithin(CheckpointLines.FirstFormatHeader(fingerprint), firstLine))
        {
            file.SetLength(0);
            Append(header);
            return;
        }

        string firstRelease = CheckpointLines.ReleaseIn(firstLine, fingerprint)
            ?? throw CheckpointLines.Refusal(path, firstLine);
        var releases = ReadSteps(reader, firstRelease, fingerprint);

        // Ends a torn last line.
        Append("");
        if (releases[^1].Release != Release.Current)
        {
            Append(header);
            releases.Add(new ReleaseSteps(Release.Current));
        }
        foreach (var (key, values) in releases[^1].Steps)
            steps[key] = values;
        older.AddRange(releases.SkipLast(1).Where(release => release.Steps.Count > 0));
    }

    /// <summary>Whether the file is new, or its writer was killed before it had finished this header.</summary>
    private bool EndsWithin(string header, string firstLine) =>
        file.Length <= header.Length && header.StartsWith(firstLine, StringComparison.Ordinal);

    /// <summary>The steps under each header. A line that is neither header nor whole step is passed over.</summary>
    private List<ReleaseSteps> ReadSteps(StreamReader reader, string firstRelease, Fingerprint fingerprint)
    {
        List<ReleaseSteps> releases = [new ReleaseSteps(firstRelease)];
        while (reader.ReadLine() is { } line)
        {
            if (CheckpointLines.ReleaseIn(line, fingerprint) is { } release)
                releases.Add(new ReleaseSteps(release));
            else if (CheckpointLines.StepIn(line) is { } step)
                releases[^1].Steps[step.Key] = step.Values;
            else if (CheckpointLines.ArithmeticIn(line) is { } arithmetic)
                earlierArithmetic.Add(arithmetic);
        }
        return releases;
    }

    private void Append(string line)
    {
        lock (file)
            file.Write(Encoding.ASCII.GetBytes(line + "\n"));
    }
}
