namespace Emax.Models.JobSearch;

/// <summary>The timing of some data's moments, by which the model weights the quarters of each year.</summary>
internal sealed class QuarterWeights
{
    public const int PerYear = 4;

    /// <summary>The cell that stands for all the shares of a distribution, which have one timing.</summary>
    public const string AllShares = "";

    private readonly Dictionary<MomentKey, Timing?> timings = [];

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
            var distribution = MomentNames.IsShareCell(key.Cell) ? key with { Cell = AllShares } : key;
            bool isFirstCell = timings.TryAdd(distribution, timing);
            if (!isFirstCell && !Equals(timings[distribution], timing))
                throw new InputException($"The timing of {key} differs from that of the distribution's other cells.");
        }
    }

    public static Timing Even { get; } = new([1, 1, 1, 1]);

    /// <summary>Null where the data does not have the moment, or does not say in which quarters it was seen.</summary>
    public Timing? Of(MomentKey key)
    {
        var timing = timings.GetValueOrDefault(key);
        return timing?.Count == PerYear ? timing : null;
    }

    /// <summary>By quarter of the year, 1 if the data follows anyone from it and else 0.</summary>
    public Timing FollowedQuarters()
    {
        Timing[] spans =
        [
            .. timings.Keys.Where(key => MomentNames.NeedsCohort(key.Variable)).Select(key => Of(key) ?? Even),
        ];
        if (spans.Length == 0)
            return Even;
        return new(Enumerable.Range(0, PerYear).Select(quarter => spans.Any(timing => timing[quarter] > 0) ? 1.0 : 0));
    }
}
