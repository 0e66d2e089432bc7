using Emax.Models.Education;
using static Emax.Tests.Education.Cells;

namespace Emax.Tests.Education;

/// <summary>The solver's tables under smooth choices, against the equations taken one state at a time.</summary>
[TestFixture("settings.joint_taxation=1", "preferences.men.wage_ability=0")]
[TestFixture("settings.joint_taxation=0", "preferences.men.wage_ability=0.1")]
public sealed class SmoothValueTests(string taxation, string ability)
{
    private const double Tolerance = 1e-5;

    private static readonly int[] Ages = [17, 19, 23, 26, 30, 31, 40, 41, 44];

    private SmoothCell cell;

    [OneTimeSetUp]
    public void Solve()
    {
        string[] unequal = ["preferences.women.kids_weight_married=0.1", "preferences.men.divorce_const=-300"];
        var model = Load("ours", [taxation, ability, "settings.retirement_age=44", .. unequal]);
        cell = (SmoothCell)model.SolveCell(new(model.Parameters, "black_1970"), threads: 1, lastAge: 44);
    }

    [OneTimeTearDown]
    public void Release() => cell.Dispose();

    [Test]
    public void A_single_has_the_value_of_staying_so_and_the_gain_from_meeting([ValueSource(nameof(Ages))] int age)
    {
        var random = new Random(age);
        var literal = new LiteralYear(cell, age);
        foreach (var sex in Enumerable.Repeat(States.Sexes, 6).SelectMany(both => both))
        {
            var (adult, at) = Draw(sex, age, random, kind => kind.ExistsAt(age));
            double alone = literal.Alone(adult);
            Assert.That(cell[age].Alone[sex][at][adult.Children], Is.EqualTo(alone).Within(Tolerance));

            double meets = cell.Society[sex].MarriageMarket.MeetingChance(age, wasInSchool: false);
            double expected = alone + meets * GainFromMeeting(adult, age, literal);
            Assert.That(cell[age].Singles[sex][at][adult.Children], Is.EqualTo(expected).Within(Tolerance));
        }
    }

    [Test]
    public void Spouses_have_the_value_of_divorce_and_the_gain_from_staying([ValueSource(nameof(Ages))] int age)
    {
        var random = new Random(age);
        var literal = new LiteralYear(cell, age);
        var couples = cell.Life.Couples;
        bool CanBeSpouse(SingleKind kind) => kind.Stage == Stage.Divorced && kind.ExistsAt(age);
        for (int trial = 0; trial < 12; trial++)
        {
            var (wife, herEntry) = Draw(Sex.Woman, age, random, CanBeSpouse);
            var (husband, hisEntry) = Draw(Sex.Man, age, random, CanBeSpouse);
            int KnotOf(Sex sex, int entry) => entry % couples[sex].KindLength / couples[sex].KnotLength;
            int at =
                couples.BlockAt(couples.Women.EarnerOf(wife.Kind), couples.Men.EarnerOf(husband.Kind))
                + couples.UnitAt(KnotOf(Sex.Woman, herEntry), KnotOf(Sex.Man, hisEntry))
                + Couples.At(wife.LastHours, husband.LastHours)
                + Couples.Circumstance(wife.Circumstance, husband.Circumstance);
            double[] Both(CoupleValues table) =>
                [(table.Mean[at] + table.Gap[at])[wife.Children], (table.Mean[at] - table.Gap[at])[wife.Children]];

            var (hers, his) = literal.Together(wife, husband);
            Assert.That(Both(cell[age].Together), Is.EqualTo(new[] { hers, his }).Within(Tolerance));

            double herApart = literal.Alone(wife) + cell.Society.Women.Divorce(wife.Children);
            double hisApart = literal.Alone(husband) + cell.Society.Men.Divorce(wife.Children);
            double[] atStart =
            [
                herApart + literal.GainFromMarriage(hers - herApart, his - hisApart),
                hisApart + literal.GainFromMarriage(his - hisApart, hers - herApart),
            ];
            Assert.That(Both(cell[age].Couples), Is.EqualTo(atStart).Within(Tolerance));
        }
    }

    /// <summary>Someone at a knot, and their entry in the singles' table.</summary>
    private (SmoothAdult Adult, int At) Draw(Sex sex, int age, Random random, Func<SingleKind, bool> isAllowed)
    {
        var people = cell.Life.Couples[sex];
        var kind = random.GetItems(people.Kinds.Where(isAllowed).ToArray(), 1)[0];
        int knot = random.Next(people.Knots);
        var adult = new SmoothAdult(sex, kind, (Activity)random.Next(3))
        {
            Experience = cell.TermsAt(age)[sex].Nodes(kind.Level).Years[knot],
            Health = (Health)random.Next(2),
            Taste = sex == Sex.Woman ? random.Next(3) : 0,
            Children = sex == Sex.Woman ? random.Next(4) : 0,
        };
        return (adult, people.At(kind) + people.Within(knot, adult.LastHours) + adult.Circumstance);
    }

    /// <summary>A partner is solved at the knots, and the gain is interpolated between them.</summary>
    private double GainFromMeeting(SmoothAdult adult, int age, LiteralYear literal)
    {
        var (society, values) = (cell.Society, new ValueReader(cell));
        var sex = adult.Sex.Opposite();
        var people = cell.Life.Couples[sex];
        double[] levelChances = society[adult.Sex].MarriageMarket.PartnerLevels(adult.Level, age);
        double poor = society.Health.PoorShareAt(age);
        int tastes = sex == Sex.Woman ? 2 : 1;

        double Gain(SmoothAdult partner)
        {
            var together = sex == Sex.Man ? values.Together(adult, partner, age) : values.Together(partner, adult, age);
            double Surplus(SmoothAdult who) =>
                together.To(who.Sex) + society.Wedding(who.Kind.Background) - values.Alone(who, age);
            return literal.GainFromMarriage(Surplus(adult), Surplus(partner));
        }

        var gains =
            from level in States.Levels.Where(level => level <= Schooling.HighestAt(age))
            let nodes = cell.TermsAt(age)[sex].Nodes(level)
            from knot in nodes.WeightsAt(LifeCourse.PartnerExperience(level, age)).Index().Where(knot => knot.Item != 0)
            from parents in States.Backgrounds
            from talent in States.Abilities
            from health in States.Healths
            from taste in Enumerable.Range(0, tastes)
            let ofOrigin = society.BackgroundShares[(int)parents] * society.AbilityChances(parents)[(int)talent]
            let chance = levelChances[(int)level]
                * knot.Item
                * ofOrigin
                * (health == Health.Poor ? poor : 1 - poor)
                / tastes
            let kind = People.Settled(people.Earners[people.EarnerOf(level, talent)], parents)
            select chance
                * Gain(
                    new(sex, kind, LifeCourse.PartnerLastActivity(age))
                    {
                        Experience = nodes.Years[knot.Index],
                        Health = health,
                        Taste = taste,
                    }
                );
        return gains.Sum();
    }
}
