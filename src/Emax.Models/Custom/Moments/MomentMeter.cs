namespace Emax.Models.Custom;

/// <summary>One type's tally of a moment, in one of the model's periods and at one value of its <c>by</c>.</summary>
internal sealed record CellTally(int Period, double Cell, Tally Tally);

/// <summary>Measures one moment in the situations that it is shown.</summary>
internal sealed class MomentMeter(MomentDefinition moment, Situation situation)
{
    private const int MostCells = 2000;

    private readonly Dictionary<double, Tally> cells = [];
    private int period;

    public MomentDefinition Moment => moment;

    public List<CellTally> Tallies { get; } = [];

    public void Begin(int newPeriod)
    {
        period = newPeriod;
        cells.Clear();
        if (moment.By is null)
            TallyOf(0);
    }

    /// <summary>
    /// The tally under which the situation falls; null if it fails the condition. One that nobody is in still makes its
    /// cell, so that the moments' names do not change with the parameters, and is forgiven a NaN.
    /// </summary>
    public Tally? Find(bool hasMass)
    {
        double Of(ModelFormula formula) =>
            hasMass ? situation.Within(formula, Domain.Real) : formula.Expression.At(situation.Values);
        if (moment.Among is { } among && !Operators.IsTrue(Of(among)))
            return null;
        double cell = moment.By is { } by ? Of(by) : 0;
        return double.IsFinite(cell) ? TallyOf(cell) : null;
    }

    public void Observe(double mass)
    {
        if (mass > 0)
            Add(Find(hasMass: true), mass);
        else if (moment.By is not null)
            Find(hasMass: false);
    }

    public void Add(Tally? tally, double mass)
    {
        if (tally is null)
            return;
        double value = situation.Within(moment.Value, Domain.Real);
        if (moment.Statistic == Statistic.Quantile)
            tally.Add(new Spread(value, value, mass));
        else
            tally.Add(value, mass);
    }

    private Tally TallyOf(double cell)
    {
        if (cells.TryGetValue(cell, out var tally))
            return tally;
        if (cells.Count == MostCells)
            throw situation.Fault(moment.By!, $"has taken more than {MostCells} values", "Group them, as floor can.");
        cells[cell] = tally = new();
        Tallies.Add(new(period, cell, tally));
        return tally;
    }
}
