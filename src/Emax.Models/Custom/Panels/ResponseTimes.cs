using System.Runtime.InteropServices;

namespace Emax.Models.Custom;

/// <summary>
/// In which of the periods that a moment pools a panel observes it. People come and go, so the model must weight its
/// own periods as the panel does, or it would pool other ages.
/// </summary>
internal sealed class ResponseTimes(int people)
{
    private readonly List<Response>?[] responses = new List<Response>?[people];

    /// <summary>The long run has one period, and so no timing.</summary>
    public void Add(int person, Response response)
    {
        if (response.Period > 0)
            (responses[person] ??= []).Add(response);
    }

    /// <summary>By a moment's name and period, where the periods that it pools are not observed alike.</summary>
    public Dictionary<(string Name, int Period), Timing> Among(int[] sample, MomentDefinition[] moments, int? observed)
    {
        var sums = new Dictionary<(int Moment, int Period), (double Asked, double Counted, double Known)>();
        foreach (var (m, period, weight, counts, isKnown) in sample.SelectMany(person => responses[person] ?? []))
        {
            ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, (m, period), out _);
            sum.Asked += weight;
            sum.Counted += counts ? weight : 0;
            sum.Known += isKnown ? weight : 0;
        }

        // Those whose condition is known, less the share of the counted whose value is missing.
        double WeightOf(int m, int period) =>
            sums.TryGetValue((m, period), out var sum)
                ? sum.Asked * (sum.Counted > 0 ? sum.Known / sum.Counted : 1)
                : 0;
        var timings = new Dictionary<(string, int), Timing>();
        foreach (var (m, moment) in moments.Index())
        {
            foreach (var pooled in Enumerable.Range(1, observed ?? 0).GroupBy(moment.PeriodOf))
            {
                var timing = new Timing(pooled.Select(period => WeightOf(m, period)));
                if (!timing.IsEven)
                    timings[(moment.Name, pooled.Key)] = new(timing.Weights());
            }
        }
        return timings;
    }
}

/// <summary>A row in which it is known whether a moment's condition holds, and perhaps its value too.</summary>
internal readonly record struct Response(int Moment, int Period, double Weight, bool Counts, bool IsKnown);
