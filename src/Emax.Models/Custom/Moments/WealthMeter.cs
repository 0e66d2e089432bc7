namespace Emax.Models.Custom;

/// <summary>
/// Measures a moment that depends on wealth or consumption. Each wealth point stands for people who are spread evenly
/// over its cell, and a cell is cut wherever a comparison in the formulas turns. So the share above a threshold moves
/// smoothly with the threshold, and does not jump from point to point.
/// </summary>
internal sealed class WealthMeter
{
    private const int MostCuts = 8;
    private const int Halvings = 40;

    private readonly MomentMeter meter;
    private readonly Situation situation;
    private readonly Life life;

    /// <summary>The parts of the formulas that move in steps as wealth moves.</summary>
    private readonly Expression[] switches;

    /// <summary>Whether who counts, and in which cell, does not depend on wealth.</summary>
    private readonly bool isSortedByState;

    /// <summary>Whether a state's mean can be had from its mean wealth and consumption.</summary>
    private readonly bool isLinear;

    /// <summary>
    /// Whether the value depends on wealth and not on the state, so that states can be added up first.
    /// </summary>
    private readonly bool poolsStates;

    private readonly OrderedDictionary<Tally, double[]> pooled = [];

    public WealthMeter(MomentMeter meter, Situation situation, Life life)
    {
        (this.meter, this.situation, this.life) = (meter, situation, life);
        var moment = meter.Moment;
        var slots = life.Model.Slots;
        var parts = moment.Formulas.SelectMany(formula => formula.Expression.Parts()).Distinct();
        switches = [.. parts.Where(part => Operators.Jumps(part.Operator) && part.Slots.Any(Slots.IsOfWealth))];
        isSortedByState = !slots.InputsOf(moment.Among, moment.By).HasFlag(Inputs.Wealth);

        var value = moment.Value.Expression;
        isLinear = isSortedByState && moment.Statistic == Statistic.Mean && value.IsLinearIn(Slots.IsOfWealth);
        poolsStates =
            isSortedByState && !slots.InputsOf(moment.Value).HasFlag(Inputs.State) && !value.Reads(Slots.Consumption);
    }

    /// <summary>Whether it looks at the mass of each wealth point, and not only at a state's totals.</summary>
    public bool ReadsMasses => !isLinear;

    /// <summary>Whether it looks at the savings of each wealth point too.</summary>
    public bool ReadsSavings => !isLinear && !poolsStates;

    /// <summary>The situation holds the state.</summary>
    public void Observe(Crowd crowd, int state)
    {
        var totals = crowd.Totals[state];
        var tally = isSortedByState ? meter.Find(hasMass: totals.mass > 0) : null;
        if (totals.mass <= 0 || (isSortedByState && tally is null))
            return;

        double income = crowd.Rules.Stage.States[state].income;
        var masses = life.Shape.Row(crowd.Mass, state);
        if (isLinear)
        {
            double spent = totals.wealth - totals.savings / life.Tastes.GrossInterest;
            situation.SetWealth(totals.wealth / totals.mass, income + spent / totals.mass);
            meter.Add(tally, totals.mass);
        }
        else if (poolsStates)
        {
            Pool(tally!, masses);
        }
        else
        {
            for (int point = 0; point < masses.Length; point++)
                AddCell(masses[point] > 0 ? CellAt(crowd.Rules, state, point) : default, masses[point], tally);
        }
    }

    /// <summary>To be called after the last state of a period.</summary>
    public void Finish(SquareGrid grid)
    {
        foreach (var (tally, masses) in pooled)
        {
            foreach (var (point, mass) in masses.Index())
                AddCell(new(grid[point], grid.HalfWidth(point), double.NaN, 0), mass, tally);
        }
        pooled.Clear();
    }

    private void Pool(Tally tally, Span<double> masses)
    {
        if (!pooled.TryGetValue(tally, out double[]? sums))
            pooled[tally] = sums = new double[masses.Length];
        for (int point = 0; point < masses.Length; point++)
            sums[point] += masses[point];
    }

    /// <summary>
    /// Consumption changes across the cell by the lesser of its slopes to the two neighbouring points.
    /// </summary>
    private WealthCell CellAt(Rules rules, int state, int point)
    {
        var (grid, own) = (rules.Stage.Now, rules.Stage.States[state]);
        double ConsumptionAt(int at) =>
            grid[at] + own.income - life.Shape.Row(rules.Savings, state)[at] / life.Tastes.GrossInterest;
        double SlopeTo(int other) => (ConsumptionAt(other) - ConsumptionAt(point)) / (grid[other] - grid[point]);

        double halfWidth = point > own.first_point ? grid.HalfWidth(point) : 0;
        double slope = halfWidth > 0 ? Math.Max(0, Math.Min(SlopeTo(point - 1), SlopeTo(point + 1))) : 0;
        return new(grid[point], halfWidth, ConsumptionAt(point), slope * halfWidth);
    }

    /// <summary>A place in a cell runs from -1 to 1.</summary>
    private void AddCell(WealthCell cell, double mass, Tally? tally)
    {
        double from = -1;
        for (int cuts = 0; mass > 0 && from < 1; cuts++)
        {
            double to = cuts < MostCuts && cell.HalfWidth > 0 ? NextCut(cell, from) : 1;
            MoveTo(cell, (from + to) / 2);
            AddPiece(cell, (from, to), mass * (to - from) / 2, tally ?? meter.Find(hasMass: true));
            from = to;
        }
    }

    /// <summary>The situation is at the middle of the piece.</summary>
    private void AddPiece(WealthCell cell, (double From, double To) piece, double mass, Tally? tally)
    {
        if (tally is null || meter.Moment.Statistic != Statistic.Quantile)
        {
            meter.Add(tally, mass);
            return;
        }

        // Just inside the ends, so that a step at one of them does not count.
        const double Inside = 1e-9;
        double ValueAt(double part)
        {
            MoveTo(cell, double.Lerp(piece.From, piece.To, part));
            return situation.Within(meter.Moment.Value, Domain.Real);
        }
        var (first, last) = (ValueAt(Inside), ValueAt(1 - Inside));
        tally.Add(new Spread(Math.Min(first, last), Math.Max(first, last), mass));
    }

    /// <summary>The place just past the first turn of any switch; or else the end of the cell.</summary>
    private double NextCut(WealthCell cell, double from)
    {
        if (switches.Length == 0)
            return 1;
        MoveTo(cell, from);
        double[] atFrom = Array.ConvertAll(switches, part => part.At(situation.Values));
        bool IsSameAt(double place)
        {
            MoveTo(cell, place);
            return switches.Index().All(part => part.Item.At(situation.Values).Equals(atFrom[part.Index]));
        }

        var (same, other) = (from, 1.0);
        if (IsSameAt(other))
            return 1;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (same + other) / 2;
            (same, other) = IsSameAt(middle) ? (middle, other) : (same, middle);
        }

        // A turn at the very edge, as that of wealth == 0 at the limit, cuts off nobody.
        const double Sliver = 1e-9;
        return other - from < Sliver ? NextCut(cell, Math.Min(1, from + Sliver)) : other;
    }

    private void MoveTo(WealthCell cell, double place) =>
        situation.SetWealth(cell.Wealth + place * cell.HalfWidth, cell.Consumption + place * cell.HalfChange);

    /// <summary>Wealth and consumption at the middle of a cell, and how far each changes to its upper end.</summary>
    private readonly record struct WealthCell(double Wealth, double HalfWidth, double Consumption, double HalfChange);
}
