namespace Emax.Native;

/// <summary>
/// An <c>emax_education_year</c> in managed arrays; emax.h says what each holds. <paramref name="Scalars"/> has all but
/// the pointers.
/// </summary>
internal sealed record EducationYear(
    emax_education_year Scalars,
    EducationYear.Sex Women,
    EducationYear.Sex Men,
    int[] NextKnots,
    float[] NextWeights,
    float[] Tastes,
    float[] Health,
    emax_education_partner[] Partners,
    float[] Match,
    float[] Pregnancy,
    float[] MatchShocks,
    float[] SchoolShocks,
    float[] ChildSupport,
    emax_education_family[] Families,
    float[] ChildTime,
    emax_education_step[] Taxes
)
{
    // The dimensions of the arrays, as the kernel has them.
    private const int Sexes = 2;
    private const int SchoolYears = 8;
    private const int SchoolLevels = 5;
    private const int Abilities = 3;
    private const int Backgrounds = 4;
    private const int ChildCounts = 4;
    private const int TasteTypes = 3;
    private const int HealthStates = 2;
    private const int Hours = 3;
    private const int Activities = Hours + 1;
    private const int Filings = 2;
    private const int YesOrNo = 2;

    public static long SinglesLength(long knots)
    {
        const int Types = Sexes * SchoolYears * Backgrounds * Abilities;
        const int States = Activities * TasteTypes * HealthStates * ChildCounts;
        return Types * knots * States;
    }

    public static long CouplesLength(long knots)
    {
        const int TypesOfSpouse = SchoolLevels * Abilities;
        const int States = Hours * Hours * TasteTypes * HealthStates * HealthStates * ChildCounts;
        return TypesOfSpouse * TypesOfSpouse * knots * knots * States * Sexes;
    }

    /// <summary>Fills this age's tables from the next age's.</summary>
    public unsafe void Solve(
        Kernel kernel,
        int threads,
        (float[] Singles, float[] Couples) next,
        (float[] Singles, float[] Couples) now
    )
    {
        using var pins = new Pins();
        var year = Pin(pins);
        nuint workspaceBytes = Bindings.emax_education_workspace_bytes(year.knots, year.draws, threads);
        var context = pins.Context(kernel, threads, workspaceBytes);
        var nextTables = PinTables(pins, next.Singles, next.Couples);
        var ownTables = PinTables(pins, now.Singles, now.Couples);
        Kernel.Check(Bindings.emax_education_solve(&context, &year, &nextTables, &ownTables));
    }

    private unsafe emax_education_year Pin(Pins pins)
    {
        long knots = Scalars.knots;
        long draws = Scalars.draws;
        return Scalars with
        {
            women = PinSex(pins, Women),
            men = PinSex(pins, Men),
            next_knots = pins.Of(NextKnots, knots * Hours),
            next_weights = pins.Of(NextWeights, knots * Hours),
            tastes = pins.Of(Tastes, YesOrNo * TasteTypes * TasteTypes),
            health = pins.Of(Health, HealthStates * HealthStates),
            partners = pins.Of(Partners, SchoolLevels * draws),
            match = pins.Of(Match, SchoolLevels * SchoolLevels * YesOrNo),
            pregnancy = pins.Of(Pregnancy, ChildCounts * draws),
            match_shocks = pins.Of(MatchShocks, draws),
            school_shocks = pins.Of(SchoolShocks, draws),
            child_support = pins.Of(ChildSupport, draws),
            families = pins.Of(Families, ChildCounts),
            child_time = pins.Of(ChildTime, Hours * Hours + Hours),
            taxes = pins.Of(Taxes, Filings * ChildCounts * Scalars.tax_steps),
        };
    }

    private unsafe emax_education_sex PinSex(Pins pins, Sex sex)
    {
        long knots = Scalars.knots;
        return sex.Scalars with
        {
            wages = pins.Of(sex.Wages, SchoolLevels * Abilities * knots * Scalars.draws),
            offers = pins.Of(sex.Offers, SchoolLevels * knots * HealthStates * Hours * Hours),
            leisure = pins.Of(sex.Leisure, SchoolLevels * HealthStates * TasteTypes * YesOrNo * Hours),
            school = pins.Of(sex.School, SchoolYears * Backgrounds * Abilities),
            partner_levels = pins.Of(sex.PartnerLevels, SchoolLevels * SchoolLevels),
            wedding = pins.Of(sex.Wedding, YesOrNo),
            divorce = pins.Of(sex.Divorce, ChildCounts),
        };
    }

    private unsafe emax_education_tables PinTables(Pins pins, float[] singles, float[] couples) =>
        new()
        {
            singles = pins.Of(singles, SinglesLength(Scalars.knots)),
            couples = pins.Of(couples, CouplesLength(Scalars.knots)),
        };

    internal sealed record Sex(
        emax_education_sex Scalars,
        float[] Wages,
        float[] Offers,
        float[] Leisure,
        float[] School,
        float[] PartnerLevels,
        float[] Wedding,
        float[] Divorce
    );
}
