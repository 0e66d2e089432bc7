namespace Emax.Models.Matching;

/// <summary>Finds the productivity, returns, matching efficiency and search effort at which a group has its profile exactly.</summary>
internal sealed class Calibration
{
    private const int MostRounds = 100,
        MostSteps = 100;
    private const double Exact = 1e-13,
        NearEnough = 1e-10;

    private readonly Economy economy;
    private readonly Profile target;
    private Masses[][] masses;
    private string failure = "";

    private Calibration(Economy economy, Profile target)
    {
        (this.economy, this.target) = (economy, target);
        masses = Masses.Forward(target.InitialShares, target.Flows, (t, _) =>
            (
                Bargain.Capped(economy, target.FindingU[t], target.Flows[t].Un),
                Bargain.Capped(economy, target.FindingN[t], target.Flows[t].Nu)
            )
        );
    }

    public static Workforce Of(Economy economy, Profile target) => new Calibration(economy, target).Run();

    /// <summary>The targets are means over the distribution of workers, which depends on the parameters, so the two are found in turn.</summary>
    private Workforce Run()
    {
        double logProductivity = Math.Log(target.Wages[0] / 0.75);
        for (int round = 0; round < MostRounds; round++)
        {
            var trial = MatchFirstWage(logProductivity);
            var next = Masses.Under(trial.Group, trial.Cells);
            double moved = next.SelectMany(age => age)
                .Zip(masses.SelectMany(age => age), (a, b) =>
                    Math.Max(
                        Math.Max(Math.Abs(a.FromU - b.FromU), Math.Abs(a.FromN - b.FromN)),
                        Math.Max(Math.Abs(a.U - b.U), Math.Abs(a.N - b.N))
                    )
                )
                .Max();
            if (moved < 1e-12)
                return trial.Group;
            (masses, logProductivity) = (next, trial.LogProductivity);
        }
        throw new InputException(
            $"{target.Group}: the calibration did not settle in {MostRounds} rounds. Smoother profiles may help."
        );
    }

    /// <summary>A secant search. A trial can leave some age without a solution, on either side; such a step is halved.</summary>
    private Trial MatchFirstWage(double start)
    {
        var best = Backward(start);
        string atStart = failure;
        best ??= Enumerable
            .Range(-10, 41)
            .Select(step => Backward(Math.Log(target.Wages[0]) + 0.05 * step))
            .OfType<Trial>()
            .MinBy(trial => Math.Abs(trial.Miss))
            ?? throw NoSolution(atStart);
        failure = $"age {target.FirstAge}: no productivity gives the wage {Text.Number(target.Wages[0])}";
        double slope = 2;
        for (int step = 0; step < MostSteps && Math.Abs(best.Miss) > Exact; step++)
        {
            Trial? next = null;
            for (
                double move = Math.Clamp(-best.Miss / slope, -0.5, 0.5);
                next is null && Math.Abs(move) > 1e-15;
                move /= 2
            )
                next = Backward(best.LogProductivity + move);
            if (
                next is null
                || next.Miss == best.Miss
                || (Math.Abs(best.Miss) < NearEnough && Math.Abs(next.Miss) > Math.Abs(best.Miss))
            )
                break;
            (slope, best) = ((next.Miss - best.Miss) / (next.LogProductivity - best.LogProductivity), next);
        }
        return Math.Abs(best.Miss) < NearEnough ? best : throw NoSolution(failure);
    }

    private InputException NoSolution(string reason) =>
        new(
            $"{target.Group}, {reason}, so the profile has no solution. Look for a wrong or noisy value near that age."
        );

