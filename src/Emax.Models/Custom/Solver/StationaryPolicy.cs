using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// The rules of a life without end. Steps of the Bellman equation take turns with Newton's correction, which is policy
/// iteration: it adds the value of getting the last step's gain for ever, under the rules in hand. Without wealth that
/// converges in a few rounds at any discount factor. With wealth, the slopes settle by the plain steps.
/// </summary>
internal sealed class StationaryPolicy : Policy
{
    private const int MostRounds = 3000;
    private const int StepsPerRoundWithWealth = 40;
    private const double CorrectionTolerance = 1e-5;

    private const double ValueTolerance = 1e-13;
    private const double SlopeTolerance = 1e-11;

    /// <summary>Rounding and the solver's own small steps may leave this much, which then gets no smaller.</summary>
    private const double StalledTolerance = 1e-7;
    private const int RoundsToStall = 10;

    private readonly Rules first;
    private readonly Rules later;
    private readonly Curves expected;
    private readonly Curves before;
    private readonly Memory<double> slopes;

    /// <param name="solver">Has the life.</param>
    /// <param name="guess">The <see cref="ExpectedValues"/> of a like life, from which fewer rounds are needed.</param>
    public StationaryPolicy(PeriodSolver solver, double[]? guess = null)
        : base(solver)
    {
        int length = solver.TableLength;
        first = new(Life.Stages[0], Tables.Borrow(length), Tables.Borrow(length));
        later = new(Life.Stages[1], Tables.Borrow(length), Tables.Borrow(length));
        expected = Tables.BorrowCurves(length);
        before = Tables.BorrowCurves(length);
        slopes = Tables.Borrow(length);

        expected.Values.Span.Clear();
        expected.Slopes.Span.Clear();
        foreach (var (at, value) in (guess ?? []).Index())
            expected.Values.Span[at] = value > Rules.Infeasible ? value : 0;
        Converge();
        ExpectedValues = expected.Values.ToArray();
        solver.StepBack(first, expected, slopes);
        StartValues = [.. Life.Shape.Row(expected.Values, 0)];
    }

    /// <summary>Of entering any later period, by state and wealth point.</summary>
    public double[] ExpectedValues { get; }

    private RowShape Shape => Life.Shape;

    public override IEnumerable<Rules> InOrder(int periods) => Enumerable.Repeat(later, periods - 1).Prepend(first);

