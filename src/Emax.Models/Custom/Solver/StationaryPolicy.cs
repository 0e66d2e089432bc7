using Emax.Native;

namespace Emax.Models.Custom;

/// <summary>
/// The rules of a life without end. Steps of the Bellman equation take turns with Newton's correction, which is policy
/// iteration. Without wealth that converges in a few rounds at any discount factor. With wealth the slopes settle by
/// the plain steps, and are corrected too once those prove slow.
/// </summary>
internal sealed class StationaryPolicy : Policy
{
    private const int MostRounds = 2000;
    private const int StepsPerRoundWithWealth = 40;

    private const double ValueTolerance = 1e-13;
    private const double SlopeTolerance = 1e-11;

    /// <summary>Rounding and the solver's own small steps may leave this much, which then gets no smaller.</summary>
    private const double StalledTolerance = 1e-7;
    private const int RoundsToStall = 10;

    /// <summary>The plain steps are slow if a round leaves this share of the slopes' change.</summary>
    private const double SlowDecay = 0.7;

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
        SolveFirstPeriod(first, expected, slopes);
    }

    /// <summary>Of entering any later period, by state and wealth point.</summary>
    public double[] ExpectedValues { get; }

    private RowShape Shape => Life.Shape;

    public override IEnumerable<Rules> InOrder(int periods) => Enumerable.Repeat(later, periods - 1).Prepend(first);

    private static double Relative(double now, double earlier, double typical) =>
        now == earlier ? 0 : Math.Abs(now - earlier) / (Math.Abs(now) + Math.Abs(earlier) + typical);

    private void Converge()
    {
        var correction = new NewtonCorrection(Solver, later, before, expected, slopes);
        double least = double.PositiveInfinity;
        double lastOfSlopes = double.PositiveInfinity;
        int roundsSinceLeast = 0;
        bool areSlopesSlow = false;
        for (int round = 0; round < MostRounds; round++)
        {
            var (ofValues, ofSlopes) = StepOneRound();
            double change = Math.Max(ofValues, ofSlopes);
            roundsSinceLeast = change < least ? 0 : roundsSinceLeast + 1;
            least = Math.Min(least, change);
            bool hasStalled = roundsSinceLeast >= RoundsToStall;
            if (
                (hasStalled && change <= StalledTolerance) || (ofValues <= ValueTolerance && ofSlopes <= SlopeTolerance)
            )
                return;

            areSlopesSlow |= ofSlopes > SlowDecay * lastOfSlopes;
            lastOfSlopes = ofSlopes;
            if (areSlopesSlow && ofSlopes > SlopeTolerance && !hasStalled)
                correction.OfSlopes();
            if (ofValues > ValueTolerance)
                correction.OfValues();
        }
        throw new SolveException(
            $"The life without end has no stationary solution that could be found: {Life.Type.InWords}values still "
                + $"change by {Text.Number(least, "G2")} of themselves in a step. "
                + "Try a small economy.taste_shock, another solver.wealth_points, or a long life with an end."
        );
    }

    /// <summary>Returns the last step's largest changes, each relative to its own size or to a typical one.</summary>
    private (double OfValues, double OfSlopes) StepOneRound()
    {
        for (int step = 1; Life.Model.Wealth is not null && step < StepsPerRoundWithWealth; step++)
            Solver.StepBack(later, expected, slopes);
        expected.Values.CopyTo(before.Values);
        expected.Slopes.CopyTo(before.Slopes);
        Solver.StepBack(later, expected, slopes);

        var atTop = later.Stage.States.Select((_, s) => Shape.Row(expected.Values, s)[^1]);
        double typical = atTop.Where(value => value > Rules.Infeasible).Max(value => (double?)Math.Abs(value)) ?? 0;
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
}