    /// <summary>Matches every target but the first wage. Null, with the reason in <see cref="failure"/>, if one is out of reach.</summary>
    private Trial? Backward(double logProductivity)
    {
        int last = target.Flows.Length;
        var group = new Workforce(
            target.FirstAge,
            Math.Exp(logProductivity),
            new double[last + 1],
            new double[last],
            new double[last],
            target.Flows,
            target.InitialShares
        );
        var cells = new Bargain[last + 1][];
        for (int t = last; t >= 0; t--)
        {
            if (t < last)
            {
                if (
                    (Scale(t, cells[t + 1], fromU: true), Scale(t, cells[t + 1], fromU: false))
                    is not
                    ({ } scaleU, { } scaleN)
                )
                    return Fail(t, "a hire is worth too little to a firm for the job-finding rates to be reached");
                (group.Efficiency[t], group.Effort[t]) = (
                    Math.Pow(scaleU, economy.MatchingElasticity),
                    Math.Pow(scaleN / scaleU, economy.MatchingElasticity)
                );
            }
            Bargain[] At(double returns) =>
                t == last
                    ? Bargain.AtLastAge(economy, group.Productivity, returns, last)
                    : Bargain.Before(
                        economy,
                        group.Productivity,
                        returns,
                        group.Efficiency[t],
                        group.Effort[t],
                        target.Flows[t],
                        cells[t + 1]
                    );
            // Nobody has experience at the first age, so its return has no effect and is copied from the next.
            if (
                (
                    t == 0
                        ? group.Returns[1]
                        : RisingRoot(
                            returns => WageMiss(t, At(returns)),
                            t == last ? 0.01 : group.Returns[t + 1],
                            1.0 / t
                        )
                )
                is not { } found
            )
                return Fail(t, $"no return to experience gives the wage {Text.Number(target.Wages[t])}");
            (group.Returns[t], cells[t]) = (found, At(found));
        }
        return new(logProductivity, group, cells, WageMiss(0, cells[0]));
    }

    private Trial? Fail(int t, string reason)
    {
        failure = $"age {target.FirstAge + t}: {reason}";
        return null;
    }

    private double WageMiss(int t, Bargain[] cells)
    {
        double paid = 0,
            employed = 0;
        for (int e = 0; e <= t; e++)
            (paid, employed) = (
                paid + masses[t][e].FromU * cells[e].FromU.Wage + masses[t][e].FromN * cells[e].FromN.Wage,
                employed + masses[t][e].Employed
            );
        return paid / employed / target.Wages[t] - 1;
    }

    /// <summary>The efficiency, to the power 1/α, that gives the mean finding rate. Each pass takes out the cells that have reached the cap.</summary>
    private double? Scale(int t, Bargain[] next, bool fromU)
    {
        (double Mass, double Pull)[] cells =
        [
            .. masses[t]
                .Select(
                    (mass, e) =>
                        (fromU ? mass.U : mass.N, Bargain.Attraction(economy, fromU ? next[e].FromU : next[e].FromN))
                ),
        ];
        double wanted = (fromU ? target.FindingU : target.FindingN)[t] * cells.Sum(cell => cell.Mass);
        for (double scale = 0; ; )
        {
            bool IsCapped((double Mass, double Pull) cell) =>
                economy.Overflow == Overflow.HireFirst && scale * cell.Pull >= 1;
            double higher =
                (wanted - cells.Where(IsCapped).Sum(cell => cell.Mass))
                / cells.Where(cell => !IsCapped(cell)).Sum(cell => cell.Mass * cell.Pull);
            if (!double.IsFinite(higher) || higher <= scale)
                return double.IsFinite(higher) && scale > 0 ? scale : null;
            scale = higher;
        }
    }

    /// <summary>Newton's method. At the last age the pension makes the wage hump-shaped in the return, so a falling slope is left to the left.</summary>
    private static double? RisingRoot(Func<double, double> miss, double at, double longestStep)
    {
        const double Nudge = 1e-8;
        for (int step = 0; step < MostSteps; step++)
        {
            double here = miss(at),
                slope = (miss(at + Nudge) - here) / Nudge;
            if (!double.IsFinite(slope))
                return null;
            at += slope > 0 ? Math.Clamp(-here / slope, -longestStep, longestStep) : -longestStep;
            if (slope > 0 && Math.Abs(here) < NearEnough)
                return at;
        }
        return null;
    }

    private sealed record Trial(double LogProductivity, Workforce Group, Bargain[][] Cells, double Miss);
}
