using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Emax.Native;
using static Emax.Models.Education.Schooling;

namespace Emax.Models.Education;

/// <summary>What a person brings to a year's choices, apart from tastes and children.</summary>
internal record struct Person(int Sex, int Years, int Background, int Ability, double Experience, int Health)
{
    public readonly int Level => LevelOfYears[Years];

    public readonly int Type => Level * Abilities + Ability;

    /// <summary>Family background acts only up to the first marriage.</summary>
    public readonly Person Married => this with { Years = StandardYears[Level], Background = MarriedBackground };
}

/// <summary>One age's expected values less <see cref="Level"/>, laid out as emax.h says. Experience is interpolated between evenly spaced knots.</summary>
internal sealed record ValueTables(int Age, int Knots, float[] Singles, float[] Couples)
{
    /// <summary>The distance between the entries of two tastes, and of two of a single's knots.</summary>
    private const int SingleTaste = 8,
        CoupleTaste = 32,
        SingleKnot = 96,
        Unit = 864;

    private readonly double step = Math.Max(Age - FirstAge, 1) / (Knots - 1.0);

    /// <summary>What all states have in common. It changes no choice, and leaving it out keeps single precision's digits for their differences.</summary>
    public double Level { get; private set; }

    public static ValueTables Rent(int age, int knots, BufferPool<float> pool) =>
        new(
            age,
            knots,
            pool.Rent((int)EducationYear.SinglesLength(knots)),
            pool.Rent((int)EducationYear.CouplesLength(knots))
        );

    /// <summary>Sets the level from the next age's values, and returns what must be taken off every option of this one.</summary>
    public float CentreOn(ValueTables next, double discount)
    {
        const int Apart = 1009;
        float shift = MathF.Round(
            (float)discount
                * Enumerable.Range(0, next.Couples.Length / Apart).Average(sample => next.Couples[sample * Apart])
        );
        Level = discount * next.Level + shift;
        return shift;
    }

    public double Experience(int knot) => knot * step;

    /// <summary>The knot below, and the weight of the one above it.</summary>
    public (int Knot, double Weight) Locate(double experience)
    {
        double position = experience / step;
        int knot = Math.Min((int)position, Knots - 2);
        return (knot, Math.Min(1, position - knot));
    }

    public int SingleAt(in Person who, int knot, int activity, int taste, int children) =>
        (
            (((who.Sex * YearsCount + who.Years) * Schooling.Backgrounds + who.Background) * Abilities + who.Ability)
                * Knots
            + knot
        ) * SingleKnot
        + ((activity * Tastes + taste) * 2 + who.Health) * 4
        + children;

    /// <summary>Her entry; his is the next.</summary>
    public int CoupleAt(
        in Person wife,
        in Person husband,
        int herKnot,
        int hisKnot,
        int herHours,
        int hisHours,
        int taste,
        int children
    ) =>
        (((wife.Type * LevelCount * Abilities + husband.Type) * Knots + herKnot) * Knots + hisKnot) * Unit
        + ((herHours * 3 + hisHours) * Tastes + taste) * CoupleTaste
        + ((wife.Health * 2 + husband.Health) * 4 + children) * 2;

    /// <summary>What a single expects of this age, from last year's state and activity.</summary>
    public double OfSingle(Person who, int activity, int children, Vector3 tastes)
    {
        var (knot, upper) = Locate(who.Experience + (activity == InSchool ? 0 : activity / 2.0));
        who.Years += activity == InSchool ? 1 : 0;
        int at = SingleAt(who, knot, activity, 0, children);
        return who.Sex == Man
            ? double.Lerp(Singles[at], Singles[at + SingleKnot], upper)
            : double.Lerp(
                Mix(Singles, at, SingleTaste, tastes),
                Mix(Singles, at + SingleKnot, SingleTaste, tastes),
                upper
            );
    }

    public (double Hers, double His) OfCouple(
        in Person wife,
        in Person husband,
        int herHours,
        int hisHours,
        int children,
        Vector3 tastes
    )
    {
        var ((herKnot, hers), (hisKnot, his)) = (
            Locate(wife.Experience + herHours / 2.0),
            Locate(husband.Experience + hisHours / 2.0)
        );
        int at = CoupleAt(wife, husband, herKnot, hisKnot, herHours, hisHours, 0, children),
            above = at + Knots * Unit;
        var low = Vector128.Lerp(BothSpouses(at, tastes), BothSpouses(at + Unit, tastes), Vector128.Create(his));
        var value = Vector128.Lerp(
            low,
            Vector128.Lerp(BothSpouses(above, tastes), BothSpouses(above + Unit, tastes), Vector128.Create(his)),
            Vector128.Create(hers)
        );
        return (value[0], value[1]);
    }

    /// <summary>Everyone of one sex at each knot, in good health.</summary>
    public IEnumerable<(Person Who, int Knot)> People(int sex) =>
        from years in Enumerable.Range(0, YearsCount)
        from background in Enumerable.Range(0, Schooling.Backgrounds)
        from ability in Enumerable.Range(0, Abilities)
        from knot in Enumerable.Range(0, Knots)
        select (new Person(sex, years, background, ability, Experience(knot), 0), knot);

    public IEnumerable<(Person Who, int Knot)> Spouses(int sex) =>
        People(sex).Where(person => person.Who == person.Who.Married);

    /// <summary>Fills the tables with the values at retirement, which depend only on levels, experience, marriage and children.</summary>
    public void Retire(Society society)
    {
        var (women, men, husbands) = (society.Sexes[Woman], society.Sexes[Man], Spouses(Man).ToList());
        static void Repeat(Span<float> entries, int period)
        {
            for (int at = period; at < entries.Length; at *= 2)
                entries[..Math.Min(at, entries.Length - at)].CopyTo(entries[at..]);
        }

        foreach (var (who, knot) in People(Woman).Concat(People(Man)))
        {
            for (int children = 0; children <= MostChildren; children++)
                Singles[SingleAt(who, knot, 0, 0, children)] = (float)
                    society.Sexes[who.Sex].AtRetirement(who.Level, who.Experience, children);
            Repeat(Singles.AsSpan(SingleAt(who, knot, 0, 0, 0), SingleKnot), 4);
        }
        foreach (
            var ((wife, herKnot), (husband, hisKnot)) in Spouses(Woman)
                .SelectMany(wife => husbands.Select(husband => (wife, husband)))
        )
        {
            var entries = Couples.AsSpan(CoupleAt(wife, husband, herKnot, hisKnot, 0, 0, 0, 0), Unit);
            for (int children = 0; children <= MostChildren; children++)
            {
                entries[2 * children] = (float)(
                    women.AtRetirement(wife.Level, wife.Experience, children)
                    + women.SpouseAtRetirement(husband.Level, husband.Experience)
                );
                entries[2 * children + 1] = (float)(
                    men.AtRetirement(husband.Level, husband.Experience, children)
                    + men.SpouseAtRetirement(wife.Level, wife.Experience)
                );
            }
            Repeat(entries, 8);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<double> BothSpouses(int at, Vector3 tastes) =>
        Pair(at) * tastes.X + Pair(at + CoupleTaste) * tastes.Y + Pair(at + 2 * CoupleTaste) * tastes.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<double> Pair(int at) =>
        Vector128.WidenLower(new Vector2(Couples[at], Couples[at + 1]).AsVector128());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Mix(float[] table, int at, int apart, Vector3 weights) =>
        (double)weights.X * table[at]
        + (double)weights.Y * table[at + apart]
        + (double)weights.Z * table[at + 2 * apart];
}
