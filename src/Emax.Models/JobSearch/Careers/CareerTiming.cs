namespace Emax.Models.JobSearch;

/// <summary>
/// Finds the timing of a panel's moments. A variable's share in a quarter is the share of people interviewed then,
/// times the rate at which it is observed among the interviewed who are at risk of it. Times are quarters from 0.
/// </summary>
internal sealed class CareerTiming(PanelDesign design, int quarters, IReadOnlyList<int> lags)
{
    private readonly double[] interviewed = new double[quarters];
    private readonly ResponseRate wage = new(quarters);
    private readonly ResponseRate wealth = new(quarters);
    private readonly ResponseRate separationReason = new(quarters);
    private readonly ResponseRate changeReason = new(quarters);

    /// <summary>One for each of the design's gaps.</summary>
    private readonly FollowUp[] followUps = Array.ConvertAll(design.Gaps, _ => new FollowUp(quarters));

    /// <summary>By lag, the rate at which the employed have a wage, and are seen later with one or out of work.</summary>
    private readonly Dictionary<int, ResponseRate> wagePairs = lags.ToDictionary(
        lag => lag,
        _ => new ResponseRate(quarters)
    );

    /// <summary>Each person counts with their largest weight, so that no quarter's share is above 1.</summary>
    private double population;

    public void Add(ReadOnlySpan<Observation> career)
    {
        double largestWeight = 0;
        for (int i = 0; i < career.Length && career[i].Quarter <= interviewed.Length; i++)
        {
            ref readonly var now = ref career[i];
            int time = now.Quarter - 1;
            largestWeight = Math.Max(largestWeight, now.Weight);
            interviewed[time] += now.Weight;
            wealth.Add(time, !double.IsNaN(now.Wealth), now.Weight);
            if (now.Employed)
                wage.Add(time, !double.IsNaN(now.Wage), now.Weight);
            if (now.Employed && wagePairs.Count > 0)
                AddWagePairs(career, i);
            // The last interview is its own next, at a gap of nothing.
            AddMove(now, career[Math.Min(i + 1, career.Length - 1)]);
        }
        population += largestWeight;
    }

    public Timing Of(MomentKey key)
    {
        var times = Enumerable.Range(QuarterWeights.PerYear * (key.Period - 1), QuarterWeights.PerYear);
        var shares = times.Select(time => interviewed[time] / population * RateOf(key.Variable, time));
        return new(design.QuartersAreKnown ? shares : [shares.Sum()]);
    }

    private void AddWagePairs(ReadOnlySpan<Observation> career, int i)
    {
        foreach (var (lag, rate) in wagePairs)
        {
            bool answersLater =
                SpreadMoments.Later(career, i, lag) is { } later
                && (career[later].HasLogWage || !career[later].Employed);
            rate.Add(career[i].Quarter - 1, career[i].HasLogWage && answersLater, career[i].Weight);
        }
    }

    private void AddMove(in Observation now, in Observation next)
    {
        int time = now.Quarter - 1;
        int gap = next.Quarter - now.Quarter;
        for (int k = 0; k < followUps.Length; k++)
        {
            bool atThisGap = gap == design.Gaps[k];
            followUps[k].Anyone.Add(time, atThisGap, now.Weight);
            followUps[k].Among(now.Employed).Add(time, atThisGap, now.Weight);
        }

        if (gap == 1 && design.EndsJob(now, next))
        {
            var reason = next.Employed ? changeReason : separationReason;
            reason.Add(time, now.Reason != Reason.Unknown, now.Weight);
        }
    }

    private double RateOf(string variable, int time) =>
        variable switch
        {
            MomentNames.Status => 1,
            MomentNames.Wage => wage.At(time),
            MomentNames.Wealth => wealth.At(time),
            MomentNames.SeparationReason => MoveRate(gap: 1, employed: true, time) * separationReason.At(time),
            MomentNames.JobChangeReason => MoveRate(gap: 1, employed: true, time) * changeReason.At(time),
            _ when MomentNames.LagOf(variable) is { } lag => wagePairs[lag].At(time),
            _ => MoveRate(MomentNames.QuartersOf(variable), employed: !MomentNames.IsFromUnemployment(variable), time),
        };

    /// <summary>Where those of one status do not give the rate, everyone's stands in.</summary>
    private double MoveRate(int gap, bool employed, int time)
    {
        var followUp = followUps[Array.IndexOf(design.Gaps, gap)];
        return followUp.Among(employed).Measured(time) ?? followUp.Anyone.At(time);
    }

    /// <summary>The rate at which people are next seen one gap later.</summary>
    private readonly struct FollowUp(int quarters)
    {
        private readonly ResponseRate ofUnemployed = new(quarters);
        private readonly ResponseRate ofEmployed = new(quarters);

        public ResponseRate Anyone { get; } = new(quarters);

        public ResponseRate Among(bool employed) => employed ? ofEmployed : ofUnemployed;
    }
}
