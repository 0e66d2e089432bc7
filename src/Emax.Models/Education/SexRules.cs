using static Emax.Models.Education.Schooling;

namespace Emax.Models.Education;

/// <summary>Gives a parameter's value. The same calls declare the parameters, so that each name, scale and range stands once.</summary>
internal delegate double ReadParameter(string path, double scale, Domain? domain = null, double usual = double.NaN);

/// <summary>What differs between women and men: tastes, wages, job offers and the marriage market. Every sd_ parameter is a log.</summary>
internal sealed class SexRules
{
    public static readonly Domain LogSd = new(-40, 12);

    private readonly (double Constant, double Experience, double Squared)[] wages;
    private readonly (double Constant, double Experience, double Education, double Health)[] offers;
    private readonly double abilityStep,
        wageAbility,
        wageSd,
        schoolConstant,
        schoolMother,
        schoolAbility,
        tuition;
    private readonly double leisureEducation,
        leisureHealth,
        leisurePregnant,
        homeConstant,
        homePersistence,
        homeBirth;
    private readonly double meetConstant,
        meetAge,
        meetAgeSquared,
        meetUnder18,
        meetInSchool,
        divorceConstant,
        divorcePerChild;
    private readonly double[] homeTime,
        curvedHomeTime,
        ownLevel,
        spouseLevel;
    private readonly double[][] partnerLevels;
    private readonly (double Own, double Spouse, double Married, double Children) terminal;

    public SexRules(int sex, ReadParameter read)
    {
        string name = Sexes[sex];
        double Own(string key, double scale, Domain? domain = null) => read($"preferences.{name}.{key}", scale, domain);
        double Labor(string key, double scale) => read($"labor.{name}.{key}", scale);
        double Market(string key, double scale) => read($"marriage.{name}.{key}", scale);
        double Terminal(string key) => read($"terminal.{name}.{key}", 100);

        wages =
        [
            .. Levels.Select(level =>
                (
                    Labor($"wage_constant.{level}", 0.5),
                    Labor($"wage_experience.{level}", 0.03),
                    Labor($"wage_experience_sq.{level}", 0.001)
                )
            ),
        ];
        offers =
        [
            .. ((string[])["offer_part", "offer_full", "keep_job"]).Select(key =>
                (
                    Labor($"{key}.constant", 2),
                    Labor($"{key}.experience", 0.2),
                    Labor($"{key}.education", 0.5),
                    Labor($"{key}.health", 2)
                )
            ),
        ];
        (abilityStep, wageAbility, wageSd) = (
            1.15 * Math.Exp(Own("sd_ability", 0.5, LogSd)),
            Own("wage_ability", 0.2),
            Math.Exp(Own("sd_wage", 0.6, new(-40, 1)))
        );
        (schoolConstant, schoolMother, schoolAbility, tuition) = (
            Own("school_const", 1000),
            Own("school_mother_college", 1000),
            Own("school_ability", 1000),
            read("preferences.school_tuition", 1000)
        );
        (leisureEducation, leisureHealth, leisurePregnant) = (
            Own("leisure_education", 2),
            Own("leisure_health", 4),
            sex == Woman ? Own("leisure_pregnant", 4) : 0
        );
        (homeConstant, homePersistence, homeBirth) = (
            Own("home_const", 0.3),
            Own("home_ar", 0.15, new(-0.99, 0.99)),
            Own("home_birth", 2)
        );
        HomeSd = Math.Exp(Own("sd_home", 0.5, new(-10, 1)));
        double scale = read("preferences.leisure_scale", 40, Domain.NonNegative),
            curvature = read("preferences.gamma", 0.2, new(0.01, 2));
        homeTime = [scale, scale / 2, 0];
        curvedHomeTime = [.. homeTime.Select(time => Math.Pow(time, curvature) / curvature)];
        (ChildrenWeightSingle, ChildrenWeightMarried, TimeWeight) = (
            Own("kids_weight_single", 0.15),
            Own("kids_weight_married", 0.15),
            Own("ces_time_weight", 0.2, Domain.Probability)
        );
        (divorceConstant, divorcePerChild) = (Own("divorce_const", 600), Own("divorce_per_child", 400));

        (meetConstant, meetAge, meetAgeSquared) = (
            read("marriage.meet_const", 2),
            Market("meet_age", 0.08),
            Market("meet_age_sq", 0.002)
        );
        (meetUnder18, meetInSchool) = (read("preferences.meet_under18", 3), read("preferences.meet_in_school", 3));
        var (college, ifSome, ifHigh, some, someIfHigh) = (
            Market("college_const", 3),
            Market("college_if_sc", 3),
            Market("college_if_hs", 3),
            Market("sc_const", 3),
            Market("sc_if_hs", 3)
        );
        double[] graduated = [0.43, 0.90, 0.95, 0.95, 0.99],
            noMore = [0.66, 0.75, 0.85, 0.80, 0.60];
        partnerLevels =
        [
            .. Levels.Select(
                (level, own) =>
                {
                    double[] classes = Softmax(
                        0,
                        some + (own <= 1 ? someIfHigh : 0),
                        college
                            + (
                                own == 2 ? ifSome
                                : own <= 1 ? ifHigh
                                : 0
                            )
                    );
                    double hsg = read($"preferences.partner_hsg.{level}", 0.5, Domain.Probability, graduated[own]),
                        cg = read($"preferences.partner_cg.{level}", 0.5, Domain.Probability, noMore[own]);
                    return new[]
                    {
                        classes[0] * (1 - hsg),
                        classes[0] * hsg,
                        classes[1],
                        classes[2] * cg,
                        classes[2] * (1 - cg),
                    };
                }
            ),
        ];
        (ownLevel, spouseLevel) = (
            [0, .. Levels[1..].Select(level => Terminal($"own_{level}"))],
            [0, .. Levels[1..].Select(level => Terminal($"spouse_{level}"))]
        );
        terminal = (
            Terminal("own_experience"),
            Terminal("spouse_experience"),
            Terminal("married"),
            Terminal("children")
        );
    }

