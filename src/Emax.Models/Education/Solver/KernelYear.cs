using Emax.Native;
using static Emax.Models.Education.LifeCourse;

namespace Emax.Models.Education;

/// <summary>
/// Tabulates one age's rules for the kernel. In each table the last index runs fastest, as emax.h says.
/// </summary>
internal sealed class KernelYear(Society society, YearDraws draws, ExperienceGrid grid)
{
    private static readonly bool[] NoThenYes = [false, true];

    private readonly int age = grid.Age;
    private readonly double[] experiences = grid.Experiences;
    private readonly WelfareRegime welfare = society.WelfareAt(grid.Age);
    private readonly ChildQuality quality = society.ChildQuality;

    /// <summary>The same rules with a constant off every option, each of which has either leisure or school.</summary>
    public static EducationYear Less(EducationYear year, float shift)
    {
        EducationYear.Sex Shifted(EducationYear.Sex sex) =>
            sex with
            {
                Leisure = Array.ConvertAll(sex.Leisure, value => value - shift),
                School = Array.ConvertAll(sex.School, value => value - shift),
            };

        return year with
        {
            Women = Shifted(year.Women),
            Men = Shifted(year.Men),
        };
    }

    public EducationYear Tabulate()
    {
        var schedules = TaxSchedules();
        int taxSteps = Math.Max(1, schedules.Max(steps => steps.Length));
        var moves = ExperienceMoves();
        return new(
            Scalars: Scalars(taxSteps),
            Women: Tabulate(Sex.Woman),
            Men: Tabulate(Sex.Man),
            NextKnots: [.. moves.Select(move => move.Knot)],
            NextWeights: Floats(moves.Select(move => move.UpperWeight)),
            Tastes: Floats(TasteMoves()),
            Health: Floats(HealthMoves()),
            Partners: draws.Partners,
            Match: Floats(MatchUtilities()),
            Pregnancy: Floats(PregnancyUtilities()),
            MatchShocks: Floats(draws.Match),
            SchoolShocks: Floats(draws.School),
            ChildSupport: Floats(draws.ChildSupport),
            Families: [.. FamilySizes.Select(Family)],
            ChildTime: Floats(ChildTimes()),
            Taxes: [.. schedules.SelectMany(steps => Padded(steps, taxSteps))]
        );
    }

    private static float[] Floats(IEnumerable<double> values) => [.. values.Select(value => (float)value)];

    /// <summary>The kernel's schedules are equally long, so shorter ones end in steps of no slope.</summary>
    private static emax_education_step[] Padded((double Start, double Slope)[] steps, int length)
    {
        var padded = new emax_education_step[length];
        foreach (var (position, step) in steps.Index())
            padded[position] = new() { start = (float)step.Start, slope = (float)step.Slope };
        return padded;
    }

    private emax_education_year Scalars(int taxSteps) =>
        new()
        {
            knots = grid.Knots,
            draws = draws.Count,
            tax_steps = taxSteps,
            can_study = age <= LastSchoolAge ? 1 : 0,
            can_conceive = age <= LastFertileAge ? 1 : 0,
            joint_taxes = (int)society.JointTaxes,
            partner_hours = (int)PartnerLastActivity(age),
            discount = (float)society.Discount,
            curvature = (float)society.Curvature,
            substitution = (float)quality.Substitution,
            log2_spouse_share = (float)Math.Log2(Society.SpouseShare),
            couple_goods = (float)quality.CoupleGoodsWeight,
            mother_goods = (float)quality.MotherGoodsWeight,
            unmarried_pregnancy = (float)society.Pregnancy.IfUnmarried,
            welfare_taper = (float)welfare.PerDollarEarned,
            welfare_utility = (float)welfare.Utility,
        };

    private emax_education_family Family(int children)
    {
        double share = ChildQuality.IncomeShare[children];
        return new()
        {
            log2_adults = (float)Math.Log2(1 - share),
            log2_each_child = children == 0 ? 0 : (float)Math.Log2(share / children),
            size_factor = (float)quality.SizeFactor(children),
            welfare = (float)welfare.WithoutEarnings(children),
        };
    }

