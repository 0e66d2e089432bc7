namespace Emax.Models.Education;

/// <summary>
/// Simulates lives under smooth choices, with exact experience and normal wage shocks. The mean of many has the
/// <see cref="ExpectedMoments"/>, but for the errors of the knots and of the wage nodes.
/// </summary>
internal sealed class SmoothLives : ILifeSimulator
{
    private readonly SmoothCell cell;
    private readonly Society society;
    private readonly ValueReader values;
    private readonly SmoothDecisions decisions;

    public SmoothLives(SmoothCell cell)
    {
        this.cell = cell;
        society = cell.Society;
        values = new(cell);
        decisions = new(cell, values);
    }

    public LifeYear[] Follow(Sex sex, KeyedRandom person)
    {
        var self = StartLife(sex, LifeDraws.AtBirth(person));
        SmoothAdult? spouse = null;
        var life = new LifeYear[cell.LastAge - LifeCourse.FirstAge + 1];
        for (int age = LifeCourse.FirstAge; age <= cell.LastAge; age++)
        {
            var draws = LifeDraws.AtAge(person, age);
            spouse = DecideOnMarriage(self, spouse, age, draws);
            life[age - LifeCourse.FirstAge] = LiveYear(self, spouse, age, draws);
        }
        return life;
    }

    private static (SmoothAdult Wife, SmoothAdult Husband) AsCouple(SmoothAdult self, SmoothAdult partner) =>
        self.Sex == Sex.Woman ? (self, partner) : (partner, self);

    private SmoothAdult StartLife(Sex sex, Luck luck)
    {
        var (background, ability) = DrawOrigin(luck);
        return new(sex, new(Stage.Young, SchoolYears: 0, background, ability), Activity.School)
        {
            Taste = sex == Sex.Woman ? Chances.Pick(society.Tastes.FirstChances(), luck.Uniform(Purpose.Taste)) : 0,
        };
    }

    private (Background, Ability) DrawOrigin(Luck luck)
    {
        var background = society.DrawBackground(luck.Uniform(Purpose.Background));
        return (background, society.DrawAbility(background, luck.Uniform(Purpose.Ability)));
    }

    private Earner EarnerOf(Sex sex, Level level, Ability ability)
    {
        var people = cell.Life.Couples[sex];
        return people.Earners[people.EarnerOf(level, ability)];
    }

    /// <summary>This year's spouse, if any.</summary>
    private SmoothAdult? DecideOnMarriage(SmoothAdult self, SmoothAdult? spouse, int age, LifeDraws draws)
    {
        if ((spouse ?? Meet(self, age, draws)) is not { } partner)
            return null;

        var (wife, husband) = AsCouple(self, partner);
        double Threshold(SmoothAdult adult) =>
            values.Alone(adult, age)
            + (spouse is null ? -society.Wedding(adult.Kind.Background) : society[adult.Sex].Divorce(wife.Children));
        var together = values.Together(wife, husband, age);
        double lesserSurplus = Math.Min(together.Hers - Threshold(wife), together.His - Threshold(husband));
        if (lesserSurplus + cell.Life.Match.At(draws.Shared.Uniform(Purpose.Match)) <= 0)
            return null;

        foreach (var adult in (ReadOnlySpan<SmoothAdult>)[wife, husband])
            adult.Kind = People.Divorced(EarnerOf(adult.Sex, adult.Level, adult.Kind.Ability));
        return partner;
    }

    private SmoothAdult? Meet(SmoothAdult single, int age, LifeDraws draws)
    {
        var market = society[single.Sex].MarriageMarket;
        if (!draws.Shared.Happens(Purpose.Meeting, market.MeetingChance(age, single.LastActivity == Activity.School)))
            return null;

        var luck = draws.Shared;
        var sex = single.Sex.Opposite();
        var level = (Level)Chances.Pick(market.PartnerLevels(single.Level, age), luck.Uniform(Purpose.PartnerLevel));
        var (background, ability) = DrawOrigin(luck);
        return new(sex, People.Settled(EarnerOf(sex, level, ability), background), LifeCourse.PartnerLastActivity(age))
        {
            Experience = LifeCourse.PartnerExperience(level, age),
            Health = luck.Happens(Purpose.Health, society.Health.PoorShareAt(age)) ? Health.Poor : Health.Good,
            Taste = sex == Sex.Woman ? (int)(Suitors.LikelyTastes * luck.Uniform(Purpose.Taste)) : 0,
        };
    }

    private LifeYear LiveYear(SmoothAdult self, SmoothAdult? spouse, int age, LifeDraws draws)
    {
        DrawOffer(self, draws.Own);
        if (spouse is null)
        {
            var choice = decisions.OfSingle(self, age, draws.Own);
            var alone = Record(self, spouse, choice, age);
            GrowOlder(self, choice, age, draws.Own);
            return alone;
        }

        DrawOffer(spouse, draws.Partners);
        var (wife, husband) = AsCouple(self, spouse);
        var choices = decisions.OfCouple(wife, husband, age, draws.Shared);
        var together = Record(self, spouse, choices[self.Sex], age);
        GrowOlder(self, choices[self.Sex], age, draws.Own);
        GrowOlder(spouse, choices[spouse.Sex], age, draws.Partners);
        return together;
    }

    private void DrawOffer(SmoothAdult adult, Luck luck)
    {
        var labor = society[adult.Sex].Labor;
        double[] chances = labor.MostOnOffer(adult.LastHours, adult.Level, adult.Experience, adult.Health);
        adult.Offer = (Activity)Chances.Pick(chances, luck.Uniform(Purpose.FullTimeOffer));
        adult.Wage = labor.Wage(adult.Level, adult.Kind.Ability, adult.Experience, luck.Normal(Purpose.Wage));
    }

    private void GrowOlder(SmoothAdult adult, Choice choice, int age, Luck luck)
    {
        adult.Kind = cell.Life.Couples[adult.Sex].After(adult.Kind, choice.Activity, age);
        adult.LastActivity = choice.Activity;
        adult.Experience += choice.Activity.WorkShare();
        adult.Health = luck.Happens(Purpose.Health, society.Health.PoorAfter(adult.Health)) ? Health.Poor : Health.Good;
        if (adult.Sex == Sex.Man)
            return;
        adult.Children = LifeCourse.ChildrenAfter(adult.Children, choice.Pregnant);
        adult.Taste = Chances.Pick(
            society.Tastes.NextChances(adult.Taste, choice.Pregnant),
            luck.Uniform(Purpose.Taste)
        );
    }

    private static LifeYear Record(SmoothAdult self, SmoothAdult? spouse, Choice choice, int age)
    {
        bool works = choice.Activity.IsWork();
        return new()
        {
            Age = age,
            Sex = self.Sex,
            Level = self.Level,
            Marital = spouse is null ? self.Kind.Marital : Marital.Married,
            Hours = works ? choice.Activity : Activity.Home,
            Wage = works ? self.Wage : double.NaN,
            Children = self.Children + (spouse?.Children ?? 0),
            Health = self.Health,
            OnWelfare = choice.OnWelfare,
            SpouseLevel = spouse?.Level ?? Level.Unknown,
            Weight = 1,
            InSchool = choice.Activity == Activity.School,
            Pregnant = choice.Pregnant,
        };
    }
}