    public double HomeSd { get; }

    public double ChildrenWeightSingle { get; }

    public double ChildrenWeightMarried { get; }

    public double TimeWeight { get; }

    /// <summary>The stationary law of the log taste for home, without births.</summary>
    public (double Mean, double Sd) LogTaste =>
        (homeConstant / (1 - homePersistence), HomeSd / Math.Sqrt(1 - homePersistence * homePersistence));

    public double NextLogTaste(double logTaste, bool birth) =>
        homeConstant + homePersistence * logTaste + (birth ? homeBirth : 0);

    /// <summary>For a year of full-time work.</summary>
    public double Wage(int level, int ability, double experience, double shock) =>
        Math.Exp(
            wages[level].Constant
                + (wages[level].Experience + wages[level].Squared * experience) * experience
                + wageAbility * abilityStep * (ability - 1)
                + wageSd * shock
        );

    /// <summary>The chance of an offer of these hours after a year without work.</summary>
    public double Offer(int hours, int level, double experience, int health) =>
        Chance(hours - 1, level, experience, health);

    public double Keep(int level, double experience, int health) => Chance(2, level, experience, health);

    /// <summary>The chances that the most on offer is nothing, part time and full time. Someone with both offers counts as having the full-time one.</summary>
    public double[] MostOnOffer(int activity, int level, double experience, int health)
    {
        bool worked = activity is 1 or FullTime;
        double full =
            !worked ? Offer(FullTime, level, experience, health)
            : activity == FullTime ? Keep(level, experience, health)
            : 0;
        double part =
            !worked ? (1 - full) * Offer(1, level, experience, health)
            : activity == 1 ? Keep(level, experience, health)
            : 0;
        return [1 - part - full, part, full];
    }

    public double Leisure(int level, int health, double taste, int pregnant, int hours) =>
        (leisureEducation * level + leisureHealth * health + leisurePregnant * pregnant) * curvedHomeTime[hours]
        + taste * homeTime[hours];

    public double School(int years, int background, int ability) =>
        schoolConstant
        + schoolMother * (background / 2)
        + schoolAbility * abilityStep * (ability - 1)
        + (years > 0 ? tuition : 0);

    public double Divorce(int children) => divorceConstant + divorcePerChild * children;

    public double Meeting(int age, bool inSchool) =>
        Logistic(
            age == FirstAge ? meetUnder18
            : inSchool ? meetInSchool
            : meetConstant + (meetAge + meetAgeSquared * age) * age
        );

    /// <summary>A level that nobody of this age can have reached is lowered to the highest that they can.</summary>
    public double[] PartnerLevels(int own, int age)
    {
        int highest = LevelOfYears[Math.Min(age - FirstAge, YearsCount - 1)];
        return highest == LevelCount - 1
            ? partnerLevels[own]
            :
            [
                .. partnerLevels[own]
                    .Select(
                        (chance, level) =>
                            level < highest ? chance
                            : level == highest ? partnerLevels[own][level..].Sum()
                            : 0
                    ),
            ];
    }

    public double AtRetirement(int level, double experience, int children) =>
        ownLevel[level] + terminal.Own * experience + terminal.Children * children;

    public double SpouseAtRetirement(int level, double experience) =>
        terminal.Married + spouseLevel[level] + terminal.Spouse * experience;

    private double Chance(int equation, int level, double experience, int health) =>
        Logistic(
            offers[equation].Constant
                + offers[equation].Experience * experience
                + offers[equation].Education * level
                + offers[equation].Health * health
        );
}
