namespace Emax.Models.Education;

/// <summary>Figures of the wages, layoffs and meetings that each cell faces. They need no solve.</summary>
internal static class MarketFigures
{
    private static readonly Curve[] Curves =
    [
        new("A graduate's wage offer", "Years of experience", "$ a year, median", From: 0, To: 35, MedianGraduateWage),
        new("Job loss, HSG in good health", "Years of experience", "% a year", From: 0, To: 20, JobLossPercent),
        new("Meeting a partner", "Age", "% a year", From: 18, To: 60, MeetingPercent),
    ];

    public static Description Describe(EducationModel model, ParameterSet parameters)
    {
        var charts = new List<Chart>();
        foreach (string group in model.Selected)
        {
            var society = model.SocietyOf(new(parameters, group));
            charts.AddRange(Curves.Select(curve => curve.Chart(group, society)));
        }
        var figure = new Figure("markets", "The opportunities that people face", [.. charts]);
        return new([new("Labor and marriage markets") { Figures = [figure] }], []);
    }

    private static double MedianGraduateWage(SexRules rules, int experience) =>
        rules.Labor.Wage(Level.College, Ability.Middle, experience, shock: 0);

    private static double JobLossPercent(SexRules rules, int experience) =>
        100 * (1 - rules.Labor.KeepChance(Level.HighSchool, experience, Health.Good));

    private static double MeetingPercent(SexRules rules, int age) =>
        100 * rules.MarriageMarket.MeetingChance(age, wasInSchool: false);

    private sealed record Curve(
        string Title,
        string Across,
        string Up,
        int From,
        int To,
        Func<SexRules, int, double> Value
    )
    {
        public Chart Chart(string group, Society society) =>
            new($"{Title}: {group}", Across, Up, [.. States.Sexes.Select(sex => Line(sex, society))]);

        private Series Line(Sex sex, Society society)
        {
            var points = Enumerable
                .Range(From, To - From + 1)
                .Select(x => ((double)x, (double?)Value(society[sex], x)));
            return Series.Through(sex.Name(), points);
        }
    }
}