    /// <summary>Joint filers' by their children, and then singles'.</summary>
    private List<(double Start, double Slope)[]> TaxSchedules()
    {
        var tax = society.TaxAt(age);
        var joint = FamilySizes.Select(children => tax.Steps(married: true, children));
        var single = FamilySizes.Select(children => tax.Steps(married: false, children));
        return [.. joint, .. single];
    }

    private List<(int Knot, double UpperWeight)> ExperienceMoves()
    {
        var next = new ExperienceGrid(age + 1, grid.Knots);
        var moves =
            from experience in experiences
            from hours in States.Hours
            select next.Locate(experience + hours.WorkShare());
        return [.. moves];
    }

    private IEnumerable<double> TasteMoves() =>
        from birth in NoThenYes
        from node in TasteGrid.AllNodes
        let weights = society.Tastes.NextWeightsFromNode(node, birth)
        from next in TasteGrid.AllNodes
        select (double)weights[next];

    private IEnumerable<double> HealthMoves() =>
        from lastYear in States.Healths
        from now in States.Healths
        select society.Health.Chance(lastYear, now);

    private IEnumerable<double> MatchUtilities() =>
        from hers in States.Levels
        from his in States.Levels
        from healthDiffers in NoThenYes
        select society.Match.Of(hers, his, healthDiffers);

    private IEnumerable<double> PregnancyUtilities() =>
        from children in FamilySizes
        from shock in draws.Pregnancy
        select society.Pregnancy.Of(children, age, pregnantLastYear: false, shock);

    private IEnumerable<double> ChildTimes()
    {
        var ofCouples = States.HoursOfCouples.Select(hours => quality.CoupleTime(hours.Hers, hours.His));
        return ofCouples.Concat(States.Hours.Select(quality.MotherTime));
    }

    private EducationYear.Sex Tabulate(Sex sex)
    {
        var own = society[sex];
        var scalars = new emax_education_sex
        {
            meet = (float)own.MarriageMarket.MeetingChance(age, wasInSchool: false),
            meet_in_school = (float)own.MarriageMarket.MeetingChance(age, wasInSchool: true),
            children_weight_single = (float)own.ChildrenWeightSingle,
            children_weight_married = (float)own.ChildrenWeightMarried,
        };
        return new(
            scalars,
            Wages: Floats(Wages(sex)),
            Offers: Floats(OfferChances(sex)),
            Leisure: Floats(LeisureUtilities(sex)),
            School: Floats(SchoolUtilities(sex)),
            PartnerLevels: Floats(States.Levels.SelectMany(level => own.MarriageMarket.PartnerLevels(level, age))),
            Wedding: Floats([society.Wedding(Background.Neither), society.Wedding(Background.MarriedParents)]),
            Divorce: Floats(FamilySizes.Select(own.Divorce))
        );
    }

    private IEnumerable<double> Wages(Sex sex) =>
        from level in States.Levels
        from ability in States.Abilities
        from experience in experiences
        from shock in draws.WageShocks(sex)
        select society[sex].Labor.Wage(level, ability, experience, shock);

    private IEnumerable<double> OfferChances(Sex sex) =>
        from level in States.Levels
        from experience in experiences
        from health in States.Healths
        from lastYear in States.Hours
        from chance in society[sex].Labor.MostOnOffer(lastYear, level, experience, health)
        select chance;

    private IEnumerable<double> LeisureUtilities(Sex sex) =>
        from level in States.Levels
        from health in States.Healths
        from node in TasteGrid.AllNodes
        from pregnant in NoThenYes
        from hours in States.Hours
        select society[sex].Leisure.Utility(level, health, society.Tastes.At(sex, node), pregnant, hours);

    private IEnumerable<double> SchoolUtilities(Sex sex) =>
        from years in Schooling.AllYears
        from background in States.Backgrounds
        from ability in States.Abilities
        select society[sex].School(years, background, ability);
}
