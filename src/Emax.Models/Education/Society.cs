using System.Numerics;
using static Emax.Models.Education.Schooling;

namespace Emax.Models.Education;

/// <summary>A welfare regime: the benefit, and the utility of taking it.</summary>
internal readonly record struct WelfareRegime(
    double Constant,
    double PerChild,
    double Earnings,
    double Utility,
    bool HasTimeLimit
);

/// <summary>One cell's rules and payoffs at some parameters. The solver's twin and the simulator both use them as they stand here.</summary>
internal sealed class Society
{
    public const double SpouseShare = 0.707;

    /// <summary>Five-point Gauss-Hermite quadrature for a standard normal.</summary>
    private static readonly (double Point, double Weight)[] Quadrature =
    [
        (0, 8 / 15.0),
        .. from inner in (int[])[1, -1]
        from sign in (int[])[1, -1]
        select (sign * Math.Sqrt(5 - inner * Math.Sqrt(10)), (7 + inner * 2 * Math.Sqrt(10)) / 60),
    ];

    private readonly double[] pregnancy,
        pregnancySd,
        wedding,
        tasteShocks;
    private readonly double[][] abilities;
    private readonly double pregnancyAge,
        pregnancyLagged,
        matchConstant,
        husbandHigher,
        wifeHigher,
        healthGap,
        stayWell,
        stayIll,
        reformYear;
    private readonly WelfareRegime[] regimes;

    public Society(ReadParameter read)
    {
        double Shared(string key, double scale, Domain? domain = null) => read($"preferences.{key}", scale, domain);
        double Sd(string key) => Math.Exp(Shared(key, 1.5, SexRules.LogSd));
        Sexes = [new(Woman, read), new(Man, read)];
        (Discount, Curvature, Substitution) = (
            read("settings.discount_factor", 0.01, Domain.Probability, 0.983),
            Shared("alpha", 0.05, new(0.01, 1)),
            Shared("ces_rho", 0.5, new(-5, 1))
        );
        double sizePower = Shared("kids_exponent", 0.5, new(-3, 3)),
            timeScale = Shared("child_time_scale", 300, new(0.01, 1e6)),
            timeLoss = Shared("child_time_loss", 0.5, new(0, 0.99));
        SizeFactors = [0, .. Enumerable.Range(1, MostChildren).Select(children => Math.Pow(children, sizePower))];
        TimeTerms =
        [
            .. Enumerable
                .Range(0, FullTime + 1)
                .Select(hours => Math.Pow(timeScale * (1 - timeLoss * hours / 2), Substitution)),
        ];
        (pregnancy, pregnancySd) = (
            [Shared("preg_n0", 600), Shared("preg_n1", 600), Shared("preg_n2plus", 600)],
            [Sd("sd_preg_first"), Sd("sd_preg_later")]
        );
        (pregnancyAge, pregnancyLagged, UnmarriedPregnancy) = (
            Shared("preg_age", 20),
            Shared("preg_lagged", 600),
            Shared("preg_unmarried", 600)
        );
        (matchConstant, husbandHigher, wifeHigher, healthGap) = (
            Shared("match_const", 150),
            Shared("match_husband_higher", 150),
            Shared("match_wife_higher", 150),
            Shared("match_health_gap", 150)
        );
        (MatchSd, SchoolSd) = (Sd("sd_match"), Sd("sd_school"));
        double married = Shared("wedding_const", 1000);
        wedding = [married + Shared("wedding_parents_unmarried", 1000), married];
        double Index(string kind, int background) =>
            Shared($"ability_{kind}_const", 2)
            + Shared($"ability_{kind}_pe", 2) * (background / 2)
            + Shared($"ability_{kind}_pm", 2) * (background % 2);
        abilities =
        [
            .. Enumerable
                .Range(0, Schooling.Backgrounds)
                .Select(background => Softmax(0, Index("mid", background), Index("high", background))),
        ];
        (SupportChance, Support) = (
            Logistic(Shared("child_support_prob", 2)),
            Math.Exp(Shared("child_support_amount", 2, new(-40, 15)))
        );
        regimes =
        [
            .. ((string[])["pre1996", "post1996"]).Select(
                (name, reformed) =>
                    new WelfareRegime(
                        read($"welfare.{name}.constant", 3000),
                        read($"welfare.{name}.per_child", 1000),
                        read($"welfare.{name}.earnings", 0.1),
                        Shared($"welfare_utility_{name}", 200),
                        reformed == 1
                    )
            ),
        ];
        (reformYear, JointTaxes) = (
            read("settings.welfare_reform_year", 1, null, 1996),
            read("settings.joint_taxation", 1, Domain.Probability, 1)
        );
        (Cohort, stayWell, stayIll) = (
            read("other.cohort", 1, new(1900, 2100)),
            read("other.good_to_good", 0.1, Domain.Probability),
            read("other.poor_to_poor", 0.1, Domain.Probability)
        );

        var (her, his) = (Sexes[Woman].LogTaste, Sexes[Man].LogTaste);
        (TasteNodes, HisTaste) = (
            [.. ((int[])[-1, 1, 3]).Select(sds => Math.Exp(her.Mean + sds * her.Sd))],
            Math.Exp(his.Mean + his.Sd * his.Sd / 2)
        );
        tasteShocks = [.. Quadrature.Select(node => Math.Exp(Sexes[Woman].HomeSd * node.Point))];
    }

    /// <summary>κ: the share of income spent on the children, by their number.</summary>
    public static ReadOnlySpan<double> ChildrensShare => [0, 0.194, 0.293, 0.367];

