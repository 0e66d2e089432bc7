using Emax.Models.Education;
using static Emax.Tests.Education.Cells;

namespace Emax.Tests.Education;

/// <summary>The printed tables, arithmetic, the statutory tax files and an independent implementation.</summary>
public class EcksteinKeaneLifshitzTests
{
    private static readonly EducationModel Printed = Load("printed");

    [Test]
    public void Tables_K1_and_K2_follow_from_the_printed_offer_equations([Values("k1", "k2")] string table)
    {
        var misses = File.ReadLines(Needs.Fixture($"eckstein-{table}.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(row =>
            {
                var (own, level, years) = (
                    Printed.SocietyOf(row[0]).Sexes[Array.IndexOf(Schooling.Sexes, row[1])],
                    Array.IndexOf(Schooling.Levels, row[2]),
                    Scratch.Number(row[3])
                );
                return (table == "k1" ? own.Offer(Schooling.FullTime, level, years, 0) : 1 - own.Keep(level, years, 0))
                    - Scratch.Number(row[4]);
            });
        Assert.That(misses.ToList(), Has.Count.EqualTo(72).And.All.Zero.Within(0.006));
    }

    [Test]
    public void Abilities_and_meetings_are_as_worked_out_by_hand()
    {
        var (society, women) = (Printed.SocietyOf(), Printed.SocietyOf().Sexes[Schooling.Woman]);
        double[] Classes(int level) =>
            women.PartnerLevels(level, 25) is var at ? [at[0] + at[1], at[2], at[3] + at[4]] : [];
        Assert.That(
            society.AbilityChances(0).Concat(society.AbilityChances(3)),
            Is.EqualTo(new[] { .4609, .3550, .1841, .0847, .4238, .4914 }).Within(1e-4)
        );
        Assert.That(
            Classes(1).Concat(Classes(3)).Append(women.Meeting(25, inSchool: false)),
            Is.EqualTo(new[] { .7336, .1987, .0677, .1206, .2389, .6405, .3115 }).Within(1e-4)
        );
    }

    [Test]
    public void Utility_children_and_taxes_are_as_worked_out_by_hand()
    {
        var society = Load("working").SocietyOf();
        Assert.That(
            new[]
            {
                society.Utility(30_000),
                society.Quality(50_000, 1, society.CoupleTime(0, 2), society.CoupleGoods),
                society.HisTaste,
            },
            Is.EqualTo(new[] { 488.57, 254.87, 1.864 }).Within(0.005)
        );
        Assert.That(society.TasteNodes, Is.EqualTo(new[] { 0.598, 4.92, 40.5 }).Within(0.15).Percent);
        Assert.That(
            new[]
            {
                society.TaxAt(30).Net(50_000, true, 2),
                society.TaxAt(30).Net(15_000, false, 1),
                society.TaxAt(20).Net(30_000, false, 0),
            },
            Is.EqualTo(new[] { 46_175, 17_860, 26_827.5 }).Within(0.01)
        );
    }

    [Test]
    public void Our_six_tax_regimes_are_near_the_yearly_schedules()
    {
        static Dictionary<int, double[]> Years(string file) =>
            File.ReadLines(Needs.PublicData($"education-and-marriage/tax/{file}"))
                .Select(line =>
                    line.Split((char[])null, StringSplitOptions.RemoveEmptyEntries).Select(Scratch.Number).ToArray()
                )
                .Where(row => row.Length > 0)
                .ToDictionary(row => (int)row[0]);
        var (brackets, allowances, taxes) = (
            Years("tax_brackets.out"),
            Years("deductions_exemptions.out"),
            Printed.SocietyOf().Taxes
        );
        double Statutory(int year, double earnings, bool married, int children)
        {
            double[] row = allowances[year],
                credit = row[(6 + 6 * children)..],
                bounds = married ? brackets[year][1..17] : brackets[year][32..49],
                rates = married ? brackets[year][17..32] : brackets[year][49..];
            double taxable = earnings - row[married ? 1 : 2] - row[married ? 3 : 4] - children * row[5];
            double eitc =
                children == 0 && year < 1994
                    ? 0
                    : Math.Max(
                        0,
                        Math.Min(
                            credit[0] * earnings,
                            Math.Min(credit[2], credit[2] - credit[3] * (earnings - credit[4]))
                        )
                    );
            return earnings
                + eitc
                - rates.Select((rate, i) => rate * Math.Max(0, Math.Min(taxable, bounds[i + 1]) - bounds[i])).Sum();
        }

        double[] misses =
        [
            .. from year in Enumerable.Range(1977, 69)
            from step in Enumerable.Range(2, 29)
            from married in new[] { true, false }
            from children in Enumerable.Range(0, 4)
            select Math.Abs(
                TaxYear.In(taxes, year).Net(5000 * step, married, children)
                    / Statutory(year, 5000 * step, married, children)
                    - 1
            ),
        ];
        Assert.That(misses.Average(), Is.LessThan(0.005));
        Assert.That(misses.Max(), Is.LessThan(0.08));
    }

    [TestCase("white_1960", 384)]
    [TestCase("black_1970", 304)]
    [TestCase("hispanic_1980", 224)]
    public void Table_G2_counts_the_moments_and_simulated_health_follows_its_chain(string group, int count)
    {
        var model = Load("working", "solver.knots=2", "solver.people=2000");
        var moments = model.MomentsOf(group);
        Assert.That(
            moments.Count(moment =>
                EducationMoments.All.Any(series =>
                    series.InTableG2
                    && (series.Variable, series.Cell) == (moment.Key.Variable, moment.Key.Cell)
                    && series.Ages.Any(band => band.First == moment.Key.Period)
                )
            ),
            Is.EqualTo(count)
        );
        var health = moments.Where(moment => moment.Key.Variable == "poor_health").ToList();
        Assert.That(health, Is.Not.Empty);
        foreach (var (key, share) in health)
        {
            var (well, ill) = (
                model.Parameters[$"{group}.other.good_to_good"],
                model.Parameters[$"{group}.other.poor_to_poor"]
            );
            double chain = Enumerable
                .Range(key.Period - 17, 5)
                .Average(years => (1 - well) / (2 - well - ill) * (1 - Math.Pow(well + ill - 1, years)));
            Assert.That(share, Is.EqualTo(chain).Within(4 * Math.Sqrt(chain * (1 - chain) / 2000)));
        }
    }

    [Test]
    public void The_working_set_gives_the_moments_of_the_independent_prototype()
    {
        var moments = Load("working", "settings.last_age=41").MomentsOf();
        double[] At(string variable, int age, params string[] cells) =>
            [.. cells.Select(cell => moments[White, variable, age, cell])];
        Assert.That(
            At("marital", 32, "married", "divorced")
                .Concat(At("employment", 32, "married_women", "unmarried_women", "married_men", "unmarried_men"))
                .Concat(At("college", 30, "women", "men")),
            Is.EqualTo(new[] { .67, .09, .83, .75, .93, .95, .34, .26 }).Within(0.05)
        );
        Assert.That(
            At("wage", 32, "married_women", "married_men").Concat(At("children_at", 35, "married")),
            Is.EqualTo(new[] { 52_000, 60_600, 1.6 }).Within(8).Percent
        );
    }

    [Test]
    public void Our_parameter_set_has_the_criterion_that_the_manual_states()
    {
        var file = ModelFile.Load(Example, ["settings.last_age=41"]);
        var misses = Fit.Of(((EducationModel)file.Model).MomentsOf(), file.ReadData())
            .Misses((IHasMomentScales)file.Model);
        // The manual has 47; another instruction set rounds otherwise, and flips a few lives.
        Assert.That(misses.Sum(miss => miss.Size * miss.Size), Is.EqualTo(47).Within(3));
    }
}
