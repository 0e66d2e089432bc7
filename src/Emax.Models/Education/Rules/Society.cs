namespace Emax.Models.Education;

/// <summary>
/// One cell's rules and payoffs at some parameters. The kernel's tables, its twin and the simulator all take them from
/// here.
/// </summary>
internal sealed class Society
{
    /// <summary>
    /// Each spouse's consumption as a share of the adults' spending. Living together saves, so it is above a half.
    /// </summary>
    public const double SpouseShare = 0.707;

    /// <summary>In dollars a year. It keeps the children's quality finite.</summary>
    public const double LeastIncome = 1;

    private readonly double weddingConstant;
    private readonly double weddingUnmarriedParents;
    private readonly double[][] abilitiesByBackground;
    private readonly WelfareRegime beforeReform;
    private readonly WelfareRegime afterReform;
    private readonly double reformYear;

    public Society(ParameterReader parameters, ChoiceRule choices)
    {
        var preferences = parameters.Under("preferences");
        var settings = parameters.Under("settings");
        var other = parameters.Under("other");

        Women = new(Sex.Woman, parameters);
        Men = new(Sex.Man, parameters);
        Tastes = new(Women.Leisure, Men.Leisure);

        Discount = settings.Number("discount_factor", 0.01, Domain.Probability, usual: 0.983);
        Curvature = preferences.Number("alpha", 0.05, new(0.01, 1));
        ChildQuality = new(preferences, Women.TimeWeight, Men.TimeWeight);
        Pregnancy = new(preferences);
        Match = new(preferences);
        SchoolShockSd = preferences.Sd("sd_school", 1.5);
        weddingConstant = preferences.Number("wedding_const", 1000);
        weddingUnmarriedParents = preferences.Number("wedding_parents_unmarried", 1000);
        abilitiesByBackground = Array.ConvertAll(States.Backgrounds, parents => ReadAbilities(preferences, parents));

        SupportChance = Chances.Logit(preferences.Number("child_support_prob", 2));
        SupportAmount = Math.Exp(preferences.Number("child_support_amount", 2, new(-40, 15)));
        beforeReform = new(parameters, "pre1996", hasTimeLimit: false);
        afterReform = new(parameters, "post1996", hasTimeLimit: true);
        reformYear = settings.Number("welfare_reform_year", 1, usual: 1996);
        JointTaxes = settings.Number("joint_taxation", 1, Domain.Probability, usual: 1);

        Cohort = other.Number("cohort", 1, new(1900, 2100));
        Health = new(other);
        Smoothing = choices == ChoiceRule.Smooth ? new(preferences) : null;
    }

    public SexRules Women { get; }

    public SexRules Men { get; }

    public TasteGrid Tastes { get; }

    public ChildQuality ChildQuality { get; }

    public PregnancyUtility Pregnancy { get; }

    public MatchUtility Match { get; }

    public HealthChain Health { get; }

    /// <summary>Null unless choices are smooth.</summary>
    public Smoothing? Smoothing { get; }

    public double SupportChance { get; }

    /// <summary>In dollars a year.</summary>
    public double SupportAmount { get; }

    /// <summary>By <see cref="Background"/>.</summary>
    public double[] BackgroundShares { get; init; } = [];

    public IReadOnlyList<TaxYear> Taxes { get; init; } = [];

    /// <summary>The year of birth, which sets the calendar of taxes and welfare.</summary>
    public double Cohort { get; }

    /// <summary>1 if couples file jointly, and 0 if each spouse files as a single.</summary>
    public double JointTaxes { get; }

    public double Discount { get; }

    /// <summary>The power (α) of the utility of consumption.</summary>
    public double Curvature { get; }

    public double SchoolShockSd { get; }

    public SexRules this[Sex sex] => sex == Sex.Woman ? Women : Men;

    public TaxYear TaxAt(int age) => TaxYear.In(Taxes, (int)Cohort + age);

    public WelfareRegime WelfareAt(int age) => Cohort + age >= reformYear ? afterReform : beforeReform;

    /// <summary>The utility of a year on welfare, before any shock.</summary>
    public double WelfareUtilityAt(int age) =>
        Smoothing?.WelfareUtility(beforeReform.Utility, afterReform.Utility, Cohort + age - reformYear, age)
        ?? WelfareAt(age).Utility;

    public double[] AbilityChances(Background background) => abilitiesByBackground[(int)background];

    public Background DrawBackground(double uniform) => (Background)Chances.Pick(BackgroundShares, uniform);

    public Ability DrawAbility(Background background, double uniform) =>
        (Ability)Chances.Pick(AbilityChances(background), uniform);

    public double DrawChildSupport(double uniform) => uniform < SupportChance ? SupportAmount : 0;

    /// <summary>The utility (W) of the year in which one marries.</summary>
    public double Wedding(Background background) =>
        background.HasFlag(Background.MarriedParents) ? weddingConstant : weddingConstant + weddingUnmarriedParents;

    public double Utility(double consumption) => Math.Pow(consumption, Curvature) / Curvature;

    /// <summary>
    /// A single's utility from consumption and children. <paramref name="welfare"/> is null unless it is taken.
    /// </summary>
    public double SingleLiving(
        TaxYear tax,
        WelfareRegime? welfare,
        Sex sex,
        int children,
        double wage,
        Activity hours,
        double childSupport
    )
    {
        double earnings = wage * hours.WorkShare();
        double benefit = welfare?.Benefit(children, earnings) ?? 0;
        double untaxed = children > 0 ? childSupport + benefit : 0;
        double income = Math.Max(LeastIncome, tax.Net(earnings, married: false, children) + untaxed);

        double ofConsumption = Utility((1 - ChildQuality.IncomeShare[children]) * income);
        double ofChildren = this[sex].ChildrenWeightSingle * ChildQuality.OfMother(income, children, hours);
        return ofConsumption + ofChildren + (welfare?.Utility ?? 0);
    }

    /// <summary>Each spouse's utility from consumption and children.</summary>
    public CoupleValue CoupleLiving(
        TaxYear tax,
        int children,
        double herWage,
        double hisWage,
        Activity herHours,
        Activity hisHours
    )
    {
        double net = CoupleNet(tax, children, herWage * herHours.WorkShare(), hisWage * hisHours.WorkShare());
        double income = Math.Max(LeastIncome, net);

        double ofConsumption = Utility(SpouseShare * (1 - ChildQuality.IncomeShare[children]) * income);
        double quality = ChildQuality.OfCouple(income, children, herHours, hisHours);
        return new(
            ofConsumption + Women.ChildrenWeightMarried * quality,
            ofConsumption + Men.ChildrenWeightMarried * quality
        );
    }

    /// <summary>Taxed alone, the wife claims the children.</summary>
    private double CoupleNet(TaxYear tax, int children, double herEarnings, double hisEarnings) =>
        JointTaxes == 1
            ? tax.Net(herEarnings + hisEarnings, married: true, children)
            : tax.Net(herEarnings, married: false, children) + tax.Net(hisEarnings, married: false, children: 0);

    /// <summary>A multinomial logit in the background, with low ability as its base.</summary>
    private static double[] ReadAbilities(ParameterReader preferences, Background background)
    {
        double Index(string ability) =>
            preferences.Number($"ability_{ability}_const", 2)
            + preferences.Number($"ability_{ability}_pe", 2) * background.Dummy(Background.GraduateMother)
            + preferences.Number($"ability_{ability}_pm", 2) * background.Dummy(Background.MarriedParents);

        return Chances.MultinomialLogit(0, Index("mid"), Index("high"));
    }
}
