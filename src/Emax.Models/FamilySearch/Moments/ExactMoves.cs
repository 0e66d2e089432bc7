using System.Runtime.Intrinsics;
using Emax.Native;
using Sums = Emax.ClusteredRatios.Sums;

namespace Emax.Models.FamilySearch;

/// <summary>
/// The monthly moves of a distribution of couples, <paramref name="origins"/>. The couples of each status are moved
/// alone, which gives the transitions; and again with only one spouse's better offers, which gives who changed job.
/// <paramref name="settled"/> are those of them who are past their first month.
/// </summary>
internal sealed class ExactMoves(CoupleSolver solver, CoupleRules rules, double[] origins, double[] settled)
{
    private readonly FamilyProblem problem = rules.Problem;
    private readonly double[] moving = new double[origins.Length];
    private readonly double[] movingSettled = new double[origins.Length];

    public void Tally(CoupleMoments moments, Sums sums)
    {
        var withBetterOffer = Spouses.Each(WithOnlyBetterOffers);
        var separations = Spouses.Each(spouse => new Separations(spouse, rules.Household[spouse].LayoffRate));
        foreach (var before in JointStatuses.All)
        {
            double[] moved = Destinations(before, problem);
            var movedWithOffer = Spouses.Each(spouse =>
                before.Employs(spouse) ? Destinations(before, withBetterOffer[spouse]) : null
            );
            foreach (var after in JointStatuses.All.Where(after => moved[(int)after] > 0))
            {
                double mass = moved[(int)after];
                var changedJob = Spouses.Each(spouse => JobChanges(spouse, after, movedWithOffer[spouse]) / mass);
                moments.AddMove(sums, before, after, changedJob, mass);
                separations.Husband.Add(before, after, mass);
                separations.Wife.Add(before, after, mass);
            }
        }
        separations.Husband.Report(moments, sums);
        separations.Wife.Report(moments, sums);
    }

    /// <summary>Whoever worked, had a better offer and still works has taken it.</summary>
    private static double JobChanges(Spouse spouse, JointStatus after, double[]? movedWithOffer) =>
        movedWithOffer is not null && after.Employs(spouse) ? movedWithOffer[(int)after] : 0;

    /// <summary>Under these events, a move drops the couples in which that spouse has no better offer.</summary>
    private FamilyProblem WithOnlyBetterOffers(Spouse spouse)
    {
        if (spouse == Spouse.Husband)
            return problem with { Husband = WithOnlyBetterOffers(problem.Husband) };
        return problem with { Wife = WithOnlyBetterOffers(problem.Wife) };
    }

    /// <summary>Where wages are continuous, half the offers in a spouse's own cell are better too.</summary>
    private FamilyProblem.Spouse WithOnlyBetterOffers(FamilyProblem.Spouse spouse)
    {
        double betterInOwnCell = solver.Settings.IsContinuous ? 0.5 : 0;
        var events = Array.ConvertAll(spouse.Events, chance =>
            chance with
            {
                keep = betterInOwnCell * chance.search * chance.offered,
                lose = 0,
            }
        );
        return spouse with { Events = events };
    }

    /// <summary>By next month's status, the mass that comes from one status.</summary>
    private double[] Destinations(JointStatus before, FamilyProblem events)
    {
        CopyStatus(before, origins, moving);
        if (rules.Choices is not null)
            CopyStatus(before, settled, movingSettled);
        solver.Move(rules, events, moving, movingSettled);
        return Array.ConvertAll(JointStatuses.All, MassMovedTo);
    }

    private void CopyStatus(JointStatus status, double[] from, double[] to)
    {
        Array.Clear(to);
        foreach (var states in StatesOf(status))
            from.AsSpan(states).CopyTo(to.AsSpan(states));
    }

    private double MassMovedTo(JointStatus status) => StatesOf(status).Sum(states => Total(moving.AsSpan(states)));

    /// <summary>The parts of a table that have a status: one for each of his jobs.</summary>
    private IEnumerable<Range> StatesOf(JointStatus status)
    {
        IEnumerable<int> hisJobs = status.Employs(Spouse.Husband) ? Enumerable.Range(1, problem.Jobs - 1) : [0];
        foreach (int his in hisJobs)
        {
            int first = problem.Column(his, 0);
            int firstWithHerJob = problem.Column(his, 1);
            int end = problem.Column(his + 1, 0);
            yield return status.Employs(Spouse.Wife) ? firstWithHerJob..end : first..firstWithHerJob;
        }
    }

    private static double Total(ReadOnlySpan<double> masses)
    {
        // Columns are whole multiples of four long.
        var sum = Vector256<double>.Zero;
        for (int i = 0; i < masses.Length; i += Vector256<double>.Count)
            sum += Vector256.Create(masses[i..]);
        return sum[0] + sum[1] + sum[2] + sum[3];
    }

    /// <summary>One spouse's moves out of work. Layoffs strike at a known rate, and the rest are quits.</summary>
    private sealed class Separations(Spouse spouse, double layoffRate)
    {
        private double separated;
        private double laidOff;

        public void Add(JointStatus before, JointStatus after, double mass)
        {
            if (!before.Employs(spouse))
                return;
            laidOff += mass * layoffRate;
            if (!after.Employs(spouse))
                separated += mass;
        }

        public void Report(CoupleMoments moments, Sums sums)
        {
            if (separated > 0)
                moments.AddSeparation(sums, spouse, quits: Math.Max(0, 1 - laidOff / separated), separated);
        }
    }
}
