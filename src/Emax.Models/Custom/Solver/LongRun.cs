namespace Emax.Models.Custom;

/// <summary>
/// Takes a distribution to where it settles, or to its mean over a cycle. The change that a period no longer undoes is
/// the solution of a linear system, so a slow drift costs no more than a quick one.
/// </summary>
/// <param name="life">The type.</param>
/// <param name="mass">The distribution, which is changed in place.</param>
/// <param name="advance">Moves that table on by one period.</param>
internal sealed class LongRun(Life life, Memory<double> mass, Action advance)
{
    private const int MostRounds = 200;

    /// <summary>
    /// Plain periods damp what is quick to settle, at less cost than a direction of the linear solve.
    /// </summary>
    private const int PeriodsPerStep = 8;

    private const double RoundTolerance = 1e-8;
    private const double Tolerance = 2e-14;

    /// <summary>The system is singular, so a solve that went on into the rounding would move mass at random.</summary>
    private const double Rounding = Tolerance / 2;

    /// <summary>Less than this is the solve's rounding, in a state that everyone leaves for good.</summary>
    private const double LeastMass = 1e-11;

    /// <summary>
    /// A drift that takes more steps than this to move so much mass is too slow for rounding to say where it ends.
    /// </summary>
    private const double MostStepsOfDrift = 1e8;
    private const double NotableMass = 1e-7;

    public void Settle()
    {
        var gmres = new Gmres(mass.Length);
        double[] settled = mass.ToArray();
        var loss = new double[mass.Length];
        for (int round = 0; round < MostRounds; round++)
        {
            LossOverStep(settled, loss);
            double size = Length(loss);
            if (size <= Tolerance)
            {
                Keep(settled);
                return;
            }
            double[] excess = gmres.Solve(LossOverStep, loss, Math.Max(RoundTolerance, Rounding / size));
            if (Length(excess) > Math.Max(NotableMass, MostStepsOfDrift * size))
                break;
            foreach (var (at, own) in excess.Index())
                settled[at] -= own;
        }
        throw new SolveException(
            $"The long-run distribution was not found: {life.Type.InWords}it settles too slowly. "
                + "Give settings.observed a number of periods."
        );
    }

    private static double Length(double[] masses) => Math.Sqrt(masses.Sum(own => own * own));

    /// <summary>Half of the people sit each period out, so that a cycle settles too.</summary>
    private void LossOverStep(double[] start, double[] loss)
    {
        var moved = mass.Span;
        start.CopyTo(loss, 0);
        for (int period = 0; period < PeriodsPerStep; period++)
        {
            loss.CopyTo(moved);
            advance();
            for (int at = 0; at < loss.Length; at++)
                loss[at] = (loss[at] + moved[at]) / 2;
        }
        for (int at = 0; at < loss.Length; at++)
            loss[at] = start[at] - loss[at];
    }

    private void Keep(double[] settled)
    {
        foreach (var (at, own) in settled.Index())
            mass.Span[at] = own < LeastMass ? 0 : own;
    }
}
