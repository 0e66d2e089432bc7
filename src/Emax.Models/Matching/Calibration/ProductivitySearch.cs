namespace Emax.Models.Matching;

/// <summary>
/// Finds the log productivity that gives the first wage, for a given distribution of workers, by the secant method.
/// A productivity that is too high or too low can leave some age without a solution; a step to it is halved.
/// </summary>
internal sealed class ProductivitySearch(Economy economy, Profile target, Masses[][] masses)
{
    private const int MostSteps = 100;

    /// <summary>A relative miss in the wage that no step could improve on.</summary>
    private const double ExactMiss = 1e-13;

    /// <summary>Of the miss in log productivity, until two trials give a secant.</summary>
    private const double UsualSlope = 2;

    private const double LongestStep = 0.5;
    private const double ShortestStep = 1e-15;

    // The grid of other starts: log productivity from 0.5 below the log of the first wage to 1.5 above it.
    private const double GridSpacing = 0.05;
    private const int LowestGridPoint = -10;
    private const int GridPoints = 41;

    /// <summary>
    /// What to blame if the search fails: the latest step that had no solution, or else the first wage.
    /// </summary>
    private string obstacle = $"age {target.FirstAge}: no productivity gives the wage {Text.Number(target.Wages[0])}";

    public Trial From(double logProductivity)
    {
        var best = FeasibleStart(logProductivity);
        double slope = UsualSlope;
        for (int step = 0; step < MostSteps && Math.Abs(best.Miss) > ExactMiss; step++)
        {
            double move = Math.Clamp(-best.Miss / slope, -LongestStep, LongestStep);
            var next = FeasibleStep(best.LogProductivity, move);
            if (next is null || HasStalled(best, next))
                break;
            slope = (next.Miss - best.Miss) / (next.LogProductivity - best.LogProductivity);
            best = next;
        }
        return best.MatchesFirstWage ? best : throw NoSolution(obstacle);
    }

    /// <summary>Either the secant is flat, or only rounding error is left.</summary>
    private static bool HasStalled(Trial best, Trial next)
    {
        bool isWorse = Math.Abs(next.Miss) > Math.Abs(best.Miss);
        return next.Miss == best.Miss || (best.MatchesFirstWage && isWorse);
    }

    /// <summary>The guess if it has a solution, or else the best point of a grid.</summary>
    private Trial FeasibleStart(double guess)
    {
        var first = TrialAt(guess);
        if (first.Failure is null)
            return first;
        double logWage = Math.Log(target.Wages[0]);
        var grid = Enumerable
            .Range(LowestGridPoint, GridPoints)
            .Select(point => TrialAt(logWage + GridSpacing * point));
        var feasible = grid.Where(trial => trial.Failure is null);
        return feasible.MinBy(trial => Math.Abs(trial.Miss)) ?? throw NoSolution(first.Failure);
    }

    /// <summary>Halves the move until it has a solution. Null if none has.</summary>
    private Trial? FeasibleStep(double from, double move)
    {
        while (Math.Abs(move) > ShortestStep)
        {
            var trial = TrialAt(from + move);
            if (trial.Failure is null)
                return trial;
            obstacle = trial.Failure;
            move /= 2;
        }
        return null;
    }

    private Trial TrialAt(double logProductivity) => new(economy, target, masses, logProductivity);

    private InputException NoSolution(string reason) =>
        new(
            $"{target.Group}, {reason}, so the profile has no solution. Look for a wrong or noisy value near that age."
        );
}
