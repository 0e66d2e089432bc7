namespace Emax.Models.Matching;

/// <summary>
/// Finds the productivity, returns, matching efficiency and search effort at which a group has its profile exactly.
/// The targets are means over the distribution of workers, which depends on the parameters, so the two are found in
/// turn. Given the distribution, <see cref="ProductivitySearch"/> matches the first wage and <see cref="Trial"/> all
/// else.
/// </summary>
internal static class Calibration
{
    private const int MostRounds = 100;

    /// <summary>The distribution has settled when no mass moves this much in a round.</summary>
    private const double MassTolerance = 1e-12;

    /// <summary>A first guess of the wage over productivity.</summary>
    private const double UsualWageShare = 0.75;

    public static Workforce Of(Economy economy, Profile target)
    {
        var masses = MassesAtTargetRates(economy, target);
        double logProductivity = Math.Log(target.Wages[0] / UsualWageShare);
        for (int round = 0; round < MostRounds; round++)
        {
            var fit = new ProductivitySearch(economy, target, masses).From(logProductivity);
            var implied = ForwardPass.Run(fit.Group, fit.Cells);
            if (LargestMove(masses, implied) < MassTolerance)
                return fit.Group;
            masses = implied;
            logProductivity = fit.LogProductivity;
        }
        throw new InputException(
            $"{target.Group}: the calibration did not settle in {MostRounds} rounds. Smoother profiles may help."
        );
    }

    /// <summary>The distribution if, at each age, every level of experience found jobs at the mean rate.</summary>
    private static Masses[][] MassesAtTargetRates(Economy economy, Profile target) =>
        ForwardPass.Run(target.InitialShares, target.Flows, (t, _) =>
        {
            var ofU = FreeEntry.WithChances(economy, target.FindingU[t], target.Flows[t].Un);
            var ofN = FreeEntry.WithChances(economy, target.FindingN[t], target.Flows[t].Nu);
            return (ofU, ofN);
        });

    private static double LargestMove(Masses[][] before, Masses[][] after)
    {
        var cellsBefore = before.SelectMany(age => age);
        var cellsAfter = after.SelectMany(age => age);
        return cellsAfter.Zip(cellsBefore, (now, then) => now.DistanceTo(then)).Max();
    }
}