    private void Converge()
    {
        var gmres = new Gmres(Solver.TableLength);
        int steps = Life.Model.Wealth is null ? 1 : StepsPerRoundWithWealth;
        double least = double.PositiveInfinity;
        int roundsSinceLeast = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            for (int step = 1; step < steps; step++)
                Solver.StepBack(later, expected, slopes);
            expected.Values.CopyTo(before.Values);
            expected.Slopes.CopyTo(before.Slopes);
            Solver.StepBack(later, expected, slopes);

            var (ofValues, ofSlopes) = Changes();
            double change = Math.Max(ofValues, ofSlopes);
            roundsSinceLeast = change < least ? 0 : roundsSinceLeast + 1;
            least = Math.Min(least, change);
            bool hasStalled = roundsSinceLeast >= RoundsToStall && change <= StalledTolerance;
            if (hasStalled || (ofValues <= ValueTolerance && ofSlopes <= SlopeTolerance))
                return;
            if (ofValues > ValueTolerance)
                Correct(gmres);
        }
        throw new SolveException(
            $"The life without end has no stationary solution that could be found: {Life.Type.InWords}values still "
                + $"change by {Text.Number(least, "G2")} of themselves after {Text.Count(MostRounds * steps, "step")}. "
                + "Try a small economy.taste_shock, another solver.wealth_points, or a long life with an end."
        );
    }

    /// <summary>The last step's largest changes, each relative to its own size or to a typical one.</summary>
    private (double OfValues, double OfSlopes) Changes()
    {
        double typical = later.Stage.States.Select((_, s) => Shape.Row(expected.Values, s)[^1])
            .Where(value => value > Rules.Infeasible)
            .Max(value => (double?)Math.Abs(value)) ?? 0;
        var (ofValues, ofSlopes) = (0.0, 0.0);
        for (int s = 0; s < later.Stage.States.Length; s++)
        {
            var values = Shape.Row(expected.Values, s);
            for (int point = 0; point < values.Length; point++)
            {
                if (values[point] <= Rules.Infeasible)
                    continue;
                double slope = Shape.Row(expected.Slopes, s)[point];
                ofValues = Math.Max(ofValues, Relative(values[point], Shape.Row(before.Values, s)[point], typical));
                ofSlopes = Math.Max(ofSlopes, Relative(slope, Shape.Row(before.Slopes, s)[point], typical: 0));
            }
        }
        return (ofValues, ofSlopes);
    }

    private static double Relative(double now, double earlier, double typical) =>
        now == earlier ? 0 : Math.Abs(now - earlier) / (Math.Abs(now) + Math.Abs(earlier) + typical);

    /// <summary>Solves (1 - discount × transition) correction = gain, and adds the correction to the values before the step.</summary>
    private void Correct(Gmres gmres)
    {
        var gains = new double[Solver.TableLength];
        var isFree = new bool[gains.Length];
        var (now, earlier) = (expected.Values.ToArray(), before.Values.ToArray());
        for (int at = 0; at < gains.Length; at++)
        {
            isFree[at] = at % Shape.Stride < Shape.Points && Math.Min(now[at], earlier[at]) > Rules.Infeasible;
            gains[at] = isFree[at] ? now[at] - earlier[at] : 0;
        }

        var continuation = new Continuation(Solver, later);
        void Apply(double[] correction, double[] result)
        {
            continuation.Expect(correction, slopes, before);
            var discounted = before.Slopes.Span;
            for (int at = 0; at < result.Length; at++)
                result[at] = isFree[at] ? correction[at] - discounted[at] : 0;
        }

        double[] corrections = gmres.Solve(Apply, gains, CorrectionTolerance);
        var values = expected.Values.Span;
        for (int at = 0; at < gains.Length; at++)
            values[at] = isFree[at] ? earlier[at] + corrections[at] : now[at];
    }

    /// <summary>The discounted expectation of any table of next period, under given rules.</summary>
    private sealed class Continuation
    {
        private readonly PeriodSolver solver;
        private readonly Rules rules;
        private readonly (int Lower, double OfLower, double OfUpper)[] lotteries;

        public Continuation(PeriodSolver solver, Rules rules)
        {
            this.solver = solver;
            this.rules = rules;
            lotteries = new (int, double, double)[solver.TableLength];
            var shape = solver.Life.Shape;
            foreach (var (s, state) in rules.Stage.States.Index())
            {
                var savings = shape.Row(rules.Savings, s);
                double least = rules.Stage.Next[state.first_choice];
                for (int i = 0; i < savings.Length; i++)
                {
                    var (point, weight) = shape.Points == 1 ? (0, 0) : rules.Stage.Next.Locate(Math.Max(least, savings[i]));
                    lotteries[s * shape.Stride + i] = (s * shape.Stride + point, state.discount * (1 - weight), state.discount * weight);
                }
            }
        }

        /// <summary>The result is left in the slopes of <paramref name="entering"/>, which are averaged as it must be.</summary>
        public void Expect(double[] next, Memory<double> scratch, Curves entering)
        {
            var lived = scratch.Span;
            for (int at = 0; at < lotteries.Length; at++)
            {
                var (lower, ofLower, ofUpper) = lotteries[at];
                lived[at] = ofLower * next[lower] + (ofUpper > 0 ? ofUpper * next[lower + 1] : 0);
            }
            solver.Expect(rules.Stage, new(rules.Values, scratch), entering);
        }
    }
}
