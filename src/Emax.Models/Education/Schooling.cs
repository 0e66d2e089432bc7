namespace Emax.Models.Education;

/// <summary>The model's fixed structure: ages, levels of schooling, and the sizes of its states. Years of school count from 11.</summary>
internal static class Schooling
{
    public const int FirstAge = 17,
        LastSchoolAge = 30,
        LastFertileAge = 40,
        LeavingHome = 19,
        MostChildren = 3,
        MostWelfareYears = 5;
    public const int Woman = 0,
        Man = 1,
        YearsCount = 8,
        LevelCount = 5,
        Abilities = 3,
        Backgrounds = 4,
        Tastes = 3;

    /// <summary>Hours are 0, 1 and 2 half-years; as last year's activity, 3 is school.</summary>
    public const int FullTime = 2,
        InSchool = 3;

    /// <summary>On marrying, a person's background becomes this: no graduate mother, and married parents.</summary>
    public const int MarriedBackground = 1;

    public static readonly string[] Levels = ["hsd", "hsg", "sc", "cg", "pc"],
        Sexes = ["women", "men"];

    public static ReadOnlySpan<int> LevelOfYears => [0, 1, 2, 2, 2, 3, 3, 4];

    public static ReadOnlySpan<int> StandardYears => [0, 1, 3, 5, 7];

    public static double Logistic(double index) => 1 / (1 + Math.Exp(-index));

    /// <summary>The position that a uniform draw falls on.</summary>
    public static int Pick(ReadOnlySpan<double> chances, double draw)
    {
        int at = 0;
        while (at < chances.Length - 1 && (draw -= chances[at]) > 0)
            at++;
        return at;
    }

    public static double[] Softmax(params double[] indices)
    {
        double[] weights = [.. indices.Select(index => Math.Exp(index - indices.Max()))];
        return [.. weights.Select(weight => weight / weights.Sum())];
    }
}
