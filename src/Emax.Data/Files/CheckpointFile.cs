using System.Collections.Concurrent;
using System.Runtime.InteropServices;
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
    private const string Magic = "emax-checkpoint",
        FirstFormat = "1",
        Format = "2";

    private readonly ConcurrentDictionary<string, double[]> steps = new();
    private readonly List<ReleaseSteps> older = [];
    private readonly FileStream file;

    /// <summary>Opens or starts a checkpoint. One made under another <paramref name="fingerprint"/> is refused.</summary>
    /// <param name="path">The file.</param>
    /// <param name="fingerprint">Any text that changes whenever the model, the data or the options do.</param>
    public CheckpointFile(string path, string fingerprint)
        : this(path, new Fingerprint(fingerprint, fingerprint)) { }

    internal CheckpointFile(string path, Fingerprint fingerprint)
    {
        try
        {
            file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException error)
        {
            throw new InputException(
                $"The checkpoint {path} cannot be opened; another run may be using it. {error.Message}"
            );
        }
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

    /// <inheritdoc/>
    public double[]? Find(string key) =>
        steps.GetValueOrDefault(key)
        ?? older.Select(release => release.Reusable(key)).LastOrDefault(values => values is not null);

    /// <inheritdoc/>
    public void Store(string key, double[] values)
    {
        string entry = $"{Uri.EscapeDataString(key)} {Convert.ToBase64String(MemoryMarshal.AsBytes(values.AsSpan()))}";
        if (steps.TryAdd(key, values))
            Append($"{entry} {Checksum(entry)}");
    }

    /// <inheritdoc/>
    public void Dispose() => file.Dispose();

    Resumption? IKeepsOlderSearch.Resume(Model model, Targets data, EstimationOptions options, RunOptions run) =>
        older.Count == 0 ? null : new OlderSearch(older, model, data, options, run).Resume(this);

    internal static string Checksum(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);

    /// <summary>The steps that a header opens; null if the line is no header with this fingerprint.</summary>
    private static ReleaseSteps? Opened(string[] words, Fingerprint fingerprint) =>
        words switch
        {
            [Magic, FirstFormat, var sum] when sum == Checksum(fingerprint.OfFirstRelease) => new(Release.First),
            [Magic, Format, var release, var sum] when sum == Checksum(fingerprint.Current) => new(release),
            _ => null,
        };

    private static InputException Refusal(string path, string[] header) =>
        new(
            header is [Magic, FirstFormat or Format, ..]
                ? $"The model, the data, the options or the back end have changed since {path} was written, so it cannot be "
                    + "resumed. Restore them, or delete it to start again."
                : $"{path} is not a checkpoint of format {FirstFormat} or {Format}. It may come from a newer Emax; "
                    + "delete it to start again."
        );

    private void Load(string path, Fingerprint fingerprint)
    {
        string header = $"{Magic} {Format} {Release.Current} {Checksum(fingerprint.Current)}";
        string firstHeader = $"{Magic} {FirstFormat} {Checksum(fingerprint.OfFirstRelease)}";
        using var reader = new StreamReader(file, Encoding.ASCII, false, 1 << 16, leaveOpen: true);
        string first = reader.ReadLine() ?? "";
        bool IsTorn(string whole) => file.Length <= whole.Length && whole.StartsWith(first, StringComparison.Ordinal);
        if (IsTorn(header) || IsTorn(firstHeader))
        {
            file.SetLength(0);
            Append(header);
            return;
        }

        List<ReleaseSteps> releases = [Opened(first.Split(' '), fingerprint) ?? throw Refusal(path, first.Split(' '))];
        while (reader.ReadLine()?.Split(' ') is { } words)
        {
            if (Opened(words, fingerprint) is { } next)
                releases.Add(next);
            else if (words is [var key, var numbers, var sum] && Checksum($"{key} {numbers}") == sum)
                releases[^1].Steps[Uri.UnescapeDataString(key)] = Decoded(numbers);
        }
        // Ends a torn last line.
        Append("");
        if (releases[^1].Release != Release.Current)
        {
            Append(header);
            releases.Add(new(Release.Current));
        }
        foreach (var (key, values) in releases[^1].Steps)
            steps[key] = values;
        older.AddRange(releases.SkipLast(1).Where(release => release.Steps.Count > 0));
    }

    private static double[] Decoded(string numbers) =>
        [.. MemoryMarshal.Cast<byte, double>(Convert.FromBase64String(numbers))];

    private void Append(string line)
    {
        lock (file)
            file.Write(Encoding.ASCII.GetBytes(line + "\n"));
    }
}
