using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Emax.Native;
using static Emax.Models.Education.LifeCourse;

namespace Emax.Models.Education;

/// <summary>
/// One age's expected values less <see cref="Offset"/>, given last year's activity and health and this year's taste.
/// They are laid out as emax.h says.
/// </summary>
internal sealed record ValueTables(ExperienceGrid Grid, float[] Singles, float[] Couples)
{
    // How many values each state takes.
    private const int Spouses = 2;
    private const int Families = MostChildren + 1;
    private const int Healths = 2;
    private const int Hours = 3;
    private const int Activities = 4;
    private const int Abilities = 3;
    private const int Backgrounds = 4;
    private const int Levels = 5;
    private const int SchoolYears = Schooling.MostYears + 1;

    // How many entries there are for each value of a state.
    private const int PerSingleTaste = Healths * Families;
    private const int PerSingleKnot = Activities * TasteGrid.NodeCount * PerSingleTaste;
    private const int PerCoupleTaste = Healths * Healths * Families * Spouses;
    private const int PerHisKnot = Hours * Hours * TasteGrid.NodeCount * PerCoupleTaste;

    /// <summary>
    /// The offset follows the mean of entries this far apart. It is a prime, so that they cover all states.
    /// </summary>
    private const int SampleSpacing = 1009;

    public int Age => Grid.Age;

    /// <summary>
    /// What all states have in common. It changes no choice, and leaving it out keeps single precision's digits for
    /// their differences.
    /// </summary>
    public double Offset { get; private set; }

    /// <summary>How many types of either spouse the couples' table holds, from the lowest level up.</summary>
    private int SpouseTypes { get; init; } = Levels * Abilities;

    private int PerPairOfTypes => Grid.Knots * Grid.Knots * PerHisKnot;

    public static ValueTables Rent(int age, int knots, BufferPool<float> pool)
    {
        float[] singles = pool.Rent((int)EducationYear.SinglesLength(knots));
        float[] couples = pool.Rent((int)EducationYear.CouplesLength(knots));
        return new(new(age, knots), singles, couples);
    }

    /// <summary>
    /// The same values without the couples in which a spouse is above some level. The solver cannot read such tables.
    /// </summary>
    public ValueTables UpTo(Level highest, BufferPool<float> pool)
    {
        int types = TypesUpTo(highest);
        int perWife = types * PerPairOfTypes;
        float[] kept = pool.Rent(types * perWife);
        for (int wife = 0; wife < types; wife++)
            Array.Copy(Couples, wife * SpouseTypes * PerPairOfTypes, kept, wife * perWife, perWife);
        return this with { Couples = kept, SpouseTypes = types };
    }

    /// <summary>
    /// Sets the offset from the next age's values, and returns what must be taken off every option of this one.
    /// </summary>
    public float CentreOn(ValueTables next, double discount)
    {
        float shift = MathF.Round((float)discount * next.TypicalValue());
        Offset = discount * next.Offset + shift;
        return shift;
    }

    public int SingleAt(in Person who, int knot, Activity activity, int taste, int children)
    {
        int schooling = (int)who.Sex * SchoolYears + who.SchoolYears;
        int type = (schooling * Backgrounds + (int)who.Background) * Abilities + (int)who.Ability;
        return (type * Grid.Knots + knot) * PerSingleKnot
            + ((int)activity * TasteGrid.NodeCount + taste) * PerSingleTaste
            + (int)who.Health * Families
            + children;
    }

    /// <summary>Her entry; his is the next.</summary>
    public int CoupleAt(
        in Person wife,
        in Person husband,
        int herKnot,
        int hisKnot,
        Activity herHours,
        Activity hisHours,
        int taste,
        int children
    )
    {
        int types = SpouseType(wife) * SpouseTypes + SpouseType(husband);
        int hours = (int)herHours * Hours + (int)hisHours;
        int healths = (int)wife.Health * Healths + (int)husband.Health;
        return ((types * Grid.Knots + herKnot) * Grid.Knots + hisKnot) * PerHisKnot
            + (hours * TasteGrid.NodeCount + taste) * PerCoupleTaste
            + (healths * Families + children) * Spouses;
    }

    /// <summary>
    /// What a single expects of this age, from last year's state and activity. It is linear between knots.
    /// </summary>
    public double OfSingle(Person who, Activity activity, int children, Vector3 tastes)
    {
        who.Spend(activity);
        var (knot, upperWeight) = Grid.Locate(who.Experience);
        int below = SingleAt(who, knot, activity, taste: 0, children);
        int above = below + PerSingleKnot;
        if (who.Sex == Sex.Man)
            return double.Lerp(Singles[below], Singles[above], upperWeight);
        return double.Lerp(SingleOverTastes(below, tastes), SingleOverTastes(above, tastes), upperWeight);
    }

