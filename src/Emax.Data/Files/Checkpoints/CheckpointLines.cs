using System.Runtime.InteropServices;
using static Emax.Data.CheckpointFile;

namespace Emax.Data;

/// <summary>
/// The lines of a checkpoint. A header is <c>emax-checkpoint 2 RELEASE CHECKSUM</c>, or in the first format
/// <c>emax-checkpoint 1 CHECKSUM</c>, with the checksum of the fingerprint. A step is <c>KEY NUMBERS CHECKSUM</c>,
/// with the key escaped as in a URL and the numbers' bytes in Base64. A line <c>emax-arithmetic TEXT;</c> says
/// what computed the steps after it; earlier releases pass over it.
/// </summary>
internal static class CheckpointLines
{
    private const string Magic = "emax-checkpoint";
    private const string ArithmeticMark = "emax-arithmetic";
    private const string FirstFormat = "1";
    private const string Format = "2";

    public static string Header(Fingerprint fingerprint) =>
        $"{Magic} {Format} {Release.Current} {Checksum(fingerprint.Current)}";

    public static string FirstFormatHeader(Fingerprint fingerprint) =>
        $"{Magic} {FirstFormat} {Checksum(fingerprint.OfFirstRelease)}";

    public static bool IsOfFirstFormat(string header) => header.Split(' ') is [Magic, FirstFormat, _];

    public static string Step(string key, double[] values)
    {
        string numbers = Convert.ToBase64String(MemoryMarshal.AsBytes(values.AsSpan()));
        string entry = $"{Uri.EscapeDataString(key)} {numbers}";
        return $"{entry} {Checksum(entry)}";
    }

    /// <summary>The semicolon tells a whole line from a torn one.</summary>
    public static string Arithmetic(string text) => $"{ArithmeticMark} {text};";

    /// <summary>Null if the line is of another kind, or is torn.</summary>
    public static string? ArithmeticIn(string line) =>
        line.Split(' ', 2) is [ArithmeticMark, [.. var text, ';']] ? text : null;

    /// <summary>The release that wrote a header; null if the line is no header with this fingerprint.</summary>
    public static string? ReleaseIn(string line, Fingerprint fingerprint) =>
        line.Split(' ') switch
        {
            [Magic, FirstFormat, var sum] when sum == Checksum(fingerprint.OfFirstRelease) => Release.First,
            [Magic, Format, var release, var sum] when sum == Checksum(fingerprint.Current) => release,
            _ => null,
        };

    /// <summary>Null if the line is no step, or is torn or damaged.</summary>
    public static (string Key, double[] Values)? StepIn(string line)
    {
        if (line.Split(' ') is not [var key, var numbers, var sum] || sum != Checksum($"{key} {numbers}"))
            return null;
        double[] values = [.. MemoryMarshal.Cast<byte, double>(Convert.FromBase64String(numbers))];
        return (Uri.UnescapeDataString(key), values);
    }

    /// <summary>Why a file that starts with this line cannot be resumed.</summary>
    public static InputException Refusal(string path, string firstLine)
    {
        if (firstLine.Split(' ') is [Magic, FirstFormat or Format, ..])
        {
            return new InputException(
                $"The model, the data, the options or the back end have changed since {path} was written, "
                    + "so it cannot be resumed. Restore them, or delete it to start again."
            );
        }
        return new InputException(
            $"{path} is not a checkpoint of format {FirstFormat} or {Format}. It may come from a newer Emax; "
                + "delete it to start again."
        );
    }
}
