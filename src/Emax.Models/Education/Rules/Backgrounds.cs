namespace Emax.Models.Education;

/// <summary>Parents' backgrounds by race and birth cohort, from the authors' public code.</summary>
internal static class Backgrounds
{
    /// <summary>The names of the shares, by <see cref="Background"/>.</summary>
    public static readonly string[] Names = ["neither", "married", "graduate", "both"];

    private const int FirstCohort = 1960;
    private const int YearsBetweenCohorts = 10;

    /// <summary>By race, cohort and background.</summary>
    private static readonly Dictionary<string, double[][]> Percent = new(StringComparer.OrdinalIgnoreCase)
    {
        ["white"] =
        [
            [5.48, 80.52, 0.89, 13.11],
            [8.98, 67.02, 2.83, 21.17],
            [13.82, 60.18, 4.86, 21.14],
            [16.49, 45.51, 10.11, 27.89],
            [11.94, 43.06, 9.77, 35.23],
            [10.73, 38.27, 11.17, 39.83],
        ],
        ["black"] =
        [
            [34.81, 59.19, 2.22, 3.78],
            [43.04, 44.96, 5.87, 6.13],
            [53.54, 33.46, 8.00, 5.00],
            [54.75, 26.25, 12.84, 6.16],
            [46.35, 28.65, 15.45, 9.55],
            [53.64, 18.36, 20.86, 7.14],
        ],
        ["hispanic"] =
        [
            [11.83, 81.17, 0.89, 6.11],
            [17.11, 74.89, 1.49, 6.51],
            [23.03, 65.97, 2.85, 8.15],
            [26.70, 59.30, 4.35, 9.65],
            [27.56, 55.44, 5.64, 11.36],
            [30.80, 46.20, 9.20, 13.80],
        ],
    };

    /// <summary>A group gives either the four shares, or a cohort of the race with which its name starts.</summary>
    public static double[] Of(ParameterSet parameters, string group)
    {
        string path = $"{group}.background.cohort";
        if (!parameters.Has(path))
            return [.. Names.Select(name => parameters[$"{group}.background.{name}"])];

        string remedy = $"Or give the shares background.{Text.List(Names)}.";
        string race = group.Split('_', '-', ' ')[0];
        Checks.That(
            Percent.ContainsKey(race),
            path,
            $"needs a group whose name starts with white_, black_ or hispanic_. {remedy}"
        );

        double[][] byCohort = Percent[race];
        var knownCohorts = Enumerable.Range(0, byCohort.Length).Select(i => FirstCohort + YearsBetweenCohorts * i);
        double row = (parameters[path] - FirstCohort) / YearsBetweenCohorts;
        Checks.That(
            double.IsInteger(row) && row >= 0 && row < byCohort.Length,
            path,
            $"is {Text.Number(parameters[path])}, but the known cohorts are {Text.List(knownCohorts)}. {remedy}"
        );
        return Array.ConvertAll(byCohort[(int)row], percent => percent / 100);
    }
}
