namespace Emax.Models.Education;

/// <summary>
/// Whether singles of one sex meet someone, and of which level (Table H.4). The market need not clear.
/// </summary>
internal sealed class MarriageMarket
{
    // By own level, from the authors' public code: the share of graduates among partners with high school at most, and
    // of those with no further degree among partners with college.
    private static readonly double[] UsualHighSchoolShare = [0.43, 0.90, 0.95, 0.95, 0.99];
    private static readonly double[] UsualCollegeShare = [0.66, 0.75, 0.85, 0.80, 0.60];

    private readonly double meetConstant;
    private readonly double meetAge;
    private readonly double meetAgeSquared;
    private readonly double meetUnder18;
    private readonly double meetInSchool;
    private readonly double[][] partnerLevelsByOwn;

    public MarriageMarket(Sex sex, ParameterReader marriage, ParameterReader preferences)
    {
        var own = marriage.Under(sex.Name());
        meetConstant = marriage.Number("meet_const", 2);
        meetAge = own.Number("meet_age", 0.08);
        meetAgeSquared = own.Number("meet_age_sq", 0.002);
        meetUnder18 = preferences.Number("meet_under18", 3);
        meetInSchool = preferences.Number("meet_in_school", 3);

        var classes = new PartnerClasses(own);
        partnerLevelsByOwn = Array.ConvertAll(States.Levels, level => SplitIntoLevels(classes, level, preferences));
    }

    public double MeetingChance(int age, bool wasInSchool)
    {
        if (age == LifeCourse.FirstAge)
            return Chances.Logit(meetUnder18);
        if (wasInSchool)
            return Chances.Logit(meetInSchool);
        return Chances.Logit(meetConstant + (meetAge + meetAgeSquared * age) * age);
    }

    /// <summary>
    /// The chance of each level. One that nobody of this age can have reached is lowered to the highest that they can.
    /// </summary>
    public double[] PartnerLevels(Level own, int age)
    {
        double[] chances = partnerLevelsByOwn[(int)own];
        int highest = (int)Schooling.HighestAt(age);
        if (highest == (int)Level.Postgraduate)
            return chances;

        double[] lowered = new double[chances.Length];
        Array.Copy(chances, lowered, highest);
        lowered[highest] = chances[highest..].Sum();
        return lowered;
    }

    private static double[] SplitIntoLevels(PartnerClasses classes, Level own, ParameterReader preferences)
    {
        double Share(string key, double[] usual) =>
            preferences.Number($"{key}.{own.Name()}", 0.5, Domain.Probability, usual[(int)own]);

        double graduated = Share("partner_hsg", UsualHighSchoolShare);
        double noFurther = Share("partner_cg", UsualCollegeShare);
        var (highSchool, someCollege, college) = classes.ChancesFor(own);
        return
        [
            highSchool * (1 - graduated),
            highSchool * graduated,
            someCollege,
            college * noFurther,
            college * (1 - noFurther),
        ];
    }

    /// <summary>A multinomial logit over three classes of partner, with high school at most as its base.</summary>
    private sealed class PartnerClasses(ParameterReader market)
    {
        private readonly double college = market.Number("college_const", 3);
        private readonly double collegeIfSomeCollege = market.Number("college_if_sc", 3);
        private readonly double collegeIfHighSchool = market.Number("college_if_hs", 3);
        private readonly double someCollege = market.Number("sc_const", 3);
        private readonly double someCollegeIfHighSchool = market.Number("sc_if_hs", 3);

        public (double HighSchool, double SomeCollege, double College) ChancesFor(Level own)
        {
            double someCollegeIndex = someCollege + (own <= Level.HighSchool ? someCollegeIfHighSchool : 0);
            double collegeIndex = own switch
            {
                <= Level.HighSchool => college + collegeIfHighSchool,
                Level.SomeCollege => college + collegeIfSomeCollege,
                _ => college,
            };
            double[] chances = Chances.MultinomialLogit(0, someCollegeIndex, collegeIndex);
            return (chances[0], chances[1], chances[2]);
        }
    }
}
