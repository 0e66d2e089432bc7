namespace Emax.Native;

/// <summary>An <c>emax_education_year</c> in managed arrays; emax.h says what each holds. <paramref name="Scalars"/> has all but the pointers.</summary>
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
    public static long SinglesLength(long knots) => 2 * 8 * 4 * 3 * knots * 96;

    public static long CouplesLength(long knots) => 225 * knots * knots * 864;

    public unsafe void Solve(
        Kernel kernel,
        int threads,
        (float[] Singles, float[] Couples) next,
        (float[] Singles, float[] Couples) now
    )
    {
        using var pins = new Pins();
        var year = Scalars;
        long knots = year.knots,
            draws = year.draws;
        emax_education_sex Of(Sex sex) =>
            sex.Scalars with
            {
                wages = pins.Of(sex.Wages, 15 * knots * draws),
                offers = pins.Of(sex.Offers, 90 * knots),
                leisure = pins.Of(sex.Leisure, 180),
                school = pins.Of(sex.School, 96),
                partner_levels = pins.Of(sex.PartnerLevels, 25),
                wedding = pins.Of(sex.Wedding, 2),
                divorce = pins.Of(sex.Divorce, 4),
            };
        year = year with
        {
            women = Of(Women),
            men = Of(Men),
            next_knots = pins.Of(NextKnots, 3 * knots),
            next_weights = pins.Of(NextWeights, 3 * knots),
            tastes = pins.Of(Tastes, 18),
            health = pins.Of(Health, 4),
            partners = pins.Of(Partners, 5 * draws),
            match = pins.Of(Match, 50),
            pregnancy = pins.Of(Pregnancy, 4 * draws),
            match_shocks = pins.Of(MatchShocks, draws),
            school_shocks = pins.Of(SchoolShocks, draws),
            child_support = pins.Of(ChildSupport, draws),
            families = pins.Of(Families, 4),
            child_time = pins.Of(ChildTime, 12),
            taxes = pins.Of(Taxes, 8 * year.tax_steps),
        };
        emax_education_tables Pinned((float[] Singles, float[] Couples) tables) =>
            new()
            {
                singles = pins.Of(tables.Singles, SinglesLength(knots)),
                couples = pins.Of(tables.Couples, CouplesLength(knots)),
            };
        var (context, from, to) = (
            pins.Context(kernel, threads, Bindings.emax_education_workspace_bytes(year.knots, year.draws, threads)),
            Pinned(next),
            Pinned(now)
        );
        Kernel.Check(Bindings.emax_education_solve(&context, &year, &from, &to));
    }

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
