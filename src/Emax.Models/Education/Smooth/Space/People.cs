namespace Emax.Models.Education;

/// <summary>What sets someone's wages, apart from experience. It is all that a spouse keeps of their youth.</summary>
internal readonly record struct Earner(Level Level, Ability Ability);

internal enum Stage
{
    /// <summary>Never married, and still able to go to school.</summary>
    Young,

    /// <summary>Never married, and past school.</summary>
    Settled,
    Divorced,
}

/// <summary>What a single carries from year to year, apart from experience, health, taste and children.</summary>
internal readonly record struct SingleKind(Stage Stage, int SchoolYears, Background Background, Ability Ability)
{
    public Level Level => Schooling.LevelAfter(SchoolYears);

    public Marital Marital => Stage == Stage.Divorced ? Marital.Divorced : Marital.Single;

    public bool ExistsAt(int age) =>
        Stage == Stage.Young
            ? age <= LifeCourse.LastSchoolAge && SchoolYears <= age - LifeCourse.FirstAge
            : Level <= Schooling.HighestAt(age);
}

/// <summary>
/// The earners and kinds of single of one sex. Where ability does not enter wages it matters only at school, so that
/// all others need one ability in place of three.
/// </summary>
internal sealed class People
{
    private readonly Ability[] abilities;
    private readonly Dictionary<SingleKind, int> positions;

    public People(Sex sex, bool abilityEarns, int knots)
    {
        Sex = sex;
        Knots = knots;
        Circumstances = (sex == Sex.Woman ? TasteGrid.NodeCount : 1) * States.Healths.Length;
        abilities = abilityEarns ? States.Abilities : [Ability.Middle];
        Earners = [.. from level in States.Levels from ability in abilities select new Earner(level, ability)];

        var young =
            from years in Enumerable.Range(0, Schooling.MostYears)
            from background in States.Backgrounds
            from ability in States.Abilities
            select new SingleKind(Stage.Young, years, background, ability);
        var settled = from earner in Earners from parents in States.Backgrounds select Settled(earner, parents);
        Kinds = [.. young, .. settled.Distinct(), .. Earners.Select(Divorced)];
        positions = Kinds.Index().ToDictionary(kind => kind.Item, kind => kind.Index);
    }

    public Sex Sex { get; }

    public int Knots { get; }

    /// <summary>A single's states of taste and then health.</summary>
    public int Circumstances { get; }

    /// <summary>In the order of their levels.</summary>
    public Earner[] Earners { get; }

    public SingleKind[] Kinds { get; }

    /// <summary>A kind's entries in a table of singles, which is by kind, knot, activity and circumstance.</summary>
    public int KindLength => Knots * KnotLength;

    public int KnotLength => States.Activities.Length * Circumstances;

    public int TableLength => Kinds.Length * KindLength;

    /// <summary>Of the background, only the parents' marriage still matters.</summary>
    public static SingleKind Settled(Earner earner, Background background) =>
        new(
            Stage.Settled,
            Schooling.StandardYears(earner.Level),
            background & Background.MarriedParents,
            earner.Ability
        );

    public static SingleKind Divorced(Earner earner) =>
        new(Stage.Divorced, Schooling.StandardYears(earner.Level), Background.MarriedParents, earner.Ability);

    /// <summary>How many of the first <see cref="Earners"/> anyone of an age can be.</summary>
    public int EarnersAt(int age) => ((int)Schooling.HighestAt(age) + 1) * abilities.Length;

    public int EarnerOf(Level level, Ability ability) =>
        (int)level * abilities.Length + (abilities.Length == 1 ? 0 : (int)ability);

    public int EarnerOf(SingleKind kind) => EarnerOf(kind.Level, kind.Ability);

    /// <summary>The first of a kind's entries.</summary>
    public int At(SingleKind kind) => positions[kind] * KindLength;

    /// <summary>Where a knot and an activity start among a kind's entries.</summary>
    public int Within(int knot, Activity activity) => knot * KnotLength + (int)activity * Circumstances;

    /// <summary>What a single who stays single is next year.</summary>
    public SingleKind After(SingleKind kind, Activity activity, int age)
    {
        if (kind.Stage != Stage.Young)
            return kind;
        var next = activity == Activity.School ? kind with { SchoolYears = kind.SchoolYears + 1 } : kind;
        bool staysYoung = LifeCourse.CanStudy(age + 1, next.SchoolYears);
        return staysYoung ? next : Settled(Earners[EarnerOf(next)], next.Background);
    }
}
