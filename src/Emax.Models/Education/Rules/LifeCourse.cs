namespace Emax.Models.Education;

/// <summary>The ages and limits that are the same at any parameters.</summary>
internal static class LifeCourse
{
    public const int FirstAge = 17;
    public const int LastSchoolAge = 30;
    public const int LastFertileAge = 40;
    public const int AgeOfLeavingHome = 19;
    public const int MostChildren = 3;

    /// <summary>The limit on years of welfare since its reform.</summary>
    public const int MostWelfareYears = 5;

    /// <summary>A new partner up to this age did not work last year, and an older one worked full time.</summary>
    private const int LastAgeOfIdlePartners = 24;

    public static readonly int[] FamilySizes = [.. Enumerable.Range(0, MostChildren + 1)];

    public static bool CanStudy(int age, int schoolYears) => age <= LastSchoolAge && schoolYears < Schooling.MostYears;

    public static bool CanConceive(int age, int children) => age <= LastFertileAge && children < MostChildren;

    /// <summary>The choices of whether to be pregnant.</summary>
    public static ReadOnlySpan<bool> PregnancyOptions(bool canConceive) => canConceive ? [false, true] : [false];

    /// <summary>A birth follows a pregnancy with certainty.</summary>
    public static int ChildrenAfter(int children, bool pregnant) => pregnant ? children + 1 : children;

    /// <summary>A new partner has worked full time since school.</summary>
    public static double PartnerExperience(Level level, int age) =>
        Math.Max(0, age - FirstAge - Schooling.StandardYears(level));

    public static Activity PartnerLastActivity(int age) =>
        age > LastAgeOfIdlePartners ? Activity.FullTime : Activity.Home;
}
