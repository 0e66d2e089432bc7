using Emax.Models.Matching;
using MathNet.Numerics.Statistics;

namespace Emax.Tests.Matching;

/// <summary>
/// Tightness from the paper's own equations, which are in surpluses where ours are in levels; and why its Table 1
/// differs. At a bargaining power of one half, a job is worth as much to the firm as its surplus is to the worker.
/// </summary>
public class TightnessTests
{
    private static readonly Economy Usual = new();

    [Test]
    public void Equations_16_and_17_give_our_tightness_and_job_finding([Values(0.5, 0.35)] double elasticity)
    {
        var economy = new Economy
        {
            Threat = Threat.Unemployment,
            Overflow = Overflow.Allow,
            MatchingElasticity = elasticity,
        };
        var ours = new MatchingSolution("women", economy, MatchingExample.Solve("white_female_all").Group);
        var group = ours.Group;
        var paper = Surpluses(ours, asPrinted: false, oneWage: true);

        var misses = new List<double>();
        for (int t = 0; t < group.Last; t++)
        {
            for (int e = 0; e <= t; e++)
            {
                var cell = ours.Cells[t][e];
                double efficiency = group.Efficiency[t];
                foreach (
                    var (search, own) in new[] { (cell.OfU, efficiency), (cell.OfN, group.Effort[t] * efficiency) }
                )
                {
                    double tightness = Math.Pow(own * HireValue(paper[t + 1][e].OverU), 1 / elasticity);
                    misses.Add(search.Tightness / tightness - 1);
                    misses.Add(search.Finding / (own * Math.Pow(tightness, 1 - elasticity)) - 1);
                }
            }
        }
        Assert.That(misses, Has.Count.EqualTo(4 * 780).And.All.Zero.Within(1e-11));
    }

    /// <summary>
    /// By free entry, tightness over job finding is the value of a hire. Its ratio between the two markets depends on
    /// neither the vacancy cost nor the unit of wages. The figures are those of the model's page.
    /// </summary>
    [Test]
    public void Table_1_values_a_hire_from_nonparticipation_as_equation_23_is_misprinted()
    {
        var groups = MatchingExample.Model.Groups;
        double[] table = [.. groups.Select(group => RatioOfHireValues(outcome => Printed(group, outcome)))];
        var solutions = groups.Select(MatchingExample.Solve).ToList();
        double[] ours = [.. solutions.Select(solution => RatioOfHireValues(outcome => solution.Mean(outcome).Value))];
        double[] corrected = [.. solutions.Select(solution => RatioUnder(solution, asPrinted: false))];
        double[] misprinted = [.. solutions.Select(solution => RatioUnder(solution, asPrinted: true))];

        double Miss(double[] ratios) => ratios.Zip(table, (own, printed) => own - printed).RootMeanSquare();
        Assert.That(new[] { Miss(ours), Miss(corrected) }, Is.All.EqualTo(0.16).Within(0.005));
        Assert.That(Miss(misprinted), Is.EqualTo(0.04).Within(0.005));
        Assert.That(Correlation.Pearson(ours, table), Is.EqualTo(0.19).Within(0.005));
        Assert.That(Correlation.Pearson(misprinted, table), Is.EqualTo(0.94).Within(0.005));
    }

    [Test]
    public void Tightness_of_the_unemployed_is_as_far_from_Table_1_as_the_page_says()
    {
        var ratios = MatchingExample.Model.Groups.Select(group =>
            MatchingExample.Solve(group).Mean("theta_u") / Printed(group, "theta_u")
        );
        Assert.That(new[] { ratios.Min(), ratios.Max() }, Is.EqualTo([0.69, 1.17]).Within(0.005));
    }

    private static double Printed(string group, string outcome) =>
        MatchingExample
            .File.Paper.Figures.Single(figure =>
                figure.Case == "" && figure.Group == group && figure.Outcome.Name == outcome
            )
            .Value.Value;

    private static double RatioOfHireValues(Func<string, double> mean) =>
        mean("theta_n") / mean("pi_ne") / (mean("theta_u") / mean("pi_ue"));

    private static double HireValue(double surplus) => Usual.DiscountFactor * surplus / Usual.VacancyCost;

