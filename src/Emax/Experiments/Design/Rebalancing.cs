using MathNet.Numerics.LinearAlgebra;

namespace Emax;

/// <summary>
/// How the effects of a balanced or best policy move with the model's parameters, by the implicit function theorem. The
/// policy meets conditions: the budget balances, and the objective is level along each interior instrument once it is
/// paid for. One Newton step on those is exact to first order, which is all that an interval needs. Other parameters
/// are thus only ever solved at the same few policies, and so reuse the types that they leave alone.
/// </summary>
internal sealed class Rebalancing : IDisposable
{
    /// <summary>As a share of an instrument's range, or of its size.</summary>
    private const double Step = 0.01;

    private readonly PolicyPoint policy;
    private readonly Func<Reform, SolvedPolicy, double[]> effectsOf;

    /// <summary>The goal's instruments that move. The balance's, if any, is the unknown after them.</summary>
    private readonly int[] interior;
    private readonly double[] steps;

    /// <summary>The policy, and then a step up and a step down along each unknown.</summary>
    private readonly SolvedPolicy[] stencil;
    private readonly double[] conditions;

    /// <summary>By unknown, what a step along it does to the conditions, and to the effects.</summary>
    private readonly double[][] jacobian;
    private readonly double[][] slopes;

    /// <param name="reform">At the estimate.</param>
    /// <param name="optimum">Its policy.</param>
    /// <param name="effectsOf">The figures that are to be followed.</param>
    /// <param name="run">Spreads the solves over threads.</param>
    public Rebalancing(Reform reform, Optimum optimum, Func<Reform, SolvedPolicy, double[]> effectsOf, RunOptions run)
    {
        this.effectsOf = effectsOf;
        policy = optimum.Best.Trial;
        interior = [.. optimum.Standings.Index().Where(own => own.Item == Standing.Interior).Select(own => own.Index)];
        double[] ofBalance = reform.Budget is null ? [] : [StepOfBalance(reform)];
        steps = [.. interior.Select(i => StepOf(reform.Experiment.Goal!.Over[i], policy.Levers[i])), .. ofBalance];

        double[][] offsets = [.. StencilAround(new double[steps.Length])];
        stencil = run.Map(offsets.Length, i => reform.Solve(PolicyAt(offsets[i]), run.Inner));
        conditions = Conditions(Array.ConvertAll(stencil, reform.Judge));
        slopes = AlongUnknowns(run.Map(offsets.Length, i => effectsOf(reform, stencil[i])));

        // Neighbouring stencils have most of their points in common.
        var needed = offsets.Select(offset => StencilAround(offset).Take(PointsPerCondition).ToArray()).ToArray();
        double[][] further = [.. needed.SelectMany(points => points).ExceptBy(offsets.Select(Key), Key)];
        var trials = stencil
            .Select(reform.Judge)
            .Concat(run.Map(further.Length, i => reform.Try(PolicyAt(further[i]), run.Inner)));
        var byOffset = offsets.Concat(further).Select(Key).Zip(trials).ToDictionary();
        jacobian = AlongUnknowns([
            .. needed.Select(points => Conditions([.. points.Select(point => byOffset[Key(point)])])),
        ]);
    }

    private bool Balances => steps.Length > interior.Length;

    /// <summary>A balance alone needs no slopes.</summary>
    private int PointsPerCondition => interior.Length == 0 ? 1 : 1 + 2 * steps.Length;

    /// <summary>
    /// The effects of the same reform at slightly other parameters, with its instruments found again.
    /// </summary>
    public double[] EffectsAt(Reform moved, RunOptions run)
    {
        PolicyTrial Again(SolvedPolicy known)
        {
            using var solved = moved.Solve(known.Point, run, known);
            return moved.Judge(solved);
        }

        using var centre = moved.Solve(policy, run, stencil[0]);
        double[] effects = effectsOf(moved, centre);
        if (steps.Length == 0)
            return effects;

        double[] missed = Conditions([moved.Judge(centre), .. stencil[1..PointsPerCondition].Select(Again)]);
        var change = Vector<double>.Build.Dense(steps.Length, i => conditions[i] - missed[i]);
        var offset = Matrix<double>.Build.DenseOfColumnArrays(jacobian).Solve(change);
        return [.. effects.Select((own, row) => own + offset.Zip(slopes, (far, slope) => far * slope[row]).Sum())];
    }

    public void Dispose() => Array.ForEach(stencil, solved => solved.Dispose());

    private static string Key(double[] offset) => string.Join(' ', offset.Select(own => (int)own));

    /// <summary>Two steps stay within the range.</summary>
    private static double StepWithin(double size, double roomBelow, double roomAbove) =>
        Math.Min(Step * size, Math.Min(roomBelow, roomAbove) / 2.5);

    private static double StepOf(Instrument instrument, double value) =>
        StepWithin(instrument.Width, value - instrument.Lower, instrument.Upper - value);

    /// <summary>Offsets from the policy are counted in steps.</summary>
    private static IEnumerable<double[]> StencilAround(double[] offset)
    {
        yield return offset;
        for (int unknown = 0; unknown < offset.Length; unknown++)
        {
            foreach (int side in (int[])[1, -1])
            {
                double[] neighbour = [.. offset];
                neighbour[unknown] += side;
                yield return neighbour;
            }
        }
    }

    /// <summary>The central differences of figures that are given at each point of a stencil.</summary>
    private static double[][] AlongUnknowns(double[][] figures) =>
        [.. figures.Skip(1).Chunk(2).Select(pair => pair[0].Zip(pair[1], (up, down) => (up - down) / 2).ToArray())];

    private double StepOfBalance(Reform reform)
    {
        var (least, most) = reform.RoomToAdjust();
        return StepWithin(reform.AdjustmentUnit, policy.Adjustment - least, most - policy.Adjustment);
    }

    private PolicyPoint PolicyAt(double[] offset)
    {
        double[] levers = [.. policy.Levers];
        foreach (var (unknown, lever) in interior.Index())
            levers[lever] += offset[unknown] * steps[unknown];
        return new(levers, policy.Adjustment + (Balances ? offset[^1] * steps[^1] : 0));
    }

    /// <summary>One for each unknown, from the trials of a stencil.</summary>
    private double[] Conditions(PolicyTrial[] trials)
    {
        double[] ofBudget = Balances ? [trials[0].Imbalance] : [];
        if (interior.Length == 0)
            return ofBudget;

        double[][] rises = AlongUnknowns([.. trials.Select(trial => (double[])[trial.Objective, trial.Imbalance])]);
        double priceOfFunds = Balances ? rises[^1][0] / rises[^1][1] : 0;
        return [.. rises[..interior.Length].Select(rise => rise[0] - priceOfFunds * rise[1]), .. ofBudget];
    }
}
