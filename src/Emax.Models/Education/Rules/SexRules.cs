namespace Emax.Models.Education;

/// <summary>What differs between women and men. Costs are negative numbers, and are added.</summary>
internal sealed class SexRules
{
    private readonly double schoolConstant;
    private readonly double schoolGraduateMother;
    private readonly double schoolAbility;
    private readonly double tuition;
    private readonly double divorceConstant;
    private readonly double divorcePerChild;

    public SexRules(Sex sex, ParameterReader parameters)
    {
        var shared = parameters.Under("preferences");
        var own = shared.Under(sex.Name());

        Labor = new(parameters.Under("labor").Under(sex.Name()), own);

        schoolConstant = own.Number("school_const", 1000);
        schoolGraduateMother = own.Number("school_mother_college", 1000);
        schoolAbility = own.Number("school_ability", 1000);
        tuition = shared.Number("school_tuition", 1000);

        Leisure = new(sex, own, shared);

        ChildrenWeightSingle = own.Number("kids_weight_single", 0.15);
        ChildrenWeightMarried = own.Number("kids_weight_married", 0.15);
        TimeWeight = own.Number("ces_time_weight", 0.2, Domain.Probability);

        divorceConstant = own.Number("divorce_const", 600);
        divorcePerChild = own.Number("divorce_per_child", 400);

        MarriageMarket = new(sex, parameters.Under("marriage"), shared);
        Retirement = new(parameters.Under("terminal").Under(sex.Name()));
    }

    public LaborMarket Labor { get; }

    public Leisure Leisure { get; }

    public MarriageMarket MarriageMarket { get; }

    public Retirement Retirement { get; }

    /// <summary>The weight of the children's quality in a single parent's utility.</summary>
    public double ChildrenWeightSingle { get; }

    /// <summary>The weight of the children's quality in a spouse's utility.</summary>
    public double ChildrenWeightMarried { get; }

    /// <summary>The weight (A) of this parent's time in the children's quality.</summary>
    public double TimeWeight { get; }

    /// <summary>A student's utility before its shock. Tuition is due after high school.</summary>
    public double School(int schoolYears, Background background, Ability ability)
    {
        bool paysTuition = Schooling.LevelAfter(schoolYears) >= Level.HighSchool;
        return schoolConstant
            + schoolGraduateMother * background.Dummy(Background.GraduateMother)
            + schoolAbility * Labor.AbilityStep * ability.Steps()
            + (paysTuition ? tuition : 0);
    }

    public double Divorce(int children) => divorceConstant + divorcePerChild * children;
}