    /// <summary>With the two wages of Appendix B, and its tightness at given job-finding rates.</summary>
    private static double RatioUnder(MatchingSolution ours, bool asPrinted)
    {
        var paper = Surpluses(ours, asPrinted, oneWage: false);
        Bargain WithTheirTightness(int t, int e)
        {
            var cell = ours.Cells[t][e];
            if (t == ours.Group.Last)
                return cell;
            return cell with
            {
                OfU = cell.OfU with { Tightness = cell.OfU.Finding * HireValue(paper[t + 1][e].OverU) },
                OfN = cell.OfN with { Tightness = cell.OfN.Finding * HireValue(paper[t + 1][e].OverN) },
            };
        }

        Bargain[][] cells = [.. paper.Select((age, t) => age.Select((_, e) => WithTheirTightness(t, e)).ToArray())];
        var means = new OutcomeMeans(ours.Name, cells, ours.Masses);
        return RatioOfHireValues(outcome =>
            Enumerable.Range(0, ours.Ages).Average(e => means.AtExperience(OutcomeMeans.PositionOf(outcome), e)).Value
        );
    }

    /// <summary>Equations 19, 22 and 23, backwards from the last age, at our job-finding rates.</summary>
    private static Surplus[][] Surpluses(MatchingSolution ours, bool asPrinted, bool oneWage)
    {
        var group = ours.Group;
        var ages = new Surplus[ours.Ages][];
        for (int t = group.Last; t >= 0; t--)
        {
            ages[t] = new Surplus[t + 1];
            for (int e = 0; e <= t; e++)
            {
                double capital = group.Productivity * Math.Exp(group.Returns[t] * e);
                var ahead =
                    t == group.Last
                        ? BeforeRetirement(capital, group.Returns[t])
                        : BeforeWork(ours.Cells[t][e], group.Flows[t], ages[t + 1][e], ages[t + 1][e + 1], asPrinted);
                ages[t][e] = Bargained(capital, ahead, oneWage);
            }
        }
        return ages;
    }

    private static NextYear BeforeRetirement(double capital, double returns)
    {
        double annuity = Enumerable.Range(0, Usual.PensionYears).Sum(year => Math.Pow(Usual.DiscountFactor, year));
        double pension = annuity * Usual.ReplacementRetired * capital;
        double gain = pension * (Math.Exp(returns) - 1);
        return new(Worker: new(OverU: gain, OverN: gain, U: pension, N: pension), FirmFromU: 0, FirmFromN: 0);
    }

    /// <summary>As printed, (23) has 1 - π_EU in place of 1 - π_EN, and the wrong sign on π_NU.</summary>
    private static NextYear BeforeWork(Bargain rates, Flows flows, Surplus same, Surplus more, bool asPrinted)
    {
        double switchToU = same.OverN - same.OverU;
        double searchOfU = rates.OfU.Finding * same.OverU - rates.OfU.Switching * switchToU;
        double searchOfN = rates.OfN.Finding * same.OverN + rates.OfN.Switching * switchToU;
        double overU = (1 - flows.Eu) * more.OverU - flows.En * more.OverN - searchOfU + more.U - same.U;
        double overN = (1 - flows.En) * more.OverN - flows.Eu * more.OverU - searchOfN + more.N - same.N;
        if (asPrinted)
            overN += (flows.En - flows.Eu) * more.OverN + 2 * rates.OfN.Switching * switchToU;
        return new(
            Worker: new(overU, overN, U: same.U + searchOfU, N: same.N + searchOfN),
            FirmFromU: flows.Stay * more.OverU,
            FirmFromN: flows.Stay * more.OverN
        );
    }

    private static Surplus Bargained(double capital, NextYear ahead, bool oneWage)
    {
        double beta = Usual.DiscountFactor;
        double unemployed = Usual.ReplacementUnemployed * capital;
        double nonparticipant = Usual.ReplacementNonparticipant * capital;
        double wageFromU = (capital + unemployed + beta * (ahead.FirmFromU - ahead.Worker.OverU)) / 2;
        double wageFromN = (capital + nonparticipant + beta * (ahead.FirmFromN - ahead.Worker.OverN)) / 2;
        return new(
            OverU: wageFromU - unemployed + beta * ahead.Worker.OverU,
            OverN: (oneWage ? wageFromU : wageFromN) - nonparticipant + beta * ahead.Worker.OverN,
            U: unemployed + beta * ahead.Worker.U,
            N: nonparticipant + beta * ahead.Worker.N
        );
    }

    /// <summary>The paper's S_EU and S_EN, and the values of the two states without a job.</summary>
    private readonly record struct Surplus(double OverU, double OverN, double U, double N);

    /// <summary>What is expected of next year, before discounting.</summary>
    private readonly record struct NextYear(Surplus Worker, double FirmFromU, double FirmFromN);
}
