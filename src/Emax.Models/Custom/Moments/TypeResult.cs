using System.Collections.Concurrent;
using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>All that is kept of one type once it is solved.</summary>
/// <param name="Type">Its parameters.</param>
/// <param name="Tallies">By moment.</param>
/// <param name="ShareAtTop">The largest share of it at the top of the wealth grid in any observed period.</param>
internal sealed record TypeResult(PersonType Type, List<CellTally>[] Tallies, double ShareAtTop)
{
    /// <summary>The expected value of the whole life.</summary>
    public double Welfare { get; init; }

    /// <summary>Whether the discounted sums were made. Otherwise their tallies are empty.</summary>
    public bool HasSums { get; init; }

    /// <summary>
    /// By the parameters of a reform, its moments if nobody responded. Solutions that share it share these.
    /// </summary>
    public ConcurrentDictionary<string, TypeResult> WithoutResponse { get; } = [];

    /// <summary>Its <see cref="LifetimeUtility.StakeInConsumption"/>, which only a baseline needs.</summary>
    public Lazy<double> Stake { get; init; } = new(double.NaN);

    /// <param name="policy">With the rules of the whole life, if sums are made.</param>
    /// <param name="makesSums">Whether they are.</param>
    /// <param name="measured">Has the parameters of the moments' formulas.</param>
    public static TypeResult Of(Policy policy, bool makesSums, PersonType measured)
    {
        var life = policy.Life;
        var moments = life.Model.Moments;
        var survey = new CrowdSurvey(life, Array.FindAll(moments, moment => !moment.IsSum), measured);
        double shareAtTop = 0;
        using var pass = new ForwardPass(policy) { OriginMask = survey.OriginMask };
        foreach (var (rules, period) in pass.Observed())
        {
            var crowd = pass.Step(rules, period);
            survey.Measure(crowd);
            shareAtTop = Math.Max(shareAtTop, AtTop(life.Shape, crowd));
        }

        var ofPeriods = new Queue<List<CellTally>>(survey.Tallies);
        List<CellTally> SumOf(MomentDefinition moment) => makesSums ? Summed(policy, moment, measured) : [];
        var tallies = Array.ConvertAll(moments, moment => moment.IsSum ? SumOf(moment) : ofPeriods.Dequeue());
        return new(life.Type, tallies, shareAtTop) { Welfare = LifetimeUtility.Of(policy), HasSums = makesSums };
    }

    private static List<CellTally> Summed(Policy policy, MomentDefinition moment, PersonType measured)
    {
        var survey = new CrowdSurvey(policy.Life, [moment], measured);
        using var pass = new DiscountedPass(policy, moment.Discount);
        foreach (var crowd in pass.Crowds())
            survey.Measure(crowd);
        return survey.Tallies[0];
    }

    private static double AtTop(RowShape shape, Crowd crowd)
    {
        double share = 0;
        for (int state = 0; shape.Points > 1 && state < crowd.Rules.Stage.States.Length; state++)
            share += shape.Row(crowd.Mass, state)[^1];
        return share;
    }
}
