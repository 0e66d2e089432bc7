namespace Emax.Models.JobSearch;

/// <summary>The timing of some data's moments, by which the model weights the quarters of each year.</summary>
internal sealed class QuarterWeights
{
    public const int PerYear = 4;

    private readonly Dictionary<(string Group, string Variable, int Year, bool IsMean), Timing?> timings = [];

    public QuarterWeights(MomentSet data)
    {
        foreach (var moment in data.Where(moment => moment.Value is not null))
        {
            var key = moment.Key;
            var timing = moment.Timing;
            if (timing is { Count: not (1 or PerYear) })
            {
                throw new InputException(
                    $"The timing of {key} has {timing.Count} numbers, "
                        + "but must have one for each of the four quarters."
                );
            }
            var distribution = (key.Group, key.Variable, key.Period, key.Cell == "mean");
            bool isFirstCell = timings.TryAdd(distribution, timing);
            if (!isFirstCell && !Equals(timings[distribution], timing))
                throw new InputException($"The timing of {key} differs from that of the distribution's other cells.");
        }
    }

    /// <summary>Null where the data does not have the moment, or does not say in which quarters it was seen.</summary>
    public Timing? Of(string group, string variable, int year, bool isMean)
    {
        var timing = timings.GetValueOrDefault((group, variable, year, isMean));
        return timing?.Count == PerYear ? timing : null;
    }
}
