using Emax.Models.Matching;

namespace Emax.Tests.Matching;

/// <summary>The solution, against arithmetic and the paper's equations.</summary>
public class MatchingSolutionTests
{
    private const double DiscountFactor = 0.9615;
    private const double ReplacementUnemployed = 0.2;
    private const double ReplacementRetired = 0.3;
    private const int PensionYears = 16;

    [Test]
    public void Two_ages_can_be_worked_out_by_hand()
    {
        var economy = new Economy
        {
            DiscountFactor = 0.9,
            VacancyCost = 1,
            PensionYears = 0,
        };
        var group = new Workforce(
            FirstAge: 25,
            Productivity: 1,
            Returns: [0, 0.1],
            Efficiency: [1],
            Effort: [0.5],
            Flows: [new(Eu: 0.1, En: 0.1, Un: 0.2, Nu: 0.1)],
            InitialShares: [0.8, 0.1, 0.1]
        );

        var solution = new MatchingSolution("g", economy, group);

        var first = solution.Cells[0][0];
        Assert.That(first.OfU.Finding, Is.EqualTo(0.36).Within(1e-8));
        Assert.That(first.OfN.Finding, Is.EqualTo(0.084375).Within(1e-8));
        Assert.That(first.FromU.Wage, Is.EqualTo(0.65734798).Within(1e-8));
        Assert.That(first.FromN.Wage, Is.EqualTo(0.62764319).Within(1e-8));
        Assert.That(solution.AtAge("employment", 1), Is.EqualTo(0.6844375).Within(1e-8));
        Assert.That(solution.AtAge("wage", 1), Is.EqualTo(0.65931377).Within(1e-8));
    }

    [Test]
    public void Masses_sum_to_one_and_every_wage_splits_the_surplus()
    {
        Assert.That(MatchingExample.Model.Groups, Has.Count.EqualTo(20));
        foreach (var solution in MatchingExample.Model.Groups.Select(MatchingExample.Solve))
        {
            var totalsByAge = solution.Masses.Select(age => age.Sum(mass => mass.All));
            Assert.That(totalsByAge, Is.All.EqualTo(1).Within(1e-12));
            Assert.That(solution.Masses.SelectMany(age => age).Min(SmallestShare), Is.GreaterThanOrEqualTo(0));
            Assert.That(solution.Cells.SelectMany(age => age).Max(MissOfEqualSplit), Is.LessThan(1e-10));
        }
    }

    [Test]
    public void With_one_threat_point_wages_are_the_papers_equations_11_and_15([Values(0.5, 0.65)] double power)
    {
        var men = MatchingExample.Solve("white_male_all").Group;
        var cells = BackwardPass.Solve(new Economy { Threat = Threat.Unemployment, BargainingPower = power }, men);
        double ratio = (1 - power) / power;
        for (int t = 0; t <= men.Last; t++)
        {
            for (int e = 0; e <= t; e++)
            {
                var cell = cells[t][e];
                double loss =
                    t == men.Last
                        ? LossFromLastYearOfWork(cell, men.Returns[t])
                        : LossFromWork(cell, cells[t + 1][e], cells[t + 1][e + 1], men.Flows[t]);
                double reservationWage = ReplacementUnemployed * cell.Capital + DiscountFactor * loss;
                double wage = (cell.Capital + ratio * reservationWage) / (1 + ratio);
                Assert.That(new[] { cell.FromU.Wage, cell.FromN.Wage }, Is.All.EqualTo(wage).Within(1e-10));
            }
        }
    }

    private static double SmallestShare(Masses mass) =>
        Math.Min(Math.Min(mass.FromU, mass.FromN), Math.Min(mass.U, mass.N));

    /// <summary>At a bargaining power of one half, the firm gains as much from a job as the worker.</summary>
    private static double MissOfEqualSplit(Bargain cell)
    {
        double gainFromU = cell.FromU.ToWorker - cell.Unemployed;
        double gainFromN = cell.FromN.ToWorker - cell.Nonparticipant;
        return Math.Abs(cell.FromU.ToFirm - gainFromU) + Math.Abs(cell.FromN.ToFirm - gainFromN);
    }

    /// <summary>Equation 11. The loss is negative, since the year raises the pension.</summary>
    private static double LossFromLastYearOfWork(Bargain cell, double returns)
    {
        double annuity = Enumerable.Range(0, PensionYears).Sum(year => Math.Pow(DiscountFactor, year));
        return -annuity * ReplacementRetired * cell.Capital * (Math.Exp(returns) - 1);
    }

    /// <summary>Equation 15, from next year's cells with the same experience and with a year more.</summary>
    private static double LossFromWork(Bargain cell, Bargain same, Bargain more, Flows flows)
    {
        double forgoneSearch = cell.OfU.Finding * (same.FromU.ToWorker - same.Unemployed);
        double gainedExperience = more.Unemployed - same.Unemployed;
        double forgoneSwitch = cell.OfU.Switching * (same.Nonparticipant - same.Unemployed);
        double riskOfExit = flows.En * (more.Unemployed - more.Nonparticipant);
        return forgoneSearch - gainedExperience + forgoneSwitch + riskOfExit;
    }
}
