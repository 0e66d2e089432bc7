using static Emax.Models.Education.LifeCourse;

namespace Emax.Models.Education;

/// <summary>
/// Simulates lives under the full rules, choosing by a solved cell's expected values. Each life draws its own partners,
/// so simulated people never meet one another.
/// </summary>
internal sealed class LifeSimulator(SolvedCell cell) : ILifeSimulator
{
    private readonly Society society = cell.Society;
    private readonly LifeEvents events = new(cell.Society, cell.LastAge);
    private readonly LifeChoices choices = new(cell);

    public LifeYear[] Follow(Sex sex, KeyedRandom person) => Follow([new(sex, person)])[0];

    /// <summary>All live one year before any lives the next, so that they find its tables in the cache.</summary>
    public LifeYear[][] Follow(SampledPerson[] people)
    {
        var adults = Array.ConvertAll(people, person => events.StartLife(person.Sex, LifeDraws.AtBirth(person.Draws)));
        var lives = Array.ConvertAll(people, _ => new LifeYear[cell.LastAge - FirstAge + 1]);
        for (int age = FirstAge; age <= cell.LastAge; age++)
        {
            for (int i = 0; i < people.Length; i++)
                lives[i][age - FirstAge] = LiveYear(adults[i], age, LifeDraws.AtAge(people[i].Draws, age));
        }
        return lives;
    }

    private LifeYear LiveYear(Adult self, int age, LifeDraws draws)
    {
        // 1. Children who turn 19 leave. Health and the taste for home move.
        events.GrowOlder(self, age, draws.Own);
        if (self.Spouse is not null)
            events.GrowOlder(self.Spouse, age, draws.Partners);

        // 2. A single may meet a partner. Job offers, wages and the pregnancy shock are drawn.
        var partner = self.Spouse ?? events.Meet(self, age, draws);
        events.DrawOffers(self, draws.Own);
        if (partner is not null)
            events.DrawOffers(partner, draws.Partners);
        double? pregnancy = events.DrawPregnancyUtility(self.IsWoman ? self : partner, age, draws.Shared);

        // 3. Each finds the best single option. A couple, or a pair who just met, then decides whether to be married.
        var alone = choices.BestAlone(self, age, draws.Own, pregnancy, mayStudy: self.Spouse is null);
        var marriage = partner is null ? null : DecideOnMarriage(self, alone, partner, age, draws, pregnancy);
        self.SetSpouse(marriage is null ? null : partner);
        var choice = marriage?.ChoiceOf(self.Who.Sex) ?? alone;

        // 4. The year is lived: school, experience, children, years on welfare and the lags are updated.
        var year = Record(self, choice, age, marriage?.Slack ?? double.NaN);
        var welfare = society.WelfareAt(age);
        self.Live(choice, age, welfare);
        if (marriage is { } agreed)
            partner!.Live(agreed.ChoiceOf(partner.Who.Sex), age, welfare);
        return year;
    }

    /// <summary>Null if a couple divorces, or a pair who just met stay single.</summary>
    private Marriage? DecideOnMarriage(
        Adult self,
        Choice selfAlone,
        Adult partner,
        int age,
        LifeDraws draws,
        double? pregnancy
    )
    {
        var partnerAlone = choices.BestAlone(partner, age, draws.Partners, pregnancy, mayStudy: false);
        var (wife, husband) = self.IsWoman ? (self, partner) : (partner, self);
        var (herAlone, hisAlone) = self.IsWoman ? (selfAlone, partnerAlone) : (partnerAlone, selfAlone);

        bool areMarried = self.Spouse is not null;
        var thresholds = new CoupleValue(
            Threshold(wife.Who, herAlone, areMarried, wife.Children),
            Threshold(husband.Who, hisAlone, areMarried, wife.Children)
        );
        double matchShock = society.Match.ShockSd * draws.Shared.Normal(Purpose.Match);
        return choices.BestTogether(wife, husband, thresholds, age, matchShock, pregnancy);
    }

    /// <summary>The least (O) that a marriage must be worth to someone.</summary>
    private double Threshold(in Person who, Choice alone, bool isMarried, int children) =>
        isMarried ? alone.Value + society[who.Sex].Divorce(children) : alone.Value - society.Wedding(who.Background);

    private static LifeYear Record(Adult self, Choice choice, int age, double slack)
    {
        bool works = choice.Activity.IsWork();
        return new()
        {
            Age = age,
            Sex = self.Who.Sex,
            Level = self.Who.Level,
            Marital = self.Marital,
            Hours = works ? choice.Activity : Activity.Home,
            Wage = works ? self.Wage : double.NaN,
            Children = self.ChildrenAtHome,
            Health = self.Who.Health,
            OnWelfare = choice.OnWelfare,
            SpouseLevel = self.Spouse?.Who.Level ?? Level.Unknown,
            Weight = 1,
            InSchool = choice.Activity == Activity.School,
            Pregnant = choice.Pregnant,
            Slack = slack,
        };
    }
}
