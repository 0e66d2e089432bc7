namespace Emax.Models.Education;

/// <summary>
/// Years of school and the levels that they reach. Years count from the 11 that everyone has at the first age.
/// </summary>
internal static class Schooling
{
    public const int MostYears = 7;

    public static readonly int[] AllYears = [.. Enumerable.Range(0, MostYears + 1)];

    private static ReadOnlySpan<Level> LevelByYears =>
        [
            Level.Dropout,
            Level.HighSchool,
            Level.SomeCollege,
            Level.SomeCollege,
            Level.SomeCollege,
            Level.College,
            Level.College,
            Level.Postgraduate,
        ];

    private static ReadOnlySpan<int> StandardYearsByLevel => [0, 1, 3, 5, 7];

    public static Level LevelAfter(int years) => LevelByYears[years];

    /// <summary>The years that stand for a level in a spouse or a new partner: 11, 12, 14, 16 or 18 in all.</summary>
    public static int StandardYears(Level level) => StandardYearsByLevel[(int)level];

    /// <summary>The level of someone who has never left school.</summary>
    public static Level HighestAt(int age) => LevelAfter(Math.Min(age - LifeCourse.FirstAge, MostYears));
}
