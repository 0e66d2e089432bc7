using Emax.Native;
using Sums = Emax.ClusteredRatios.Sums;

namespace Emax.Models.FamilySearch;

/// <summary>
/// One type's moments without simulation: the whole distribution of couples is moved forward.
/// Months are pooled and the rules never change, so one table serves as the running total, as in Horner's rule. With M
/// a month's move, and s(t) the starting couples that are followed for more than t months, the pooled distribution is
/// s(0) + M s(1) + M² s(2) + … = s(0) + M (s(1) + M (s(2) + …)). The outer bracket holds the origins of all moves.
/// </summary>
internal sealed class ExactCouples(CoupleSolver solver, CoupleRules rules, CoupleMoments moments)
{
    private readonly FamilyProblem problem = rules.Problem;
    private readonly CellPart[][] wagesByJob = CellPart.ByJob(solver.Settings);

    /// <summary>Each distinct timing takes a forward pass, which reports only to the variables that have it.</summary>
    public Sums Tally(IReadOnlyList<StartingCouple> couples)
    {
        var wages = solver.Settings.Wages();
        CoupleOnGrid[] starts = [.. couples.Select(couple => Locate(couple, wages)).OrderBy(start => start.Column)];
        var sums = new Sums(moments.Ratios);
        foreach (var timing in moments.Timings.Distinct())
        {
            sums.Factors = [.. moments.Timings.Select(own => Equals(own, timing) ? 1.0 : 0)];
            TallyUnder(timing, starts, sums);
        }
        return sums;
    }

    private CoupleOnGrid Locate(StartingCouple couple, WageGrid wages)
    {
        int his = FamilySettings.JobOf(wages, couple.HisWage);
        int hers = FamilySettings.JobOf(wages, couple.HerWage);
        return new(problem.Column(his, hers), rules.PositionOf(couple.Wealth), couple.Months, couple.Weight);
    }

    private void TallyUnder(Timing? timing, CoupleOnGrid[] starts, Sums sums)
    {
        var mass = new double[problem.TableLength];
        var settled = new double[problem.TableLength];
        int lastMonth = starts.Max(start => start.Months) - 1;
        for (int month = lastMonth; month >= 0; month--)
        {
            if (month == 0)
                new ExactMoves(solver, rules, origins: mass, settled).Tally(moments, sums);
            solver.Move(rules, problem, mass, settled);
            if (rules.Choices is not null)
                mass.CopyTo(settled, 0);
            AddStarts(starts, month, shareObserved: timing?[month] ?? 1, mass);
        }
        for (int his = 0; his < problem.Jobs; his++)
        {
            for (int hers = 0; hers < problem.Jobs; hers++)
                TallyMonths(his, hers, mass, sums);
        }
    }

    /// <summary>Adds the couples still followed in a month, each split between the wealth points around it.</summary>
    private static void AddStarts(CoupleOnGrid[] starts, int month, double shareObserved, double[] mass)
    {
        foreach (var start in starts)
        {
            double weight = start.Months > month ? shareObserved * start.Weight : 0;
            int lower = (int)start.Position;
            double toUpper = weight * (start.Position - lower);
            mass[start.Column + lower] += weight - toUpper;
            if (toUpper > 0)
                mass[start.Column + lower + 1] += toUpper;
        }
    }

    private void TallyMonths(int his, int hers, double[] mass, Sums sums)
    {
        int column = problem.Column(his, hers);
        double total = 0;
        double sumOfWealth = 0;
        double sumOfSquares = 0;
        for (int point = 0; point < problem.Points; point++)
        {
            double here = mass[column + point];
            double wealth = problem.Wealth[point];
            total += here;
            sumOfWealth += here * wealth;
            sumOfSquares += here * wealth * wealth;
        }
        if (!(total > 0))
            return;
        foreach (var hisPart in wagesByJob[his])
        {
            foreach (var herPart in wagesByJob[hers])
            {
                double weight = total * hisPart.Share * herPart.Share;
                moments.AddMonth(sums, hisPart.Wage, herPart.Wage, sumOfWealth / total, sumOfSquares / total, weight);
            }
        }
    }

    private readonly record struct CoupleOnGrid(int Column, double Position, int Months, double Weight);
}