    /// <summary>
    /// What spouses expect of this age, from last year's states and hours. It is bilinear between their knots.
    /// </summary>
    public CoupleValue OfCouple(
        in Person wife,
        in Person husband,
        Activity herHours,
        Activity hisHours,
        int children,
        Vector3 tastes
    )
    {
        var (herKnot, herWeight) = Grid.Locate(wife.Experience + herHours.WorkShare());
        var (hisKnot, hisWeight) = Grid.Locate(husband.Experience + hisHours.WorkShare());
        int below = CoupleAt(wife, husband, herKnot, hisKnot, herHours, hisHours, taste: 0, children);
        int above = below + Grid.Knots * PerHisKnot;

        // The two lanes of a vector hold her value and his.
        var atHerLowerKnot = BetweenHisKnots(below, hisWeight, tastes);
        var atHerUpperKnot = BetweenHisKnots(above, hisWeight, tastes);
        var value = Between(atHerLowerKnot, atHerUpperKnot, herWeight);
        return new(value.GetElement(0), value.GetElement(1));
    }

    /// <summary>
    /// Fills the tables with the values at retirement, which depend only on levels, experience, marriage and children.
    /// </summary>
    public void Retire(Society society)
    {
        foreach (var sex in States.Sexes)
        foreach (var (who, knot) in Grid.People(sex))
        {
            var entries = Singles.AsSpan(SingleAt(who, knot, Activity.Home, 0, 0), PerSingleKnot);
            for (int children = 0; children <= MostChildren; children++)
                entries[children] = (float)society[who.Sex].Retirement.Alone(who, children);
            RepeatFirst(Families, entries);
        }

        foreach (var (wife, herKnot) in Grid.Spouses(Sex.Woman))
        {
            foreach (var (husband, hisKnot) in Grid.Spouses(Sex.Man))
            {
                int first = CoupleAt(wife, husband, herKnot, hisKnot, Activity.Home, Activity.Home, 0, 0);
                RetireCouple(society, wife, husband, Couples.AsSpan(first, PerHisKnot));
            }
        }
    }

    private static void RetireCouple(Society society, Person wife, Person husband, Span<float> entries)
    {
        for (int children = 0; children <= MostChildren; children++)
        {
            entries[Spouses * children] = (float)society.Women.Retirement.Married(wife, husband, children);
            entries[Spouses * children + 1] = (float)society.Men.Retirement.Married(husband, wife, children);
        }
        RepeatFirst(Families * Spouses, entries);
    }

    /// <summary>Fills the entries with copies of the first few, doubling what is filled each time.</summary>
    private static void RepeatFirst(int count, Span<float> entries)
    {
        for (int filled = count; filled < entries.Length; filled *= 2)
        {
            int more = Math.Min(filled, entries.Length - filled);
            entries[..more].CopyTo(entries[filled..]);
        }
    }

    /// <summary>Unlike Vector128.Lerp, it can be precompiled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Between(Vector128<double> lower, Vector128<double> upper, double upperWeight) =>
        lower + (upper - lower) * upperWeight;

    private static int TypesUpTo(Level highest) => ((int)highest + 1) * Abilities;

    private static int SpouseType(in Person who) => (int)who.Level * Abilities + (int)who.Ability;

    /// <summary>A mean over the couples whose levels can be reached by this age. The kernel solves no others.</summary>
    private float TypicalValue()
    {
        int typesInReach = TypesUpTo(Schooling.HighestAt(Age));
        double total = 0;
        int count = 0;
        for (int sample = 0; sample < Couples.Length / SampleSpacing; sample++)
        {
            int at = sample * SampleSpacing;
            var (wife, husband) = Math.DivRem(at / PerPairOfTypes, SpouseTypes);
            if (wife >= typesInReach || husband >= typesInReach)
                continue;
            total += Couples[at];
            count++;
        }
        return (float)(total / count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SingleOverTastes(int at, Vector3 tastes) =>
        (double)tastes.X * Singles[at]
        + (double)tastes.Y * Singles[at + PerSingleTaste]
        + (double)tastes.Z * Singles[at + 2 * PerSingleTaste];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<double> BetweenHisKnots(int at, double upperWeight, Vector3 tastes)
    {
        var below = CoupleOverTastes(at, tastes);
        var above = CoupleOverTastes(at + PerHisKnot, tastes);
        return Between(below, above, upperWeight);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<double> CoupleOverTastes(int at, Vector3 tastes) =>
        BothSpouses(at) * tastes.X
        + BothSpouses(at + PerCoupleTaste) * tastes.Y
        + BothSpouses(at + 2 * PerCoupleTaste) * tastes.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<double> BothSpouses(int at) =>
        Vector128.WidenLower(Vector128.CreateScalarUnsafe(Couples[at]).WithElement(1, Couples[at + 1]));
}
