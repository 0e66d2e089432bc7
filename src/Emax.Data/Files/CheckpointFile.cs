using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace Emax.Data;

/// <summary>
/// A checkpoint on disk. It is only ever appended to, a line per step, and each line carries a checksum, so a process
/// killed in mid-write loses that one step.
/// </summary>
public sealed class CheckpointFile : ICheckpoint, IDisposable
{
    private const string Header = "emax-checkpoint", Format = "1";

    private readonly ConcurrentDictionary<string, double[]> steps = new();
    private readonly FileStream file;

    /// <summary>Opens or starts a checkpoint. One made under another <paramref name="fingerprint"/> is refused.</summary>
    /// <param name="path">The file.</param>
    /// <param name="fingerprint">Any text that changes whenever the model, the data or the options do.</param>
    public CheckpointFile(string path, string fingerprint)
    {
        try
        {
            file = new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
        }
        catch (IOException error)
        {
            throw new InputException($"The checkpoint {path} cannot be opened; another run may be using it. {error.Message}");
        }
        try
        {
            Load(path, $"{Header} {Format} {Checksum(fingerprint)}");
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>The number of steps that it holds.</summary>
    public int Count => steps.Count;

    /// <inheritdoc/>
    public double[]? Find(string key) => steps.GetValueOrDefault(Checksum(key));

    /// <inheritdoc/>
    public void Store(string key, double[] values)
    {
        string entry = $"{Checksum(key)} {Convert.ToBase64String(MemoryMarshal.AsBytes(values.AsSpan()))}";
        if (steps.TryAdd(Checksum(key), values))
            Append($"{entry} {Checksum(entry)}");
    }

    /// <inheritdoc/>
    public void Dispose() => file.Dispose();

    private static string Checksum(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 16);

    private void Load(string path, string header)
    {
        using var reader = new StreamReader(file, Encoding.ASCII, false, 1 << 16, leaveOpen: true);
        string first = reader.ReadLine() ?? "";
        if (file.Length <= header.Length && header.StartsWith(first, StringComparison.Ordinal))
        {
            file.SetLength(0);
            Append(header);
            return;
        }
        if (first != header)
        {
            throw new InputException(first.StartsWith($"{Header} {Format} ", StringComparison.Ordinal)
                ? $"The model, the data, the options or the back end have changed since {path} was written, so it cannot be resumed. Restore them, or delete it to start again."
                : $"{path} is not a checkpoint of format {Format}. It may come from a newer Emax; delete it to start again.");
        }
        while (reader.ReadLine() is { } line)
        {
            if (line.Split(' ') is [var key, var numbers, var sum] && Checksum($"{key} {numbers}") == sum)
                steps[key] = [.. MemoryMarshal.Cast<byte, double>(Convert.FromBase64String(numbers))];
        }
        // Ends a torn last line.
        Append("");
    }

    private void Append(string line)
    {
        lock (file)
            file.Write(Encoding.ASCII.GetBytes(line + "\n"));
    }
}