    public SexRules[] Sexes { get; }

    public double[] Backgrounds { get; init; } = [];

    public IReadOnlyList<TaxYear> Taxes { get; init; } = [];

    public double Cohort { get; }

    public double JointTaxes { get; }

    public double Discount { get; }

    public double Curvature { get; }

    public double Substitution { get; }

    public double[] SizeFactors { get; }

    /// <summary>By hours, a parent's time with the children to the power of the substitution parameter.</summary>
    public double[] TimeTerms { get; }

    public double UnmarriedPregnancy { get; }

    public double MatchSd { get; }

    public double SchoolSd { get; }

    public double SupportChance { get; }

    public double Support { get; }

    /// <summary>In expected values a woman's taste for home takes three values, and a man's only its mean.</summary>
    public double[] TasteNodes { get; }

    public double HisTaste { get; }

    public double CoupleGoods => Math.Max(0, 1 - Sexes[Woman].TimeWeight - Sexes[Man].TimeWeight);

    public TaxYear TaxAt(int age) => TaxYear.In(Taxes, (int)Cohort + age);

    public WelfareRegime WelfareAt(int age) => regimes[Cohort + age >= reformYear ? 1 : 0];

    public double[] AbilityChances(int background) => abilities[background];

    public double Wedding(int background) => wedding[background % 2];

    public double IllNext(int health) => health == 0 ? 1 - stayWell : stayIll;

    /// <summary>Everyone is well at the first age.</summary>
    public double IllAt(int age) =>
        Enumerable.Range(0, age - FirstAge).Aggregate(0.0, (ill, _) => double.Lerp(IllNext(0), IllNext(1), ill));

    public double Pregnancy(int children, int age, bool lastYear, double shock) =>
        pregnancy[Math.Min(children, 2)]
        + pregnancyAge * age
        + (lastYear ? pregnancyLagged : 0)
        + pregnancySd[Math.Min(children, 1)] * shock;

    public double Match(int herLevel, int hisLevel, bool healthDiffers) =>
        matchConstant
        + (
            hisLevel > herLevel ? husbandHigher
            : herLevel > hisLevel ? wifeHigher
            : 0
        )
        + (healthDiffers ? healthGap : 0);

    /// <summary>The weights of next year's taste nodes. Each quadrature point is clamped to the nodes and split between its neighbours.</summary>
    public Vector3 NextTastes(double logTaste, bool birth)
    {
        var (middle, weights) = (Math.Exp(Sexes[Woman].NextLogTaste(logTaste, birth)), Vector3.Zero);
        for (int q = 0; q < Quadrature.Length; q++)
        {
            double taste = Math.Clamp(middle * tasteShocks[q], TasteNodes[0], TasteNodes[2]);
            int below = taste < TasteNodes[1] ? 0 : 1;
            float upper = (float)((taste - TasteNodes[below]) / (TasteNodes[below + 1] - TasteNodes[below]));
            weights +=
                (float)Quadrature[q].Weight
                * (below == 0 ? new Vector3(1 - upper, upper, 0) : new(0, 1 - upper, upper));
        }
        return weights;
    }

    public double Utility(double consumption) => Math.Pow(consumption, Curvature) / Curvature;

    /// <summary>A single's utility from consumption and children, with any stigma of welfare.</summary>
    public double SingleLiving(
        TaxYear tax,
        WelfareRegime? welfare,
        int sex,
        int children,
        double earnings,
        int hours,
        double support
    )
    {
        double benefit = welfare is { } regime
            ? Math.Max(0, regime.Constant + regime.PerChild * children + regime.Earnings * earnings)
            : 0;
        double income = Math.Max(
                1,
                tax.Net(earnings, married: false, children) + (children > 0 ? support + benefit : 0)
            ),
            weight = Sexes[Woman].TimeWeight;
        return Utility((1 - ChildrensShare[children]) * income)
            + Sexes[sex].ChildrenWeightSingle * Quality(income, children, weight * TimeTerms[hours], 1 - weight)
            + (welfare?.Utility ?? 0);
    }

    /// <summary>Each spouse's utility from consumption and children. Taxed alone, the wife claims the children.</summary>
    public (double Hers, double His) CoupleLiving(
        TaxYear tax,
        int children,
        double herEarnings,
        double hisEarnings,
        int herHours,
        int hisHours
    )
    {
        double income = Math.Max(
            1,
            JointTaxes == 1
                ? tax.Net(herEarnings + hisEarnings, married: true, children)
                : tax.Net(herEarnings, false, children) + tax.Net(hisEarnings, false, 0)
        );
        double utility = Utility(SpouseShare * (1 - ChildrensShare[children]) * income),
            quality = Quality(income, children, CoupleTime(herHours, hisHours), CoupleGoods);
        return (
            utility + Sexes[Woman].ChildrenWeightMarried * quality,
            utility + Sexes[Man].ChildrenWeightMarried * quality
        );
    }

    public double CoupleTime(int herHours, int hisHours) =>
        Sexes[Woman].TimeWeight * TimeTerms[herHours] + Sexes[Man].TimeWeight * TimeTerms[hisHours];

    /// <summary>Q: a CES aggregate of the parents' time and the spending on each child.</summary>
    public double Quality(double income, int children, double time, double goods) =>
        children == 0
            ? 0
            : SizeFactors[children]
                * Math.Pow(
                    time + goods * Math.Pow(ChildrensShare[children] * income / children, Substitution),
                    1 / Substitution
                );
}
