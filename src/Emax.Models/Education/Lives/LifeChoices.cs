using static Emax.Models.Education.LifeCourse;

namespace Emax.Models.Education;

/// <summary>
/// How someone spends a year. Its value is the year's payoff plus the discounted expected value of the next.
/// </summary>
internal readonly record struct Choice(double Value, Activity Activity, bool Pregnant = false, bool OnWelfare = false);

/// <summary>What a couple agrees on for a year, and what each could have had apart.</summary>
internal readonly record struct Marriage(
    CoupleValue Value,
    CoupleValue OutsideOptions,
    Activity HerHours,
    Activity HisHours,
    bool Pregnant
)
{
    /// <summary>By how much the less willing spouse prefers the marriage.</summary>
    public double Slack => Math.Min(Value.Hers - OutsideOptions.Hers, Value.His - OutsideOptions.His);

    public Choice ChoiceOf(Sex sex) => new(Value.To(sex), sex == Sex.Woman ? HerHours : HisHours, Pregnant);
}

/// <summary>
/// The best options of singles and of couples. The utility of a pregnancy is null where there can be none.
/// </summary>
internal sealed class LifeChoices(SolvedCell solved)
{
    private readonly Society society = solved.Society;
    private readonly TaxYear[] taxByAge = [.. Enumerable.Range(0, solved.LastAge + 1).Select(solved.Society.TaxAt)];

    /// <summary>The best single option over school, hours, welfare and pregnancy.</summary>
    public Choice BestAlone(Adult adult, int age, Luck luck, double? pregnancyUtility, bool mayStudy)
    {
        var who = adult.Who;
        var next = solved[age + 1];
        double childSupport = adult.Children > 0 ? society.DrawChildSupport(luck.Uniform(Purpose.ChildSupport)) : 0;

        bool canStudy = mayStudy && CanStudy(age, who.SchoolYears);
        var best = new Choice(canStudy ? SchoolValue(adult, next, luck) : double.NegativeInfinity, Activity.School);
        foreach (var hours in States.Hours)
        {
            if (!adult.CanChoose(hours))
                continue;
            var (living, onWelfare) = BestLiving(adult, age, hours, childSupport);
            foreach (bool pregnant in PregnancyOptions(adult.IsWoman && pregnancyUtility is not null))
            {
                double ofLeisure = LeisureOf(adult, hours, pregnant);
                double ofPregnancy = pregnant ? pregnancyUtility!.Value + society.Pregnancy.IfUnmarried : 0;
                int children = ChildrenAfter(adult.Children, pregnant);
                double ahead = next.OfSingle(who, hours, children, adult.NextTastes(pregnant));
                double value = living + ofLeisure + ofPregnancy + society.Discount * ahead;
                if (value > best.Value)
                    best = new(value, hours, pregnant, onWelfare);
            }
        }
        return best;
    }

    /// <summary>
    /// The option with the highest sum among those that reach both outside options, if any does. There are no
    /// transfers.
    /// </summary>
    public Marriage? BestTogether(
        Adult wife,
        Adult husband,
        CoupleValue outsideOptions,
        int age,
        double matchShock,
        double? pregnancyUtility
    )
    {
        var next = solved[age + 1];
        double match = society.Match.Of(wife.Who, husband.Who) + matchShock;
        double highestSum = double.NegativeInfinity;
        Marriage? best = null;
        foreach (var (herHours, hisHours) in States.HoursOfCouples)
        {
            if (!wife.CanChoose(herHours) || !husband.CanChoose(hisHours))
                continue;
            var living = society.CoupleLiving(
                taxByAge[age],
                wife.Children,
                wife.Wage,
                husband.Wage,
                herHours,
                hisHours
            );
            foreach (bool pregnant in PregnancyOptions(pregnancyUtility is not null))
            {
                double shared = match + (pregnant ? pregnancyUtility!.Value : 0);
                int children = ChildrenAfter(wife.Children, pregnant);
                var ahead = next.OfCouple(
                    wife.Who,
                    husband.Who,
                    herHours,
                    hisHours,
                    children,
                    wife.NextTastes(pregnant)
                );
                var value = new CoupleValue(
                    living.Hers + LeisureOf(wife, herHours, pregnant) + shared + society.Discount * ahead.Hers,
                    living.His + LeisureOf(husband, hisHours, pregnant: false) + shared + society.Discount * ahead.His
                );
                if (value.Satisfies(outsideOptions) && value.Sum > highestSum)
                {
                    highestSum = value.Sum;
                    best = new(value, outsideOptions, herHours, hisHours, pregnant);
                }
            }
        }
        return best;
    }

    /// <summary>School excludes work, pregnancy and welfare.</summary>
    private double SchoolValue(Adult adult, ValueTables next, Luck luck)
    {
        var who = adult.Who;
        double utility = society[who.Sex].School(who.SchoolYears, who.Background, who.Ability);
        double shock = society.SchoolShockSd * luck.Normal(Purpose.School);
        double ahead = next.OfSingle(who, Activity.School, adult.Children, adult.NextTastes(pregnant: false));
        return utility + shock + society.Discount * ahead;
    }

    /// <summary>
    /// A single's utility from consumption and children. A mother takes welfare if it is open to her and raises that.
    /// </summary>
    private (double Utility, bool OnWelfare) BestLiving(Adult adult, int age, Activity hours, double childSupport)
    {
        double Living(WelfareRegime? taken) =>
            society.SingleLiving(taxByAge[age], taken, adult.Who.Sex, adult.Children, adult.Wage, hours, childSupport);

        double without = Living(null);
        var welfare = society.WelfareAt(age);
        if (adult.Children == 0 || !welfare.IsOpenAfter(adult.YearsOnWelfare))
            return (without, false);
        double with = Living(welfare);
        return (Math.Max(without, with), with > without);
    }

    private double LeisureOf(Adult adult, Activity hours, bool pregnant) =>
        society[adult.Who.Sex].Leisure.Utility(adult.Who.Level, adult.Who.Health, adult.Taste, pregnant, hours);
}
