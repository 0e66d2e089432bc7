using System.Runtime.CompilerServices;

namespace Emax.Models.Education;

// The values of these enums are positions in the kernel's tables and in the lists of names. Only data can be Unknown.

internal enum Sex
{
    Unknown = -1,
    Woman,
    Man,
}

/// <summary>The level of schooling (e): the paper's HSD, HSG, SC, CG and PC.</summary>
internal enum Level
{
    Unknown = -1,
    Dropout,
    HighSchool,
    SomeCollege,
    College,
    Postgraduate,
}

/// <summary>How a year is spent. All but school are also the hours of work (h).</summary>
internal enum Activity
{
    Unknown = -1,
    Home,
    PartTime,
    FullTime,
    School,
}

internal enum Ability
{
    Low,
    Middle,
    High,
}

internal enum Health
{
    Unknown = -1,
    Good,
    Poor,
}

internal enum Marital
{
    Unknown = -1,
    Single,
    Married,
    Divorced,
}

/// <summary>Whether the parents were married (PM), and whether the mother is a college graduate (PE).</summary>
[Flags]
internal enum Background
{
    Neither = 0,
    MarriedParents = 1,
    GraduateMother = 2,
    Both = MarriedParents | GraduateMother,
}

/// <summary>The values that each state takes, and their names in files.</summary>
internal static class States
{
    public static readonly Sex[] Sexes = [Sex.Woman, Sex.Man];
    public static readonly Level[] Levels = [.. Enum.GetValues<Level>().Where(level => level != Level.Unknown)];
    public static readonly Activity[] Hours = [Activity.Home, Activity.PartTime, Activity.FullTime];
    public static readonly Activity[] Activities = [.. Hours, Activity.School];
    public static readonly Ability[] Abilities = Enum.GetValues<Ability>();
    public static readonly Health[] Healths = [Health.Good, Health.Poor];
    public static readonly Background[] Backgrounds = Enum.GetValues<Background>();
    public static readonly (Activity Hers, Activity His)[] HoursOfCouples =
    [
        .. from hers in Hours from his in Hours select (hers, his),
    ];

    public static readonly string[] SexNames = ["women", "men"];
    public static readonly string[] LevelNames = ["hsd", "hsg", "sc", "cg", "pc"];
    public static readonly string[] HoursNames = ["none", "part", "full"];
    public static readonly string[] MaritalNames = ["single", "married", "divorced"];

    public static string Name(this Sex sex) => SexNames[(int)sex];

    public static string Name(this Level level) => LevelNames[(int)level];

    public static string Name(this Marital marital) => MaritalNames[(int)marital];

    public static Sex Opposite(this Sex sex) => sex == Sex.Woman ? Sex.Man : Sex.Woman;

    public static bool IsWork(this Activity activity) => activity is Activity.PartTime or Activity.FullTime;

    /// <summary>The share of a full-time year that is worked: 0, a half or 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double WorkShare(this Activity activity) => activity == Activity.School ? 0 : (int)activity / 2.0;

    /// <summary>Steps from the middle ability (k): -1, 0 or 1.</summary>
    public static int Steps(this Ability ability) => ability - Ability.Middle;

    /// <summary>1 if the background has the trait, and otherwise 0.</summary>
    public static int Dummy(this Background background, Background trait) => (background & trait) == 0 ? 0 : 1;
}
