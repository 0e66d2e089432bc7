using Emax.Native;
using static Emax.Models.Education.LifeCourse;

namespace Emax.Models.Education;

/// <summary>
/// Tabulates one age's rules for the kernel. In each table the last index runs fastest, as emax.h says. The tables
/// come from loops, since queries over these types cannot be precompiled and would slow every start.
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
        int taxSteps = Math.Max(1, Array.ConvertAll(schedules, steps => steps.Length).Max());
        var moves = ExperienceMoves();
        return new(
            Scalars: Scalars(taxSteps),
            Women: Tabulate(Sex.Woman),
            Men: Tabulate(Sex.Man),
            NextKnots: Array.ConvertAll(moves, move => move.Knot),
            NextWeights: Array.ConvertAll(moves, move => (float)move.UpperWeight),
            Tastes: Floats(TasteMoves()),
            Health: Floats(HealthMoves()),
            Partners: draws.Partners,
            Match: Floats(MatchUtilities()),
            Pregnancy: Floats(PregnancyUtilities()),
            MatchShocks: Floats(draws.Match),
            SchoolShocks: Floats(draws.School),
            ChildSupport: Floats(draws.ChildSupport),
            Families: Array.ConvertAll(FamilySizes, Family),
            ChildTime: Floats(ChildTimes()),
            Taxes: Padded(schedules, taxSteps)
        );
    }

    private static float[] Floats(IEnumerable<double> values) =>
        Array.ConvertAll(values.ToArray(), value => (float)value);

    /// <summary>The kernel's schedules are equally long, so shorter ones end in steps of no slope.</summary>
    private static emax_education_step[] Padded((double Start, double Slope)[][] schedules, int length)
    {
        var padded = new emax_education_step[schedules.Length * length];
        for (int schedule = 0; schedule < schedules.Length; schedule++)
        {
            int at = schedule * length;
            foreach (var (start, slope) in schedules[schedule])
                padded[at++] = new() { start = (float)start, slope = (float)slope };
        }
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
    private (double Start, double Slope)[][] TaxSchedules()
    {
        var tax = society.TaxAt(age);
        var joint = Array.ConvertAll(FamilySizes, children => tax.Steps(married: true, children));
        var single = Array.ConvertAll(FamilySizes, children => tax.Steps(married: false, children));
        return [.. joint, .. single];
    }

    private (int Knot, double UpperWeight)[] ExperienceMoves()
    {
        var next = new ExperienceGrid(age + 1, grid.Knots);
        var moves = new (int Knot, double UpperWeight)[experiences.Length * States.Hours.Length];
        int at = 0;
        foreach (double experience in experiences)
        foreach (var hours in States.Hours)
            moves[at++] = next.Locate(experience + hours.WorkShare());
        return moves;
    }

    private IEnumerable<double> TasteMoves()
    {
        foreach (bool birth in NoThenYes)
        foreach (int node in TasteGrid.AllNodes)
        foreach (int next in TasteGrid.AllNodes)
            yield return society.Tastes.NextWeightsFromNode(node, birth)[next];
    }

    private IEnumerable<double> HealthMoves()
    {
        foreach (var lastYear in States.Healths)
        foreach (var now in States.Healths)
            yield return society.Health.Chance(lastYear, now);
    }

    private IEnumerable<double> MatchUtilities()
    {
        foreach (var hers in States.Levels)
        foreach (var his in States.Levels)
        foreach (bool healthDiffers in NoThenYes)
            yield return society.Match.Of(hers, his, healthDiffers);
    }

    private IEnumerable<double> PregnancyUtilities()
    {
        foreach (int children in FamilySizes)
        foreach (double shock in draws.Pregnancy)
            yield return society.Pregnancy.Of(children, age, pregnantLastYear: false, shock);
    }

    private IEnumerable<double> ChildTimes()
    {
        foreach (var (hers, his) in States.HoursOfCouples)
            yield return quality.CoupleTime(hers, his);
        foreach (var hours in States.Hours)
            yield return quality.MotherTime(hours);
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
            PartnerLevels: Floats(PartnerLevels(sex)),
            Wedding: [(float)society.Wedding(Background.Neither), (float)society.Wedding(Background.MarriedParents)],
            Divorce: Array.ConvertAll(FamilySizes, children => (float)own.Divorce(children))
        );
    }

    private IEnumerable<double> Wages(Sex sex)
    {
        foreach (var level in States.Levels)
        foreach (var ability in States.Abilities)
        foreach (double experience in experiences)
        foreach (double shock in draws.WageShocks(sex))
            yield return society[sex].Labor.Wage(level, ability, experience, shock);
    }

    /// <summary>A level that nobody of this age can have reached has no chances, and so the kernel skips it.</summary>
    private IEnumerable<double> OfferChances(Sex sex)
    {
        var highest = Schooling.HighestAt(age);
        foreach (var level in States.Levels)
        foreach (double experience in experiences)
        foreach (var health in States.Healths)
        foreach (var lastYear in States.Hours)
        foreach (double chance in society[sex].Labor.MostOnOffer(lastYear, level, experience, health))
            yield return level <= highest ? chance : 0;
    }

    private IEnumerable<double> LeisureUtilities(Sex sex)
    {
        foreach (var level in States.Levels)
        foreach (var health in States.Healths)
        foreach (int node in TasteGrid.AllNodes)
        foreach (bool pregnant in NoThenYes)
        foreach (var hours in States.Hours)
            yield return society[sex].Leisure.Utility(level, health, society.Tastes.At(sex, node), pregnant, hours);
    }

    private IEnumerable<double> SchoolUtilities(Sex sex)
    {
        foreach (int years in Schooling.AllYears)
        foreach (var background in States.Backgrounds)
        foreach (var ability in States.Abilities)
            yield return society[sex].School(years, background, ability);
    }

    private IEnumerable<double> PartnerLevels(Sex sex)
    {
        foreach (var own in States.Levels)
        foreach (double chance in society[sex].MarriageMarket.PartnerLevels(own, age))
            yield return chance;
    }
}
