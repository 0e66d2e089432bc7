namespace Emax.Models.FamilySearch;

/// <summary>
/// The twin of pace.h: how far the passes of a round step, and when they end. Once events have mixed the couples, the
/// residuals shrink by a steady ratio near 1. So one pass of each cycle takes the sum of that series in one long step,
/// and the others smooth out what it overshoots. Passes are numbered from the one that chose savings, which is 0.
/// </summary>
internal sealed class Pace(double discount, double tolerance)
{
    private const int PassesPerCycle = 6;
    private const int LongPass = 3;
    private const int FirstLongestStep = 8;

    private double longestStep = FirstLongestStep;

    // The residuals of the last two passes, and the least that any long step has started from.
    private double earlier;
    private double later;
    private double least = double.PositiveInfinity;

    /// <summary>
    /// The multiple of its changes that a pass takes. It is whole, so that rounding in the residuals cannot move it.
    /// </summary>
    public double NextStep(int pass)
    {
        if (pass % PassesPerCycle != LongPass)
            return 1;
        AdjustLongestStep();
        bool isShrinking = later < earlier;
        return isShrinking ? Math.Floor(Math.Min(earlier / (earlier - later), longestStep)) : 1;
    }

    public void NoteResidual(double residual)
    {
        earlier = later;
        later = residual;
    }

    /// <summary>
    /// More passes are wasted within the tolerance, or far below what the last choice of savings changed.
    /// </summary>
    public bool EndsRound(int pass, double firstResidual)
    {
        int inCycle = pass % PassesPerCycle;
        bool isSettled = inCycle != LongPass && later < tolerance / 2;
        bool needsNewSavings = inCycle == PassesPerCycle - 1 && later < firstResidual / 10;
        return isSettled || needsNewSavings;
    }

    /// <summary>
    /// Long steps can feed a swing between work and nonemployment. Unless they bring a new least residual they are cut,
    /// in the end to ordinary steps. No series shrinks more slowly than by the discount factor.
    /// </summary>
    private void AdjustLongestStep()
    {
        if (later < least)
        {
            least = later;
            longestStep = Math.Min(2 * longestStep, 1 / (1 - discount));
        }
        else
        {
            longestStep = Math.Max(longestStep / 4, 1);
        }
    }
}
