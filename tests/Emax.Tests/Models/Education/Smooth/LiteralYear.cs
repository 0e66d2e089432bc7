using Emax.Models.Education;

namespace Emax.Tests.Education;

/// <summary>
/// One year's Bellman equations under smooth choices as the manual states them, for one person at a time. It shares
/// with the solver only the rules and the next year's tables.
/// </summary>
internal sealed class LiteralYear(SmoothCell cell, int age)
{
    private readonly Society society = cell.Society;
    private readonly ValueReader values = new(cell);

    /// <summary>Gauss-Hermite with two points.</summary>
    private static readonly double[] WageShocks = [-1, 1];

    public double Alone(SmoothAdult adult)
    {
        double OutOfSchool(Activity offer) =>
            WageShocks.Average(shock =>
                LogSum(
                    society.Smoothing.HoursSd,
                    Open(offer).Select(hours => OfHours(adult, hours, Wage(adult, shock)))
                )
            );
        double WithSchool(Activity offer) =>
            adult.Kind.Stage == Stage.Young
                ? LogSum(society.SchoolShockSd, OutOfSchool(offer), OfSchool(adult))
                : OutOfSchool(offer);
        return States.Hours.Sum(offer => OfferChance(adult, offer) * WithSchool(offer));
    }

    /// <summary>Her value and his, before the match's shock.</summary>
    public (double Hers, double His) Together(SmoothAdult wife, SmoothAdult husband)
    {
        var (hers, his) = (0.0, 0.0);
        foreach (var (herOffer, hisOffer) in States.HoursOfCouples)
        {
            double chance = OfferChance(wife, herOffer) * OfferChance(husband, hisOffer) / 4;
            foreach (var (herShock, hisShock) in WageShocks.SelectMany(_ => WageShocks, (one, other) => (one, other)))
            {
                var options =
                    from herHours in Open(herOffer)
                    from hisHours in Open(hisOffer)
                    select OfHours(
                        wife,
                        husband,
                        (herHours, hisHours),
                        (Wage(wife, herShock), Wage(husband, hisShock))
                    );
                var best = SharedChoice(society.Smoothing.HoursSd, [.. options]);
                hers += chance * best.Hers;
                his += chance * best.His;
            }
        }
        double match = society.Match.Of(wife.Level, husband.Level, wife.Health != husband.Health);
        return (hers + match, his + match);
    }

    /// <summary>What someone gains from a marriage that both must want, given each one's surplus.</summary>
    public double GainFromMarriage(double own, double partners)
    {
        double scale = Scale(society.Match.ShockSd);
        double Density(double shock) => 1 / (4 * scale * Math.Pow(Math.Cosh(shock / (2 * scale)), 2));
        double least = -Math.Min(own, partners);
        double end = Math.Max(least, 0) + 40 * scale;
        return MathNet.Numerics.Integrate.GaussLegendre(shock => (own + shock) * Density(shock), least, end, 256);
    }

    private static double Scale(double sd) => sd * Math.Sqrt(3) / Math.PI;

    private static double LogSum(double sd, params IEnumerable<double> options)
    {
        double[] all = [.. options];
        return all.Max() + Scale(sd) * Math.Log(all.Sum(value => Math.Exp((value - all.Max()) / Scale(sd))));
    }

    /// <summary>Each spouse gets their own value of the option chosen, and the expected shock of that option.</summary>
    private static CoupleValue SharedChoice(double sd, CoupleValue[] options)
    {
        double inclusive = LogSum(sd, options.Select(option => option.Sum / 2));
        double Expected(Sex sex) =>
            options.Sum(option =>
            {
                double chance = Math.Exp((option.Sum / 2 - inclusive) / Scale(sd));
                return chance * (option.To(sex) + inclusive - option.Sum / 2);
            });
        return new(Expected(Sex.Woman), Expected(Sex.Man));
    }

    private static Activity[] Open(Activity offer) => offer.IsWork() ? [Activity.Home, offer] : [Activity.Home];

    private double OfferChance(SmoothAdult adult, Activity offer) =>
        society[adult.Sex].Labor.MostOnOffer(adult.LastActivity, adult.Level, adult.Experience, adult.Health)[
            (int)offer
        ];

    private double Wage(SmoothAdult adult, double shock) =>
        society[adult.Sex].Labor.Wage(adult.Level, adult.Kind.Ability, adult.Experience, shock);

    private double Leisure(SmoothAdult adult, Activity hours, bool pregnant) =>
        society[adult.Sex]
            .Leisure.Utility(adult.Level, adult.Health, society.Tastes.At(adult.Sex, adult.Taste), pregnant, hours);

    private bool[] Pregnancies(SmoothAdult adult) =>
        adult.Sex == Sex.Woman && LifeCourse.CanConceive(age, adult.Children) ? [false, true] : [false];

    private double OfPregnancy(SmoothAdult woman) => society.Pregnancy.Of(woman.Children, age, false, shock: 0);

    private double OfSchool(SmoothAdult adult) =>
        cell.Life.SchoolUtility(adult.Sex, adult.Kind, age) + values.AheadAlone(adult, age, Activity.School, false);

    private double OfHours(SmoothAdult adult, Activity hours, double wage)
    {
        double Living(WelfareRegime taken, double support) =>
            society.SingleLiving(society.TaxAt(age), taken, adult.Sex, adult.Children, wage, hours, support);
        double WithWelfare(double support)
        {
            var regime = society.WelfareAt(age);
            double onWelfare = Living(regime, support) - regime.Utility + society.WelfareUtilityAt(age);
            return adult.Children == 0
                ? Living(null, 0)
                : LogSum(society.Smoothing.WelfareSd, Living(null, support), onWelfare);
        }
        double Rest(bool pregnant) =>
            Leisure(adult, hours, pregnant)
            + (pregnant ? OfPregnancy(adult) + society.Pregnancy.IfUnmarried : 0)
            + values.AheadAlone(adult, age, hours, pregnant);

        double living = double.Lerp(WithWelfare(0), WithWelfare(society.SupportAmount), society.SupportChance);
        return living + LogSum(society.Pregnancy.ShockSd(adult.Children), Pregnancies(adult).Select(Rest));
    }

    private CoupleValue OfHours(
        SmoothAdult wife,
        SmoothAdult husband,
        (Activity Hers, Activity His) hours,
        (double Hers, double His) wages
    )
    {
        var living = society.CoupleLiving(
            society.TaxAt(age),
            wife.Children,
            wages.Hers,
            wages.His,
            hours.Hers,
            hours.His
        );
        CoupleValue With(bool pregnant)
        {
            var ahead = values.AheadTogether(wife, husband, age, hours, pregnant);
            double shared = pregnant ? OfPregnancy(wife) : 0;
            return new(
                living.Hers + Leisure(wife, hours.Hers, pregnant) + shared + ahead.Hers,
                living.His + Leisure(husband, hours.His, false) + shared + ahead.His
            );
        }
        return SharedChoice(society.Pregnancy.ShockSd(wife.Children), [.. Pregnancies(wife).Select(With)]);
    }
}
