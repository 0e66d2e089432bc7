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

    public static ValueTables Rent(int age, int knots, BufferPool<float> pool)
    {
        float[] singles = pool.Rent((int)EducationYear.SinglesLength(knots));
        float[] couples = pool.Rent((int)EducationYear.CouplesLength(knots));
        return new(new(age, knots), singles, couples);
    }

    /// <summary>
    /// Sets the offset from the next age's values, and returns what must be taken off every option of this one.
    /// </summary>
    public float CentreOn(ValueTables next, double discount)
    {
        var samples = Enumerable.Range(0, next.Couples.Length / SampleSpacing);
        float typicalValue = samples.Average(sample => next.Couples[sample * SampleSpacing]);
        float shift = MathF.Round((float)discount * typicalValue);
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
        int types = SpouseType(wife) * Levels * Abilities + SpouseType(husband);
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
        var value = Vector128.Lerp(atHerLowerKnot, atHerUpperKnot, Vector128.Create(herWeight));
        return new(value[0], value[1]);
    }

    /// <summary>
    /// Fills the tables with the values at retirement, which depend only on levels, experience, marriage and children.
    /// </summary>
    public void Retire(Society society)
    {
        foreach (var (who, knot) in States.Sexes.SelectMany(Grid.People))
        {
            var entries = Singles.AsSpan(SingleAt(who, knot, Activity.Home, 0, 0), PerSingleKnot);
            for (int children = 0; children <= MostChildren; children++)
                entries[children] = (float)society[who.Sex].Retirement.Alone(who, children);
            RepeatFirst(Families, entries);
        }

        var husbands = Grid.Spouses(Sex.Man).ToList();
        foreach (var (wife, herKnot) in Grid.Spouses(Sex.Woman))
        {
            foreach (var (husband, hisKnot) in husbands)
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

    private static int SpouseType(in Person who) => (int)who.Level * Abilities + (int)who.Ability;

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
        return Vector128.Lerp(below, above, Vector128.Create(upperWeight));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<double> CoupleOverTastes(int at, Vector3 tastes) =>
        BothSpouses(at) * tastes.X
        + BothSpouses(at + PerCoupleTaste) * tastes.Y
        + BothSpouses(at + 2 * PerCoupleTaste) * tastes.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<double> BothSpouses(int at) =>
        Vector128.WidenLower(new Vector2(Couples[at], Couples[at + 1]).AsVector128());
}
