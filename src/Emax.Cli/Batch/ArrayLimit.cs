using System.Globalization;
using System.Text.RegularExpressions;

namespace Emax.Cli;

/// <summary>The most workers that the cluster allows in one job array.</summary>
/// <param name="Setting">Slurm's name for the limit.</param>
/// <param name="Size">Its value.</param>
internal sealed partial record ArrayLimit(string Setting, int Size)
{
    /// <summary>Null if the cluster does not tell.</summary>
    public static ArrayLimit? OfCluster()
    {
        if (!SlurmPrograms.IsOnPath("scontrol"))
            return null;
        try
        {
            string configuration = SlurmPrograms.Call("scontrol", ".", "show", "config");
            return Limits().Matches(configuration).Select(Parse).MinBy(limit => limit.Size);
        }
        catch (IOException)
        {
            return null;
        }
    }

    public void Require(int workers)
    {
        if (Size == 0)
            throw new InputException($"This cluster allows no job arrays ({Setting} is 0). Use --local inside a job.");
        if (workers > Size)
        {
            throw new InputException(
                $"--workers asks for an array of {workers}, but this cluster's {Setting} is {Size}. "
                    + $"Give --workers {Size} or fewer; each worker then runs several tasks."
            );
        }
    }

    private static ArrayLimit Parse(Match setting) =>
        new(setting.Groups[1].Value, int.Parse(setting.Groups[2].Value, CultureInfo.InvariantCulture));

    [GeneratedRegex(@"\b(MaxArraySize|max_array_tasks) *= *([0-9]{1,9})\b")]
    private static partial Regex Limits();
}
