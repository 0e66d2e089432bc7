using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>All that is kept of one type once it is solved.</summary>
/// <param name="Type">Its parameters.</param>
/// <param name="Tallies">By moment.</param>
/// <param name="ShareAtTop">The largest share of it at the top of the wealth grid in any observed period.</param>
internal sealed record TypeResult(PersonType Type, List<CellTally>[] Tallies, double ShareAtTop)
{
    public static TypeResult Of(Policy policy)
    {
        var life = policy.Life;
        var survey = new CrowdSurvey(life);
        double shareAtTop = 0;
        using var pass = new ForwardPass(policy) { OriginMask = survey.OriginMask };
        foreach (var (rules, period) in pass.Observed())
        {
            var crowd = pass.Step(rules, period);
            survey.Measure(crowd);
            shareAtTop = Math.Max(shareAtTop, AtTop(life.Shape, crowd));
        }
        return new(life.Type, survey.Tallies, shareAtTop);
    }

    private static double AtTop(RowShape shape, Crowd crowd)
    {
        double share = 0;
        for (int state = 0; shape.Points > 1 && state < crowd.Rules.Stage.States.Length; state++)
            share += shape.Row(crowd.Mass, state)[^1];
        return share;
    }
}
