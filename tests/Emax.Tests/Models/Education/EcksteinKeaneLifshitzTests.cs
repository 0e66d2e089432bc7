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
        double Miss(string[] row)
        {
            var sex = (Sex)Array.IndexOf(States.SexNames, row[1]);
            var level = (Level)Array.IndexOf(States.LevelNames, row[2]);
            double experience = Scratch.Number(row[3]);
            var labor = Printed.SocietyOf(group: row[0])[sex].Labor;
            double offer = labor.OfferChance(Activity.FullTime, level, experience, Health.Good);
            double layoff = 1 - labor.KeepChance(level, experience, Health.Good);
            return (table == "k1" ? offer : layoff) - Scratch.Number(row[4]);
        }

        var rows = File.ReadLines(Needs.Fixture($"eckstein-{table}.csv")).Skip(1).Select(line => line.Split(','));
        Assert.That(rows.Select(Miss).ToList(), Has.Count.EqualTo(72).And.All.Zero.Within(0.006));
    }

    [Test]
    public void Abilities_and_meetings_are_as_worked_out_by_hand()
    {
        var society = Printed.SocietyOf();
        var market = society.Women.MarriageMarket;
        double[] PartnerClasses(Level own)
        {
            double[] levels = market.PartnerLevels(own, age: 25);
            return [levels[0] + levels[1], levels[2], levels[3] + levels[4]];
        }

        Assert.That(society.AbilityChances(Background.Neither), Is.EqualTo(new[] { .4609, .3550, .1841 }).Within(1e-4));
        Assert.That(society.AbilityChances(Background.Both), Is.EqualTo(new[] { .0847, .4238, .4914 }).Within(1e-4));
        Assert.That(PartnerClasses(Level.HighSchool), Is.EqualTo(new[] { .7336, .1987, .0677 }).Within(1e-4));
        Assert.That(PartnerClasses(Level.College), Is.EqualTo(new[] { .1206, .2389, .6405 }).Within(1e-4));
        Assert.That(market.MeetingChance(age: 25, wasInSchool: false), Is.EqualTo(.3115).Within(1e-4));
    }

    [Test]
    public void Utility_children_and_taxes_are_as_worked_out_by_hand()
    {
        var society = Load("working").SocietyOf();
        double quality = society.ChildQuality.OfCouple(50_000, children: 1, Activity.Home, Activity.FullTime);
        Assert.That(society.Utility(30_000), Is.EqualTo(488.57).Within(0.005));
        Assert.That(quality, Is.EqualTo(254.87).Within(0.005));
        Assert.That(society.Tastes.HisTaste, Is.EqualTo(1.864).Within(0.005));
        Assert.That(society.Tastes.Nodes, Is.EqualTo(new[] { 0.598, 4.92, 40.5 }).Within(0.15).Percent);

        var taxOf1990 = society.TaxAt(age: 20);
        var taxOf2000 = society.TaxAt(age: 30);
        Assert.That(taxOf2000.Net(50_000, married: true, children: 2), Is.EqualTo(46_175).Within(0.01));
        Assert.That(taxOf2000.Net(15_000, married: false, children: 1), Is.EqualTo(17_860).Within(0.01));
        Assert.That(taxOf1990.Net(30_000, married: false, children: 0), Is.EqualTo(26_827.5).Within(0.01));
    }

    [Test]
    public void Our_six_tax_regimes_are_near_the_yearly_schedules()
    {
        var statutory = new StatutoryTax();
        var taxes = Printed.SocietyOf().Taxes;
        double RelativeMiss(int year, double earnings, bool married, int children)
        {
            double ours = TaxYear.In(taxes, year).Net(earnings, married, children);
            return Math.Abs(ours / statutory.Net(year, earnings, married, children) - 1);
        }

        double[] misses =
        [
            .. from year in Enumerable.Range(1977, 69)
            from step in Enumerable.Range(2, 29)
            from married in new[] { true, false }
            from children in Enumerable.Range(0, 4)
            select RelativeMiss(year, 5000 * step, married, children),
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
        var inTableG2 = moments.Where(moment => MomentDefinitions.Find(moment.Key)?.Series.InTableG2 == true);
        Assert.That(inTableG2.Count(), Is.EqualTo(count));

        double staysWell = model.Parameters[$"{group}.other.good_to_good"];
        double staysIll = model.Parameters[$"{group}.other.poor_to_poor"];
        double longRunShare = (1 - staysWell) / (2 - staysWell - staysIll);
        double ShareIllAt(int age) => longRunShare * (1 - Math.Pow(staysWell + staysIll - 1, age - 17));

        var health = moments.Where(moment => moment.Key.Variable == "poor_health").ToList();
        Assert.That(health, Is.Not.Empty);
        foreach (var (key, share) in health)
        {
            double chain = Enumerable.Range(key.Period, 5).Average(ShareIllAt);
            Assert.That(share, Is.EqualTo(chain).Within(4 * Math.Sqrt(chain * (1 - chain) / 2000)));
        }
    }

    [Test]
    public void The_working_set_gives_the_moments_of_the_independent_prototype()
    {
        var moments = Load("working", "settings.last_age=41").MomentsOf();
        double[] At(string variable, int age, params string[] cells) =>
            [.. cells.Select(cell => moments[White, variable, age, cell])];

        Assert.That(At("marital", 32, "married", "divorced"), Is.EqualTo(new[] { .67, .09 }).Within(0.05));
        Assert.That(
            At("employment", 32, "married_women", "unmarried_women", "married_men", "unmarried_men"),
            Is.EqualTo(new[] { .83, .75, .93, .95 }).Within(0.05)
        );
        Assert.That(At("college", 30, "women", "men"), Is.EqualTo(new[] { .34, .26 }).Within(0.05));
        Assert.That(
            At("wage", 32, "married_women", "married_men"),
            Is.EqualTo(new[] { 52_000, 60_600 }).Within(8).Percent
        );
        Assert.That(At("children_at", 35, "married"), Is.EqualTo(new[] { 1.6 }).Within(8).Percent);
    }
}
