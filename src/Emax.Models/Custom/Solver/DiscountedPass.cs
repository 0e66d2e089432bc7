namespace Emax.Models.Custom;

/// <summary>
/// Carries one type's distribution through its whole life, with each person weighted by their discount so far. The
/// expected discounted sum of anything is then its total over these crowds.
/// </summary>
/// <param name="policy">With the rules of the whole life.</param>
/// <param name="discount">Null for the model's own discount factor.</param>
internal sealed class DiscountedPass(Policy policy, ModelFormula? discount) : IDisposable
{
    private const int MostRounds = 200;
    private const double RoundTolerance = 1e-8;

    /// <summary>What may be left unsolved of a life without end, as a share of the discounted mass.</summary>
    private const double Tolerance = 1e-14;

    private readonly ForwardPass pass = new(policy);
    private readonly Life life = policy.Life;

    /// <summary>By lived state. A null formula stands for the model's own discount factor.</summary>
    public static double[] DiscountsIn(Life life, Stage stage, ModelFormula? discount)
    {
        if (discount is null)
            return Array.ConvertAll(stage.States, state => state.discount);
        var situation = new Situation(life.Model, life.Type) { Period = stage.Period };
        double In(long state)
        {
            situation.SetState(state);
            return situation.Within(discount, life.Discounts);
        }
        return Array.ConvertAll(stage.Layer.Lived, In);
    }

    /// <summary>One for each period. In a life without end, the second stands for all after the first.</summary>
    public IEnumerable<Crowd> Crowds()
    {
        foreach (var (index, rules) in policy.InOrder(life.Model.Horizon.Periods ?? 2).Index())
        {
            double[] discounts = DiscountsIn(life, rules.Stage, discount);
            if (life.Model.Horizon.IsInfinite && index > 0)
                AddAllLaterPeriods(rules, discounts);
            var crowd = pass.Step(rules, index + 1);
            yield return crowd;
            Discount(crowd, discounts);
        }
    }

    public void Dispose() => pass.Dispose();

    private static void Scale(Span<double> masses, double factor)
    {
        foreach (ref double mass in masses)
            mass *= factor;
    }

    /// <summary>Weighs those who have just been moved on from a crowd.</summary>
    private void Discount(Crowd crowd, double[] discounts)
    {
        if (Array.TrueForAll(discounts, own => own == discounts[0]))
        {
            Scale(pass.Entering.Span, discounts[0]);
            return;
        }
        foreach (var (state, own) in discounts.Index())
            Scale(life.Shape.Row(crowd.Mass, state), own);
        policy.Solver.Move(crowd.Rules, crowd.Mass, pass.Entering, crowd.Totals);
    }

    /// <summary>Turns the entering mass m into the x that is m plus what is left of x after a period.</summary>
    private void AddAllLaterPeriods(Rules rules, double[] discounts)
    {
        var entering = pass.Entering;
        void LossOverPeriod(double[] start, double[] loss)
        {
            start.CopyTo(entering);
            Discount(pass.Step(rules, period: 2), discounts);
            for (int at = 0; at < loss.Length; at++)
                loss[at] = start[at] - entering.Span[at];
        }

        double[] first = entering.ToArray();
        double[] all = [.. first];
        var excess = new double[first.Length];
        var gmres = new Gmres(first.Length);
        for (int round = 0; round < MostRounds; round++)
        {
            LossOverPeriod(all, excess);
            foreach (var (at, own) in first.Index())
                excess[at] -= own;
            if (Math.Sqrt(excess.Sum(own => own * own)) <= Tolerance * all.Sum())
            {
                Array.ConvertAll(all, own => Math.Max(0, own)).CopyTo(entering);
                return;
            }
            foreach (var (at, own) in gmres.Solve(LossOverPeriod, excess, RoundTolerance).Index())
                all[at] -= own;
        }
        throw new SolveException($"A discounted sum was not found: {life.Type.InWords}it settles too slowly.");
    }
}
