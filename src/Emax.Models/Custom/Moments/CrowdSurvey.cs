namespace Emax.Models.Custom;

/// <summary>Measures some of a model's moments in one type's crowds, period after period.</summary>
internal sealed class CrowdSurvey
{
    private readonly Situation situation;
    private readonly MomentMeter[] meters;
    private readonly MomentMeter[] ofStates;
    private readonly MomentMeter[] ofMoves;
    private readonly WealthMeter[] ofWealth;

    /// <param name="life">What the crowds live.</param>
    /// <param name="moments">Those to measure.</param>
    /// <param name="type">Has the parameters of the moments' formulas.</param>
    public CrowdSurvey(Life life, MomentDefinition[] moments, PersonType type)
    {
        var model = life.Model;
        situation = new(model, type);
        meters = Array.ConvertAll(moments, moment => new MomentMeter(moment, situation));
        ofMoves = Array.FindAll(meters, meter => meter.Moment.LooksBack);
        var needWealth = Array.FindAll(meters, meter => meter.Moment.Inputs.HasFlag(Inputs.Wealth));
        ofWealth = Array.ConvertAll(needWealth, meter => new WealthMeter(meter, situation, life));
        ofStates = [.. meters.Except(ofMoves).Except(needWealth)];

        var lookedBackAt = model.Slots.PositionsIn(Inputs.Before, ofMoves.SelectMany(meter => meter.Moment.Formulas));
        OriginMask = ofMoves.Length == 0 ? null : model.States.MaskOf(lookedBackAt);
    }

    /// <summary>The bits of the states that moments look back at; null if none does.</summary>
    public long? OriginMask { get; }

    /// <inheritdoc cref="WealthMeter.ReadsMasses"/>
    public bool ReadsMasses => Array.Exists(ofWealth, meter => meter.ReadsMasses);

    /// <inheritdoc cref="WealthMeter.ReadsSavings"/>
    public bool ReadsSavings => Array.Exists(ofWealth, meter => meter.ReadsSavings);

    /// <summary>By moment.</summary>
    public List<CellTally>[] Tallies => Array.ConvertAll(meters, meter => meter.Tallies);

    public void Measure(Crowd crowd)
    {
        situation.Period = crowd.Period;
        foreach (var meter in meters)
        {
            if (crowd.Traced is not null || !meter.Moment.LooksBack)
                meter.Begin(crowd.Period);
        }

        long[] lived = crowd.Rules.Stage.Layer.Lived;
        for (int state = 0; state < lived.Length; state++)
        {
            situation.SetState(lived[state]);
            foreach (var meter in ofStates)
                meter.Observe(crowd.Totals[state].mass);
            foreach (var meter in ofWealth)
                meter.Observe(crowd, state);
        }
        foreach (var meter in ofWealth)
            meter.Finish(crowd.Rules.Stage.Now);
        if (crowd.Traced is { } traced)
            MeasureMoves(traced, lived, crowd.Flows);
    }

    private void MeasureMoves(TracedGraph traced, long[] lived, double[] flows)
    {
        for (int menu = 0; menu < flows.Length; menu++)
        {
            situation.SetStateBefore(traced.Origins[menu]);
            situation.SetState(lived[traced.Graph.Menus[menu].state]);
            foreach (var meter in ofMoves)
                meter.Observe(flows[menu]);
        }
    }
}
