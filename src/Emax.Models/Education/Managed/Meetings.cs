namespace Emax.Models.Education;

/// <summary>
/// What singles gain from meeting someone. The partner's level and offers are summed exactly, and the rest is drawn.
/// </summary>
internal sealed class Meetings(YearPayoffs year, ExperienceGrid grid, SingleValues singles, CoupleOptions couples)
{
    private readonly Society society = year.Society;
    private readonly YearDraws draws = year.Draws;

    /// <summary>The expected gain over staying single, by the most hours on offer.</summary>
    public double[] Gains(Person who, int taste, int children)
    {
        bool isWoman = who.Sex == Sex.Woman;
        double[][] alone = singles.Best(who, taste, children, mayStudy: true);
        double[] levelChances = society[who.Sex].MarriageMarket.PartnerLevels(who.Level, year.Age);
        double[] gains = new double[States.Hours.Length];
        foreach (var level in States.Levels)
        {
            for (int draw = 0; draw < draws.Count; draw++)
            {
                var (partner, partnerTaste) = Partner(who.Sex.Opposite(), level, draw);
                var couple = isWoman
                    ? new Couple(who.AsSpouse, partner.AsSpouse, taste, children)
                    : new Couple(partner.AsSpouse, who.AsSpouse, partnerTaste, Children: 0);
                var options = couples.Of(couple, draw);
                double[][] partnerAlone = singles.Best(partner, partnerTaste, children: 0, mayStudy: false);
                double[] partnerOffers = year.OfferChances(partner, LifeCourse.PartnerLastActivity(year.Age));

                foreach (var (ownOffer, partnerOffer) in States.HoursOfCouples)
                {
                    var own = new Suitor(ownOffer, alone[(int)ownOffer][draw] - society.Wedding(who.Background));
                    double partnerThreshold =
                        partnerAlone[(int)partnerOffer][draw] - society.Wedding(partner.Background);
                    double gain = Gain(options, who.Sex, own, new(partnerOffer, partnerThreshold));
                    double chance = levelChances[(int)level] * partnerOffers[(int)partnerOffer];
                    gains[(int)ownOffer] += chance * gain / draws.Count;
                }
            }
        }
        return gains;
    }

    /// <summary>Zero if the two do not marry.</summary>
    private static double Gain(CoupleOption[] options, Sex sex, Suitor own, Suitor partner)
    {
        var (she, he) = sex == Sex.Woman ? (own, partner) : (partner, own);
        var settled = CoupleOptions.Settle(options, she.Offer, he.Offer, new(she.Threshold, he.Threshold));
        return settled.To(sex) - own.Threshold;
    }

    private (Person Who, int Taste) Partner(Sex sex, Level level, int draw)
    {
        var drawn = draws.Partner(level, draw);
        var who = new Person(
            sex,
            Schooling.StandardYears(level),
            drawn.parents_married == 1 ? Background.MarriedParents : Background.Neither,
            (Ability)drawn.ability,
            grid.At(drawn.knot),
            (Health)drawn.health
        );
        return (who, sex == Sex.Woman ? drawn.taste : 0);
    }

    /// <summary>
    /// The most hours on offer to one of a pair, and the least that a marriage must be worth to them.
    /// </summary>
    private readonly record struct Suitor(Activity Offer, double Threshold);
}
