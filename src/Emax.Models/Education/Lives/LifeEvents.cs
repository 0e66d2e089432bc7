using static Emax.Models.Education.LifeCourse;

namespace Emax.Models.Education;

/// <summary>What happens to people before they choose: birth, aging, meetings, offers and shocks.</summary>
internal sealed class LifeEvents(Society society, int lastAge)
{
    private readonly double[] poorHealthByAge =
    [
        .. Enumerable.Range(0, lastAge + 1).Select(society.Health.PoorShareAt),
    ];

    /// <summary>A single who has just been in school, with the mean taste for home.</summary>
    public Adult StartLife(Sex sex, Luck luck) =>
        new(Born(sex, luck), Activity.School) { LogTaste = society[sex].Leisure.MeanLogTaste };

    public void GrowOlder(Adult adult, int age, Luck luck)
    {
        adult.LetGrownChildrenLeave(age);
        if (age > FirstAge)
            adult.Who.Health = DrawHealth(society.Health.PoorAfter(adult.Who.Health), luck);

        var leisure = society[adult.Who.Sex].Leisure;
        double expected = leisure.NextLogTaste(adult.LogTaste, adult.HasNewborn);
        SetTaste(adult, expected + leisure.TasteShockSd * luck.Normal(Purpose.Taste), age);
    }

    /// <summary>The partner whom a single meets this year, if any.</summary>
    public Adult? Meet(Adult single, int age, LifeDraws draws)
    {
        var market = society[single.Who.Sex].MarriageMarket;
        double chance = market.MeetingChance(age, wasInSchool: single.LastActivity == Activity.School);
        if (!draws.Shared.Happens(Purpose.Meeting, chance))
            return null;

        double[] levelChances = market.PartnerLevels(single.Who.Level, age);
        var level = (Level)Chances.Pick(levelChances, draws.Partners.Uniform(Purpose.PartnerLevel));
        return NewPartner(single.Who.Sex.Opposite(), level, age, draws.Partners);
    }

    /// <summary>
    /// After a year of work only the same job can be open. Otherwise the two kinds of offer arrive independently.
    /// </summary>
    public void DrawOffers(Adult adult, Luck luck)
    {
        var labor = society[adult.Who.Sex].Labor;
        var who = adult.Who;
        if (adult.LastActivity.IsWork())
        {
            bool keepsJob = luck.Happens(
                Purpose.FullTimeOffer,
                labor.KeepChance(who.Level, who.Experience, who.Health)
            );
            adult.HasPartTimeOffer = keepsJob && adult.LastActivity == Activity.PartTime;
            adult.HasFullTimeOffer = keepsJob && adult.LastActivity == Activity.FullTime;
        }
        else
        {
            double partTime = labor.OfferChance(Activity.PartTime, who.Level, who.Experience, who.Health);
            double fullTime = labor.OfferChance(Activity.FullTime, who.Level, who.Experience, who.Health);
            adult.HasPartTimeOffer = luck.Happens(Purpose.PartTimeOffer, partTime);
            adult.HasFullTimeOffer = luck.Happens(Purpose.FullTimeOffer, fullTime);
        }

        bool hasOffer = adult.HasPartTimeOffer || adult.HasFullTimeOffer;
        adult.Wage = hasOffer ? labor.Wage(who.Level, who.Ability, who.Experience, luck.Normal(Purpose.Wage)) : 0;
    }

    /// <summary>Null if there can be no pregnancy this year.</summary>
    public double? DrawPregnancyUtility(Adult? woman, int age, Luck luck)
    {
        if (woman is null || !CanConceive(age, woman.Children))
            return null;
        return society.Pregnancy.Of(woman.Children, age, woman.HasNewborn, luck.Normal(Purpose.Pregnancy));
    }

    private static Health DrawHealth(double poorChance, Luck luck) =>
        luck.Happens(Purpose.Health, poorChance) ? Health.Poor : Health.Good;

    private Person Born(Sex sex, Luck luck)
    {
        var background = society.DrawBackground(luck.Uniform(Purpose.Background));
        var ability = society.DrawAbility(background, luck.Uniform(Purpose.Ability));
        return new(sex, SchoolYears: 0, background, ability, Experience: 0, Health.Good);
    }

    /// <summary>
    /// Of the same age and without children. A partner cannot study, so the mother's schooling is dropped.
    /// </summary>
    private Adult NewPartner(Sex sex, Level level, int age, Luck luck)
    {
        var who = Born(sex, luck);
        who.SchoolYears = Schooling.StandardYears(level);
        who.Background &= Background.MarriedParents;
        who.Experience = PartnerExperience(level, age);
        who.Health = DrawHealth(poorHealthByAge[age], luck);

        var partner = new Adult(who, PartnerLastActivity(age));
        var leisure = society[sex].Leisure;
        SetTaste(partner, leisure.MeanLogTaste + leisure.SdOfLogTaste * luck.Normal(Purpose.Taste), age);
        return partner;
    }

    /// <summary>A woman's taste is capped at the top node, beyond which the expected values say nothing.</summary>
    private void SetTaste(Adult adult, double logTaste, int age)
    {
        adult.LogTaste = logTaste;
        adult.Taste = Math.Exp(logTaste);
        if (!adult.IsWoman)
            return;

        var grid = society.Tastes;
        if (adult.Taste > grid.Nodes[^1])
        {
            adult.Taste = grid.Nodes[^1];
            adult.LogTaste = Math.Log(adult.Taste);
        }
        var usual = grid.NextWeights(adult.LogTaste, birth: false);
        var afterBirth = age <= LastFertileAge ? grid.NextWeights(adult.LogTaste, birth: true) : default;
        adult.NextTasteWeights = (usual, afterBirth);
    }
}
