namespace Emax.Models.JobSearch;

/// <summary>
/// Finds the timing of a panel's moments. A variable's share in a quarter is the share of people interviewed then,
/// times the rate at which it is observed among the interviewed who are at risk of it.
/// </summary>
internal sealed class CareerTiming
{
    private readonly PanelDesign design;
    private readonly double[] interviewed;
    private readonly ResponseRate wage,
        wealth,
        separationReason,
        changeReason;

    /// <summary>By gap: who is next seen that much later, among everyone, the unemployed and the employed.</summary>
    private readonly (ResponseRate Anyone, ResponseRate Unemployed, ResponseRate Employed)[] moves;

    private double population;

    public CareerTiming(PanelDesign design, int quarters)
    {
        ResponseRate Rate() => new(quarters);
        this.design = design;
        interviewed = new double[quarters];
        (wage, wealth, separationReason, changeReason) = (Rate(), Rate(), Rate(), Rate());
        moves = Array.ConvertAll(design.Gaps, _ => (Rate(), Rate(), Rate()));
    }

    public void Add(ReadOnlySpan<Observation> career)
    {
        double heaviest = 0;
        for (int i = 0; i < career.Length && career[i].Quarter <= interviewed.Length; i++)
        {
            ref readonly var now = ref career[i];
            int time = now.Quarter - 1;
            heaviest = Math.Max(heaviest, now.Weight);
            interviewed[time] += now.Weight;
            wealth.Add(time, !double.IsNaN(now.Wealth), now.Weight);
            if (now.Employed)
                wage.Add(time, !double.IsNaN(now.Wage), now.Weight);
            // The last interview is its own next, at a gap of nothing.
            AddMove(now, career[Math.Min(i + 1, career.Length - 1)]);
        }
        population += heaviest;
    }

    public Timing Of(MomentKey key)
    {
        var quarters = Enumerable.Range(QuarterWeights.PerYear * (key.Period - 1), QuarterWeights.PerYear);
        var shares = quarters.Select(time => interviewed[time] / population * RateOf(key.Variable, time));
        return new(design.QuartersAreKnown ? shares : [shares.Sum()]);
    }

    private void AddMove(in Observation now, in Observation next)
    {
        int time = now.Quarter - 1,
            gap = next.Quarter - now.Quarter;
        bool isSeen = design.SeesMove(now, next);
        for (int k = 0; k < moves.Length; k++)
        {
            bool atThisGap = gap == design.Gaps[k];
            moves[k].Anyone.Add(time, atThisGap, now.Weight);
            (now.Employed ? moves[k].Employed : moves[k].Unemployed).Add(time, atThisGap && isSeen, now.Weight);
        }
        if (gap == 1 && now.Employed && isSeen && !design.IsSameJob(now, next))
            (next.Employed ? changeReason : separationReason).Add(time, now.Reason != Reason.Unknown, now.Weight);
    }

    private double RateOf(string variable, int time) =>
        variable switch
        {
            "status" => 1,
            "wage" => wage.At(time),
            "wealth" => wealth.At(time),
            "separation_reason" => MoveRate(1, employed: true, time) * separationReason.At(time),
            "job_change_reason" => MoveRate(1, employed: true, time) * changeReason.At(time),
            _ => MoveRate(
                YearlyMoments.GapOf(variable) ?? 1,
                employed: !PanelDesign.IsFromUnemployment(variable),
                time
            ),
        };

    private double MoveRate(int gap, bool employed, int time)
    {
        var rates = moves[Array.IndexOf(design.Gaps, gap)];
        return (employed ? rates.Employed : rates.Unemployed).Measured(time) ?? rates.Anyone.At(time);
    }
}
