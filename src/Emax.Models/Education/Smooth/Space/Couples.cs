namespace Emax.Models.Education;

/// <summary>
/// The layout of a table of couples. A block is one wife's earner and one husband's. Within it a unit is her knot and
/// his, and within that come her hours, his hours and the circumstance: her taste, her health and his health.
/// </summary>
internal sealed class Couples(People women, People men)
{
    public const int Hours = 3;
    public const int HoursPairs = Hours * Hours;
    public const int Healths = 2;
    public const int Circumstances = TasteGrid.NodeCount * Healths * Healths;
    public const int UnitLength = HoursPairs * Circumstances;

    public People Women => women;

    public People Men => men;

    public int Knots { get; } = women.Knots;

    public int BlockLength => Knots * Knots * UnitLength;

    public int TableLength => women.Earners.Length * men.Earners.Length * BlockLength;

    public People this[Sex sex] => sex == Sex.Woman ? women : men;

    public static Couples Of(Society society, int knots)
    {
        People PeopleOf(Sex sex) => new(sex, society[sex].Labor.AbilityEarns, knots);
        return new(PeopleOf(Sex.Woman), PeopleOf(Sex.Man));
    }

    /// <summary>Where a pair of hours starts in a unit.</summary>
    public static int At(Activity hers, Activity his) => ((int)hers * Hours + (int)his) * Circumstances;

    /// <summary>From her circumstance as a single, and his.</summary>
    public static int Circumstance(int hers, int his) => hers * Healths + his;

    /// <summary>The entries of a unit in which one spouse has these hours and this health.</summary>
    public static int[] EntriesWith(Sex sex, Activity hours, Health health)
    {
        bool HasHealth(int circumstance) =>
            (sex == Sex.Woman ? circumstance / Healths : circumstance) % Healths == (int)health;
        var entries =
            from pair in States.HoursOfCouples
            where (sex == Sex.Woman ? pair.Hers : pair.His) == hours
            from circumstance in Enumerable.Range(0, Circumstances).Where(HasHealth)
            select At(pair.Hers, pair.His) + circumstance;
        return [.. entries];
    }

    public int BlockAt(int wife, int husband) => (wife * men.Earners.Length + husband) * BlockLength;

    /// <summary>Where a unit starts in its block.</summary>
    public int UnitAt(int herKnot, int hisKnot) => (herKnot * Knots + hisKnot) * UnitLength;

    /// <summary>What one spouse's states add to a couple's position. The two spouses' places sum to it.</summary>
    public int PlaceOf(Sex sex, int earner, int knot, Activity hours, int circumstance) =>
        sex == Sex.Woman
            ? BlockAt(earner, 0) + UnitAt(knot, 0) + At(hours, Activity.Home) + Circumstance(circumstance, 0)
            : BlockAt(0, earner) + UnitAt(0, knot) + At(Activity.Home, hours) + Circumstance(0, circumstance);

    /// <summary>The pairs of earners that can be married at an age.</summary>
    public IEnumerable<(int Wife, int Husband)> BlocksAt(int age) =>
        from wife in Enumerable.Range(0, women.EarnersAt(age))
        from husband in Enumerable.Range(0, men.EarnersAt(age))
        select (wife, husband);
}

/// <summary>
/// What something is worth to couples: the mean of her value and his, by which they choose, and hers less that mean.
/// </summary>
internal readonly record struct CoupleValues(ByChildren[] Mean, ByChildren[] Gap);

/// <summary>Something for each sex.</summary>
internal readonly record struct BySex<T>(T Women, T Men)
{
    public BySex(Func<Sex, T> make)
        : this(make(Sex.Woman), make(Sex.Man)) { }

    public T this[Sex sex] => sex == Sex.Woman ? Women : Men;
}
